import { messageOf } from "../../base/errors.ts";
import type { Game } from "../game.ts";
import { GameRun, parseOptions } from "../game-run.ts";
import { jsonProblem } from "../json-check.ts";
import type { Random } from "../random.ts";
import type { Scene } from "../scene.ts";
import { sceneProblem } from "../scene-check.ts";
import { digest } from "./purity.ts";

/** How many values of the move schema are tried before the seat skips the turn. */
const TRIES: number = 50;

const SHARED_STATE: string =
  "two games with the same seed and moves differ. Keep everything that changes in the state, not in module variables.";

const asSent = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value));

const stateDigest = (run: GameRun): number => digest([run.step, run.options]);

/**
 * Plays two copies of a game in alternating steps, and checks every callback against the contract. Anything that the
 * game keeps outside its state is shared by the copies, and so makes them diverge.
 */
export class FuzzRun {
  readonly run: GameRun;
  readonly #twin: GameRun;
  #digest: number;
  #views: unknown[] = [];

  constructor(game: Game, options: unknown, players: number, seed: number) {
    this.run = new GameRun(game, structuredClone(options), players, seed);
    this.#digest = stateDigest(this.run);
    this.#twin = new GameRun(game, structuredClone(options), players, seed);
    this.#compare("initialize");
    this.#json("options", options, "options");
    try {
      parseOptions(game, asSent(options));
    } catch (error) {
      throw this.run.blame(
        "options",
        `the schema must accept its own output, because that is what a replay stores: ${messageOf(error)}`,
      );
    }
    this.#look();
  }

  /** A move for `seat` that the game accepts, as a bot would send it, or undefined if `sample` gave none. */
  chooseMove(seat: number, random: Random, sample: (random: Random) => unknown): unknown {
    const { run } = this;
    if (!run.game.randomMove) {
      for (let tries = 0; tries < TRIES; tries++) {
        const move = sample(random);
        if (run.judge(seat, move).accepted) return move;
      }
      return undefined;
    }
    const move = this.#json("randomMove", run.randomMove(seat, random, this.#views[seat]), "move");
    const judgement = run.judge(seat, move);
    if (judgement.accepted) return move;
    throw run.blame("randomMove", `the game refuses its move for seat ${seat}: ${judgement.why}`, run.turn + 1);
  }

  /** `sent` is by seat, with undefined for no move. */
  play(sent: unknown[]): void {
    const judge = (run: GameRun): unknown[] =>
      sent.map((move, seat) => {
        if (move === undefined) return null;
        const judgement = run.judge(seat, asSent(move));
        if (!judgement.accepted) throw run.blame("check", SHARED_STATE, run.turn + 1);
        return judgement.move;
      });
    const [moves, twinMoves] = [judge(this.run), judge(this.#twin)];
    this.#unchanged("check", this.run.turn + 1);
    this.#advance("turn", (run) => run.play(run === this.run ? moves : twinMoves));
  }

  leave(seat: number, voluntary: boolean): void {
    this.#advance("playerLeave", (run) => run.leave(seat, voluntary));
  }

  finish(): void {
    this.run.finish();
    this.#twin.finish();
  }

  #advance(callback: string, step: (run: GameRun) => void): void {
    step(this.run);
    this.#digest = stateDigest(this.run);
    step(this.#twin);
    this.#compare(callback);
    this.#look();
  }

  #compare(callback: string): void {
    if (stateDigest(this.#twin) !== this.#digest) throw this.run.blame(callback, SHARED_STATE);
    this.run.takeLogs();
    this.#twin.takeLogs();
  }

  #look(): void {
    const { run } = this;
    const seats = Array.from({ length: run.players }, (_, seat) => seat);
    if (run.turn === 0) this.#shown("viewOptions", (each) => each.viewOptions());
    this.#views = this.#shown("view", (each) => seats.map((seat) => this.#json("view", each.view(seat), "view")));
    const spectacle = this.#shown("spectate", (each) => each.spectate());
    if (run.game.draw) {
      const before = digest(spectacle);
      this.#checkScene("draw", run.draw(spectacle));
      if (digest(spectacle) !== before) throw run.blame("draw", "it modified the view, which is read-only");
    }
    if (run.game.drawSeat) for (const seat of seats) this.#checkScene("drawSeat", run.drawSeat(seat));
    if (run.game.drawSeat) this.#unchanged("drawSeat");
  }

  /** The result of `look`, as its reader would receive it. */
  #shown<Value>(callback: string, look: (run: GameRun) => Value): Value {
    const value = this.#json(callback, look(this.run), "result");
    this.#unchanged(callback);
    if (JSON.stringify(look(this.#twin)) !== JSON.stringify(value)) throw this.run.blame(callback, SHARED_STATE);
    return value;
  }

  #checkScene(callback: string, scene: Scene | undefined): void {
    const problem = jsonProblem(scene, "scene") ?? sceneProblem(scene);
    if (problem) throw this.run.blame(callback, problem);
  }

  #json<Value>(callback: string, value: Value, name: string): Value {
    const problem = jsonProblem(value, name);
    if (problem) throw this.run.blame(callback, problem);
    return asSent(value);
  }

  #unchanged(callback: string, turn?: number): void {
    if (stateDigest(this.run) === this.#digest) return;
    throw this.run.blame(callback, "it modified the state or the options, which are read-only", turn);
  }
}
