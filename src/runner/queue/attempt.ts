import { randomUUID } from "node:crypto";
import { closeSync, existsSync, fstatSync, openSync, readSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Redis } from "ioredis";
import { InputError, MachineError, messageOf } from "../../base/errors.ts";
import { excerpt } from "../../base/text.ts";
import { REPLAY_FILE } from "../../match/replay/replay-format.ts";
import { type Outcome, outcomeOfError, type Runner } from "../runner.ts";
import { pack, packPath } from "./archive.ts";
import type { ParcelCache } from "./parcel-cache.ts";
import { type Message, type Order, post } from "./protocol.ts";

const LIVE_MS: number = 250;

/** The resources that a worker needs to play a match. */
export interface WorkerContext {
  id: string;
  redis: Redis;
  runner: Runner;
  cache: ParcelCache;
  /** Where matches are written until they have been sent. */
  scratch: string;
  /** Whether a match may turn the sandbox off, or replace it by a wrapper. */
  allowUnsandboxed: boolean;
  /** Called with errors that the worker can recover from. */
  onError(error: unknown): void;
}

function readFrom(path: string, offset: number): Buffer {
  const file = openSync(path, "r");
  try {
    const bytes = Buffer.alloc(Math.max(0, fstatSync(file).size - offset));
    return bytes.subarray(0, readSync(file, bytes, 0, bytes.length, offset));
  } finally {
    closeSync(file);
  }
}

/** One attempt at one order on a worker, from fetching its parcels to posting its answer. */
export class Attempt {
  readonly #context: WorkerContext;
  readonly #order: Order;
  #id: string = randomUUID();
  readonly #folder: string;
  #sentBytes: number = 0;
  #sending: boolean = false;

  constructor(context: WorkerContext, order: Order) {
    this.#context = context;
    this.#order = order;
    this.#folder = join(context.scratch, this.#id);
  }

  /** Posts the outcome and gives it. After `signal` it posts nothing. */
  async run(signal: AbortSignal): Promise<Outcome> {
    const timer = this.#order.live
      ? setInterval(() => this.#sendGrowth().catch(this.#context.onError), LIVE_MS)
      : undefined;
    try {
      const outcome = await this.#play(signal).catch(outcomeOfError);
      clearInterval(timer);
      signal.throwIfAborted();
      if (!existsSync(this.#folder)) return await this.#answer(outcome, false);
      return await this.#answer(outcome, true).catch((error) => this.#answerWithoutFiles(outcome, error));
    } finally {
      rmSync(this.#folder, { recursive: true, force: true });
    }
  }

  async #play(signal: AbortSignal): Promise<Outcome> {
    const { cache, runner, scratch, allowUnsandboxed } = this.#context;
    const { keep, hangAfter, pace, settings } = this.#order;
    if (settings.sandbox !== true && !allowUnsandboxed) {
      throw new MachineError("The match turns Sky's sandbox off, but this worker was not started with --no-sandbox.");
    }
    const sent = await cache.planOf(this.#order, signal);
    // The coordinator's own secrets may be on this machine too, or on a disk that both have.
    const plan = { ...sent, hidden: [...(sent.hidden ?? []), cache.folder, scratch] };
    const job = keep === "none" ? { folder: null } : { folder: this.#folder, keep };
    return { summary: await runner.play({ plan, hangAfter, pace, ...job, onRetry: () => this.#restart() }, signal) };
  }

  /** The replay that was being sent is replaced by another. */
  #restart(): void {
    rmSync(this.#folder, { recursive: true, force: true });
    this.#id = randomUUID();
    this.#sentBytes = 0;
  }

  async #sendGrowth(): Promise<void> {
    const replay = join(this.#folder, REPLAY_FILE);
    if (this.#sending || !existsSync(replay)) return;
    const offset = this.#sentBytes;
    const bytes = readFrom(replay, offset);
    if (bytes.length === 0) return;
    this.#sentBytes += bytes.length;
    const message: Message = { kind: "replay", task: this.#order.task, attempt: this.#id, offset };
    this.#sending = true;
    try {
      await post(this.#context.redis, this.#order.coordinator, pack(message, [], [bytes]));
    } finally {
      this.#sending = false;
    }
  }

  /** The result is valid without them, and they would be just as large on any other worker. */
  #answerWithoutFiles(outcome: Outcome, error: unknown): Promise<Outcome> {
    this.#context.onError(error);
    if (!("summary" in outcome)) return this.#answer(outcome, false);
    const why = error instanceof InputError ? "they are too large" : excerpt(messageOf(error), 60);
    const warnings = [
      ...(outcome.summary.warnings ?? []),
      `Its replay and logs could not be sent by its worker: ${why}`,
    ];
    return this.#answer({ summary: { ...outcome.summary, warnings } }, false);
  }

  async #answer(outcome: Outcome, withFiles: boolean): Promise<Outcome> {
    const { redis, id: worker } = this.#context;
    const message: Message = { kind: "outcome", task: this.#order.task, attempt: this.#id, worker, outcome };
    await post(redis, this.#order.coordinator, withFiles ? packPath(message, this.#folder) : pack(message));
    return outcome;
  }
}
