import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { utimes, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Redis } from "ioredis";
import { syncTree } from "../../base/disk/sync.ts";
import { MachineError } from "../../base/errors.ts";
import { cachePath } from "../../base/package.ts";
import type { GameSource, MatchPlan } from "../../match/plan.ts";
import { extract, hashOf, pack, unpack } from "./archive.ts";
import { getPieces } from "./pieces.ts";
import { LEFTOVER_TTL_MS, type Message, type Order, type OrParcel, PULSE_MS, parcelKey, post } from "./protocol.ts";

const TEXT_FILE: string = "text";
const UNUSED_MS: number = 30 * 24 * 3600 * 1000;
const POLL_MS: number = 20;

/** A worker's bots and games on its own disk, by hash. Workers on one machine share it. */
export class ParcelCache {
  readonly folder: string = cachePath("parcels");
  readonly #redis: Redis;
  readonly #fetching: Map<string, Promise<void>> = new Map();
  #lastGame: { hash: string; source: GameSource } | undefined;

  /** Clears out what has not been used for a month. */
  constructor(redis: Redis) {
    this.#redis = redis;
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    for (const name of readdirSync(this.folder)) {
      const path = join(this.folder, name);
      const used = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
      if (Date.now() - used > UNUSED_MS) rmSync(path, { recursive: true, force: true });
    }
  }

  /** The order as a plan for this machine. Asks the coordinator for what is not here yet. */
  async planOf(order: Order, signal: AbortSignal): Promise<MatchPlan> {
    const { seed, settings, coordinator } = order;
    const bots = await Promise.all(
      order.bots.map(async ({ hash, spec }) => {
        const bot = await this.#valueOf(coordinator, spec, signal);
        return { ...bot, path: join(await this.#obtain(coordinator, hash, signal), basename(bot.path)) };
      }),
    );
    const { options, hidden } = await this.#valueOf(coordinator, order.terms, signal);
    return { game: await this.#gameOf(order, signal), options, hidden, seed, settings, bots };
  }

  async #valueOf<Value extends object>(
    coordinator: string,
    sent: OrParcel<Value>,
    signal: AbortSignal,
  ): Promise<Value> {
    return "hash" in sent
      ? (JSON.parse(await this.#readText(coordinator, sent.hash as string, signal)) as Value)
      : sent;
  }

  async #readText(coordinator: string, hash: string, signal: AbortSignal): Promise<string> {
    return readFileSync(join(await this.#obtain(coordinator, hash, signal), TEXT_FILE), "utf8");
  }

  async #gameOf({ game, coordinator }: Order, signal: AbortSignal): Promise<GameSource> {
    if (game.kind === "built-in") return game;
    const { hash, ...rest } = game;
    if (rest.kind === "referee") {
      const path = join(await this.#obtain(coordinator, hash, signal), basename(rest.program.path));
      return { ...rest, program: { ...rest.program, path } };
    }
    if (this.#lastGame?.hash === hash) return this.#lastGame.source;
    const code = await this.#readText(coordinator, hash, signal);
    this.#lastGame = { hash, source: { ...rest, code } };
    return this.#lastGame.source;
  }

  async #obtain(coordinator: string, hash: string, signal: AbortSignal): Promise<string> {
    if (!/^[0-9a-f]{64}$/.test(hash)) throw new MachineError("A match refers to its files by an invalid hash.");
    const path = join(this.folder, hash);
    while (!existsSync(path)) {
      const other = this.#fetching.get(hash);
      // Another match's fetch may be cancelled, and then this one starts its own.
      if (other) await other.catch(() => {});
      else {
        const own = this.#fetch(coordinator, hash, signal).finally(() => this.#fetching.delete(hash));
        this.#fetching.set(hash, own);
        await own;
      }
    }
    await utimes(path, new Date(), new Date());
    return path;
  }

  async #fetch(coordinator: string, hash: string, signal: AbortSignal): Promise<void> {
    for (let waited = 0; ; waited += POLL_MS) {
      const parcel = await getPieces(this.#redis, parcelKey(coordinator, hash), LEFTOVER_TTL_MS);
      if (parcel) return this.#store(hash, parcel);
      if (waited % (4 * PULSE_MS) === 0) await post(this.#redis, coordinator, pack<Message>({ kind: "need", hash }));
      await sleep(POLL_MS, undefined, { signal });
    }
  }

  async #store(hash: string, parcel: Buffer): Promise<void> {
    if (hashOf(parcel) !== hash) throw new MachineError("A bot's files changed after its match was queued.");
    const archive = unpack<string>(parcel);
    const staging = mkdtempSync(join(this.folder, "part-"));
    const path = join(this.folder, hash);
    try {
      if (archive.files.length === 0) await writeFile(join(staging, TEXT_FILE), archive.body);
      else extract(archive, join(staging, basename(archive.head)));
      // After a power cut, an empty file with a valid name would be mistaken for the bot.
      syncTree(staging);
      renameSync(staging, path);
    } catch (error) {
      rmSync(staging, { recursive: true, force: true });
      // Another worker on this machine may have been quicker.
      if (!existsSync(path)) throw error;
    }
  }
}
