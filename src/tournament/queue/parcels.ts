import { basename } from "node:path";
import type { GameSource } from "../../match/plan.ts";
import type { MatchJob } from "../runner/runner.ts";
import { hashOf, pack, packPath } from "./archive.ts";
import type { Order } from "./protocol.ts";

/** A coordinator's bots and games by the hash of their content. A path is read as it was when first seen. */
export class Parcels {
  readonly #hashes: Map<string, string> = new Map();
  readonly #makers: Map<string, () => Buffer> = new Map();

  /** The parts of an order that describe this job. */
  describe({
    plan,
    folder,
    keep = "all",
    hangAfter,
    live,
    pace,
  }: MatchJob): Omit<Order, "coordinator" | "task" | "declined"> {
    const { options, seed, settings, hidden } = plan;
    const bots = plan.bots.map((bot) => {
      const path = basename(bot.path);
      return { ...bot, path, hash: this.#register(bot.path, () => packPath(path, bot.path, hidden)) };
    });
    const game = this.#describeGame(plan.game);
    return { game, options, seed, settings, bots, keep: folder === null ? "none" : keep, hangAfter, live, pace };
  }

  /** Made afresh, so that bots are not held in memory. */
  make(hash: string): Buffer | undefined {
    return this.#makers.get(hash)?.();
  }

  #describeGame(game: GameSource): Order["game"] {
    if (game.kind === "built-in") return game;
    const { code, ...rest } = game;
    return { ...rest, hash: this.#register(code, () => pack("game", [], [Buffer.from(code)])) };
  }

  #register(key: string, make: () => Buffer): string {
    let hash = this.#hashes.get(key);
    if (hash === undefined) {
      hash = hashOf(make());
      this.#hashes.set(key, hash);
      this.#makers.set(hash, make);
    }
    return hash;
  }
}
