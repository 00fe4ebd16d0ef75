import { closeSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { MachineError, messageOf } from "sky-arena/host";
import { act } from "../actions.ts";
import type { Position } from "../geometry.ts";
import { byWireOrder, wireId, wirePosition } from "../grpc/messages.ts";
import type { Island } from "../island.ts";
import { type Action, beginRound, createWorld, endRound, type Lighthouse, playerOf, type World } from "../world.ts";

function createFile(folder: string): { path: string; descriptor: number } {
  const now = new Date();
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000);
  const stamp = local.toISOString().slice(0, 19).replace(/\D/g, "_");
  for (let copy = 1; ; copy++) {
    const path = join(folder, `game-${stamp}${copy === 1 ? "" : `-${copy}`}.json`);
    try {
      mkdirSync(folder, { recursive: true });
      return { path, descriptor: openSync(path, "wx") };
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      if (code !== "EEXIST" || syscall !== "open") throw new MachineError(`Cannot write ${path}: ${messageOf(error)}`);
    }
  }
}

/**
 * The file that the original's web viewer reads, written round by round. It shows moments that fall inside one of
 * Sky's turns, such as after a round's last action but before its scoring, so it follows the game in a world of its own.
 */
export class ResultFile {
  readonly path: string;
  readonly #descriptor: number;
  readonly #names: readonly string[];
  readonly #world: World;
  /** In the order of the ids. */
  readonly #ids: Map<Lighthouse, number>;
  #round: { setup: object; turns: object[] } | undefined;

  constructor(folder: string, island: Island, names: readonly string[]) {
    ({ path: this.path, descriptor: this.#descriptor } = createFile(folder));
    this.#names = names;
    this.#world = createWorld(island, names.length);
    const ordered = this.#world.lighthouses.toSorted((a, b) => byWireOrder(a.position, b.position));
    this.#ids = new Map(ordered.map((lighthouse, index) => [lighthouse, index + 1]));
    const topology = island.land.map((row) => row.map(Boolean)).reverse();
    this.#write(`{"topology":${JSON.stringify(topology)},"setup":${JSON.stringify(this.#status())},"rounds":[`);
  }

  /** Takes every seat's turn, in order. One whose call was not `answered` is left out of the file. */
  addTurn(seat: number, action: Action | null, answered: boolean): void {
    if (seat === 0) {
      beginRound(this.#world);
      this.#round = { setup: this.#status(), turns: [] };
    }
    if (action) act(this.#world, seat, action);
    if (answered) this.#round?.turns.push({ player: this.#player(seat), lighthouses: this.#lighthouses() });
    if (seat < this.#names.length - 1) return;
    endRound(this.#world);
    this.#writeRound();
  }

  /** Leaves a complete file, even for a game that was cut short. */
  close(): void {
    this.#writeRound();
    this.#write(`],"finalStatus":${JSON.stringify(this.#status())}}\n`);
    closeSync(this.#descriptor);
  }

  #writeRound(): void {
    if (this.#round) this.#write(`${this.#world.round === 1 ? "" : ","}${JSON.stringify(this.#round)}`);
    this.#round = undefined;
  }

  #write(text: string): void {
    try {
      writeFileSync(this.#descriptor, text);
    } catch (error) {
      throw new MachineError(`Cannot write ${this.path}: ${messageOf(error)}`);
    }
  }

  #status(): object {
    const { island, energy, players } = this.#world;
    return {
      energy: island.land.map((_, y) => [...energy.subarray(y * island.width, (y + 1) * island.width)]).reverse(),
      players: players.map((_, seat) => this.#player(seat)),
      lighthouses: this.#lighthouses(),
    };
  }

  #player(seat: number): object {
    const { score, energy, position, keys } = playerOf(this.#world, seat);
    const name = this.#names[seat];
    return { id: wireId(seat), name, score, energy, position: this.#position(position), keys: this.#idsOf(keys) };
  }

  #lighthouses(): object[] {
    return [...this.#ids].map(([{ position, energy, owner, links }, id]) => ({
      id,
      position: this.#position(position),
      energy,
      ownerId: wireId(owner),
      connections: this.#idsOf(links),
    }));
  }

  #position(position: Position): number[] {
    const { X, Y } = wirePosition(position, this.#world.island.height);
    return [X, Y];
  }

  #idsOf(lighthouses: Iterable<Lighthouse>): number[] {
    return [...lighthouses].map((lighthouse) => this.#ids.get(lighthouse) as number).sort((a, b) => a - b);
  }
}
