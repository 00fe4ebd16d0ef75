// A world as far as the GUI protocol tells it. The server may be anybody's, so lines that make no sense are skipped.
import { excerpt, InputError } from "sky-arena/host";
import { MAX_SIDE, MAX_TEAMS } from "../options.ts";
import type { Facing, Position } from "../rules/geometry.ts";
import { sumOfBest } from "../rules/life.ts";
import { fromWire } from "../rules/lines.ts";
import { wordsOf } from "../rules/parse.ts";
import { RESOURCES, TOP_LEVEL } from "../rules/tables.ts";
import { CALL_UNITS, countEggs, makeTileCode, ritualProgress, type ShownPlayer, type Spectacle } from "../spectacle.ts";
import { readCount, readId } from "./arguments.ts";

interface SeenPlayer extends Position {
  team: number;
  facing: Facing;
  level: number;
  food: number;
  calledAt: number;
}

/** Of players, of eggs and of rituals. More are not shown. */
const MAX_THINGS: number = 20_000;

const readAmount = (word: string | undefined): number | undefined => readCount(word, 0, Number.MAX_SAFE_INTEGER);

export class Mirror {
  readonly teams: string[] = [];
  readonly scores: number[] = [];
  frequency: number = 100;
  /** Units since watching began. The protocol has no clock, so this is estimated from the frequency. */
  time: number = 0;
  winner: number | null = null;
  #width: number = 0;
  #height: number = 0;
  #floor: string[] = [];
  readonly #players: Map<number, SeenPlayer> = new Map();
  readonly #eggs: Map<number, Position & { team: number }> = new Map();
  #rituals: (Position & { level: number; began: number })[] = [];

  get hasMap(): boolean {
    return this.#floor.length > 0;
  }

  pass(seconds: number): void {
    if (this.winner === null) this.time += seconds * this.frequency;
  }

  /**
   * Returns requests for the details that the line did not give. Throws an `InputError` for a map that is too large to
   * show.
   */
  read(line: string): string[] {
    const [name = "", ...words] = wordsOf(line);
    const id = readId(words[0]) ?? -1;
    const player = this.#players.get(id);
    if (name === "msz") this.#resize(words);
    else if (name === "sgt" || name === "sst") this.frequency = readAmount(words[0]) ?? this.frequency;
    else if (name === "tna") this.#team(words[0]);
    else if (name === "seg") this.winner = this.#team(words[0]) ?? null;
    else if (name === "bct") this.#setTile(words);
    else if (name === "pnw") return this.#addPlayer(id, words);
    else if (name === "pdi") this.#players.delete(id);
    else if (name === "enw") this.#addEgg(id, readId(words[1]), this.#place(words, 2));
    else if (name === "ens") this.#addEgg(id, undefined, this.#place(words, 1));
    else if (name === "ebo" || name === "edi") this.#eggs.delete(id);
    else if (name === "pic") this.#beginRitual(words);
    else if (name === "pie") return this.#endRitual(words);
    else if (player) this.#update(player, name, words);
    return [];
  }

  spectacle(): Spectacle {
    const players = Array.from(this.#players, ([id, { team, x, y, facing, level, food, calledAt }]): ShownPlayer => {
      return [id, team, x, y, facing, level, food, this.time - calledAt < CALL_UNITS ? 1 : 0];
    });
    for (const team of this.teams.keys()) {
      const levels = players.filter((player) => player[1] === team).map((player) => player[5]);
      this.scores[team] = Math.max(this.scores[team] ?? 0, sumOfBest(levels));
    }
    return {
      width: this.#width,
      height: this.#height,
      floor: this.#floor.join(","),
      players,
      eggs: countEggs(this.#eggs.values()),
      rituals: this.#rituals.map(({ x, y, level, began }) => [x, y, level, ritualProgress(this.time - began)]),
      winner: this.winner,
    };
  }

  #resize(words: string[]): void {
    const [width = 0, height = 0] = words.map((word) => readAmount(word));
    if (width === 0 || height === 0 || (width === this.#width && height === this.#height)) return;
    if (Math.max(width, height) > MAX_SIDE) {
      throw new InputError(`The server's map is ${width}×${height}, and Sky shows at most ${MAX_SIDE}×${MAX_SIDE}.`);
    }
    [this.#width, this.#height] = [width, height];
    this.#floor = Array(width * height).fill("");
    this.#players.clear();
    this.#eggs.clear();
    this.#rituals = [];
  }

  #team(word: string | undefined): number | undefined {
    if (word === undefined) return undefined;
    const name = excerpt(fromWire(word), 256);
    if (!this.teams.includes(name) && this.teams.length < MAX_TEAMS) this.teams.push(name);
    return this.teams.includes(name) ? this.teams.indexOf(name) : undefined;
  }

  #place(words: string[], first: number): Position | undefined {
    const x = readCount(words[first], 0, this.#width - 1);
    const y = readCount(words[first + 1], 0, this.#height - 1);
    return x === undefined || y === undefined ? undefined : { x, y };
  }

  #setTile(words: string[]): void {
    const place = this.#place(words, 0);
    const items = RESOURCES.map((_, resource) => readAmount(words[2 + resource]) ?? 0);
    if (place) this.#floor[place.y * this.#width + place.x] = makeTileCode(items);
  }

  #addPlayer(id: number, words: string[]): string[] {
    const place = this.#place(words, 1);
    if (id === -1 || !place || this.#players.size >= MAX_THINGS) return [];
    const facing = (readCount(words[3], 1, 4) ?? 1) as Facing;
    const level = readCount(words[4], 1, TOP_LEVEL) ?? 1;
    // Nobody is born after a victory, so the game has been restarted.
    if (this.winner !== null) this.scores.fill(0);
    this.winner = null;
    this.#players.set(id, { ...place, team: this.#team(words[5]) ?? -1, facing, level, food: 0, calledAt: -Infinity });
    return [`pin ${words[0]}`];
  }

  #update(player: SeenPlayer, name: string, words: string[]): void {
    if (name === "ppo" || name === "pin") Object.assign(player, this.#place(words, 1));
    if (name === "ppo") player.facing = (readCount(words[3], 1, 4) ?? player.facing) as Facing;
    else if (name === "pin") player.food = readAmount(words[3]) ?? player.food;
    else if (name === "plv") player.level = readCount(words[1], 1, TOP_LEVEL) ?? player.level;
    else if (name === "pbc") player.calledAt = this.time;
  }

  #addEgg(id: number, parent: number | undefined, place: Position | undefined): void {
    if (id === -1 || !place || this.#eggs.size >= MAX_THINGS) return;
    this.#eggs.set(id, { ...place, team: this.#players.get(parent ?? -1)?.team ?? -1 });
  }

  #beginRitual(words: string[]): void {
    const place = this.#place(words, 0);
    if (!place || this.#rituals.length >= MAX_THINGS) return;
    this.#rituals.push({ ...place, level: readCount(words[2], 1, TOP_LEVEL) ?? 1, began: this.time });
  }

  #endRitual(words: string[]): string[] {
    const place = this.#place(words, 0);
    const index = this.#rituals.findIndex(({ x, y }) => x === place?.x && y === place.y);
    if (index !== -1) this.#rituals.splice(index, 1);
    // Some servers do not say which stones the ritual used.
    return place ? [`bct ${place.x} ${place.y}`] : [];
  }
}
