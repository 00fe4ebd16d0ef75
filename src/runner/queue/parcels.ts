import { basename } from "node:path";
import type { Redis } from "ioredis";
import type { BotSpec } from "../../bot/spec.ts";
import type { GameSource } from "../../match/plan.ts";
import type { MatchJob } from "../runner.ts";
import { hashOf, pack, packPath } from "./archive.ts";
import { countPieces, putPieces } from "./pieces.ts";
import { LEFTOVER_TTL_MS, type Order, type OrParcel, parcelKey } from "./protocol.ts";

/** Larger values travel once, as a parcel, and not with every order. */
const INLINE_BYTES: number = 16_384;

/** A coordinator's bots and games by the hash of their content. A path is read as it was when first seen. */
export class Parcels {
  readonly #hashes: Map<string, string> = new Map();
  readonly #makers: Map<string, () => Buffer> = new Map();
  readonly #uploading: Set<string> = new Set();
  readonly #uploaded: Set<string> = new Set();
  readonly #redis: Redis;
  readonly #coordinator: string;

  constructor(redis: Redis, coordinator: string) {
    this.#redis = redis;
    this.#coordinator = coordinator;
  }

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
      const { hash, spec } = this.#describeProgram(bot, hidden);
      return { hash, spec: this.#describeValue(spec) };
    });
    const game = this.#describeGame(plan.game, hidden);
    const terms = this.#describeValue({ options, hidden });
    return { game, terms, seed, settings, bots, keep: folder === null ? "none" : keep, hangAfter, live, pace };
  }

  /** Puts a parcel in Redis for a short while. It is made again, so that bots are not held in memory. */
  async upload(hash: string): Promise<void> {
    const key = parcelKey(this.#coordinator, hash);
    if (this.#uploading.has(key)) return;
    this.#uploading.add(key);
    try {
      const parcel =
        (await countPieces(this.#redis, key, LEFTOVER_TTL_MS)) > 0 ? undefined : this.#makers.get(hash)?.();
      if (!parcel) return;
      this.#uploaded.add(key);
      await putPieces(this.#redis, key, parcel, LEFTOVER_TTL_MS);
    } finally {
      this.#uploading.delete(key);
    }
  }

  async close(): Promise<void> {
    this.#makers.clear();
    if (this.#uploaded.size > 0) await this.#redis.del([...this.#uploaded]);
  }

  #describeProgram(spec: BotSpec, hidden: string[] | undefined): { hash: string; spec: BotSpec } {
    const path = basename(spec.path);
    return { spec: { ...spec, path }, hash: this.#register(spec.path, () => packPath(path, spec.path, hidden)) };
  }

  #describeGame(game: GameSource, hidden: string[] | undefined): Order["game"] {
    if (game.kind === "built-in") return game;
    if (game.kind === "referee") {
      const { hash, spec: program } = this.#describeProgram(game.program, hidden);
      return { ...game, program, hash };
    }
    const { code, ...rest } = game;
    return { ...rest, hash: this.#registerText(code) };
  }

  #describeValue<Value>(value: Value): OrParcel<Value> {
    const text = JSON.stringify(value);
    return Buffer.byteLength(text) <= INLINE_BYTES ? value : { hash: this.#registerText(text) };
  }

  #registerText(text: string): string {
    return this.#register(text, () => pack("text", [], [Buffer.from(text)]));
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
