import { createHash, type Hash } from "node:crypto";
import type { FaultKind } from "../../bot/supervise/status.ts";
import type { GameRun } from "../../game/game-run.ts";
import { shownBy } from "../../game/referee.ts";
import { sceneProblem } from "../../game/scene-check.ts";
import type { GameEvent, StatusChange } from "./replay-format.ts";

/** A real-time game may tick a thousand times a second, which no spectator can follow. */
const REAL_TIME_VIEW_MS: number = 50;
/**
 * Checking a scene costs more than a turn. Beyond this total size, only a sample of the scenes and the last one are
 * checked.
 */
const CHECKED_SCENE_CHARACTERS: number = 256 * 1024;
const TURNS_BETWEEN_SCENE_CHECKS: number = 101;
const HASH_BLOCK_CHARACTERS: number = 16 * 1024;

export interface RecorderOptions {
  /** False if nobody will read the lines, which then leave out the view. */
  views: boolean;
  scenes: boolean;
  realTime: boolean;
  warn(text: string): void;
}

/** Whole microseconds with an exponent are JSON too, and much quicker to write than fractions. */
function listOfSeconds(times: readonly (number | null)[]): string {
  let list = "";
  for (const time of times) list += time === null ? ",null" : `,${Math.round(time * 1e6)}e-6`;
  return `[${list.slice(1)}]`;
}

/** Gathers what happens in a turn and makes its line of the replay. Values become JSON before a game can change them. */
export class Recorder {
  readonly #run: GameRun;
  readonly #options: RecorderOptions;
  readonly #hash: Hash = createHash("sha256");
  #unhashed: string = "";
  #events: string[] = [];
  #moves: string = "";
  #times: string = "";
  #names: readonly string[] | undefined;
  #faults: { seat: number; kind: FaultKind }[] = [];
  #statuses: StatusChange[] = [];
  #view: string = "";
  #scene: string = "null";
  #checkedCharacters: number = 0;
  #hasBadScene: boolean = false;
  #viewTime: number = -Infinity;

  constructor(run: GameRun, options: RecorderOptions) {
    this.#run = run;
    this.#options = options;
  }

  event(event: GameEvent): void {
    this.#events.push(JSON.stringify(event));
  }

  fault(seat: number, kind: FaultKind): void {
    this.#faults.push({ seat, kind });
  }

  status(change: StatusChange): void {
    this.#statuses.push(change);
  }

  names(names: readonly string[]): void {
    this.#names = names;
  }

  moves(json: string): void {
    this.#moves = `,"moves":${json}`;
  }

  times(times: readonly (number | null)[]): void {
    this.#times += `,"times":${listOfSeconds(times)}`;
  }

  banks(banks: readonly (number | null)[]): void {
    this.#times += `,"banks":${listOfSeconds(banks)}`;
  }

  /**
   * Ends the frame; `ranks` make it the last. Returns a function that builds the line, which must be called before the
   * game changes.
   */
  endFrame(turn: number, scores: readonly number[], ranks?: readonly number[]): () => string {
    const played = this.#events.length > 0 ? `,"events":[${this.#events.join(",")}]${this.#moves}` : this.#moves;
    let line = `{"turn":${turn}${played}${this.#times}`;
    if (this.#faults.length > 0) line += `,"faults":${JSON.stringify(this.#faults.splice(0))}`;
    if (this.#statuses.length > 0) line += `,"statuses":${JSON.stringify(this.#statuses.splice(0))}`;
    const notes = this.#run.takeNotes();
    if (notes && this.#options.views) line += `,"notes":${JSON.stringify(notes)}`;
    if (this.#names) line += `,"names":${JSON.stringify(this.#names)}`;
    this.#names = undefined;
    line += `,"scores":[${scores.join(",")}]`;
    this.#events.length = 0;
    this.#moves = "";
    this.#times = "";
    this.#unhashed += ranks ? `${played} ${scores.join()} ${ranks.join()} ${this.#lastState()}` : played;
    if (this.#unhashed.length > HASH_BLOCK_CHARACTERS) {
      this.#hash.update(this.#unhashed);
      this.#unhashed = "";
    }
    if (ranks) return () => `${line}${this.#changedPictures()},"ranks":[${ranks.join(",")}]}`;
    return () => `${line}${this.#viewIsDue() ? this.#changedPictures() : ""}}`;
  }

  /** Once, after the last line. */
  fingerprint(): string {
    return this.#hash.update(this.#unhashed).update(this.#view).digest("hex").slice(0, 16);
  }

  /** Randomness that no spectator sees, such as the hands that were dealt, also makes it a different game. */
  #lastState(): string {
    try {
      return JSON.stringify(this.#run.step.state);
    } catch {
      // A private state need not be JSON. The last view is then used instead.
      return "";
    }
  }

  #viewIsDue(): boolean {
    if (!this.#options.realTime || !this.#options.views) return this.#options.views;
    const now = performance.now();
    if (now - this.#viewTime < REAL_TIME_VIEW_MS) return false;
    this.#viewTime = now;
    return true;
  }

  #changedPictures(): string {
    const spectacle = this.#run.spectate();
    const view = this.#json("spectate", spectacle);
    const scene = this.#options.scenes ? this.#json("draw", this.#run.draw(spectacle)) : "null";
    if (this.#options.scenes && this.#sceneCheckIsDue()) this.#checkScenes(scene);
    const changed = (view === this.#view ? "" : `,"view":${view}`) + (scene === this.#scene ? "" : `,"scene":${scene}`);
    this.#view = view;
    this.#scene = scene;
    return changed;
  }

  #sceneCheckIsDue(): boolean {
    const { turn, complete } = this.#run;
    if (this.#hasBadScene) return false;
    return this.#checkedCharacters < CHECKED_SCENE_CHARACTERS || turn % TURNS_BETWEEN_SCENE_CHECKS === 0 || complete;
  }

  /** A referee's scenes for the seats are not stored, but a person who plays the game will be shown them. */
  #checkScenes(scene: string): void {
    if (scene !== this.#scene) this.#checkScene(scene, "");
    const { referee, step } = this.#run;
    const bySeat = (referee && shownBy(step.state).scenes) ?? [];
    for (const [seat, own] of bySeat.entries()) this.#checkScene(JSON.stringify(own), ` for seat ${seat}`);
  }

  #checkScene(scene: string, whose: string): void {
    if (this.#hasBadScene || scene === "null") return;
    const { game, turn } = this.#run;
    this.#checkedCharacters += scene.length;
    const problem = sceneProblem(JSON.parse(scene));
    this.#hasBadScene = problem !== undefined;
    if (problem) this.#options.warn(`The drawing of ${game.name}${whose} on turn ${turn} is invalid: ${problem}`);
  }

  #json(callback: string, value: unknown): string {
    try {
      return JSON.stringify(value) ?? "null";
    } catch (error) {
      throw this.#run.blame(callback, error);
    }
  }
}
