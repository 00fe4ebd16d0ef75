import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { DelayedError, type Job, Worker } from "bullmq";
import { messageOf } from "../../base/errors.ts";
import { skyVersion } from "../../base/package.ts";
import { excerpt, plural } from "../../base/text.ts";
import { checkSandbox } from "../../sandbox/launch/launch.ts";
import { overbookingWarning, usableCores } from "../cores.ts";
import { LocalRunner } from "../local/local-runner.ts";
import { isHandedBack } from "../runner.ts";
import { Attempt, type WorkerContext } from "./attempt.ts";
import { Link } from "./link.ts";
import { OutageTimer } from "./outage-timer.ts";
import { ParcelCache } from "./parcel-cache.ts";
import * as protocol from "./protocol.ts";

/** A killed worker's matches go to others after about the sum of these. A false alarm only wastes a match. */
const LOCK_MS: number = 4000;
const LOCK_CHECK_MS: number = 1000;
/** After a restart of Redis, a coordinator is missing for a moment without having gone. */
const ABSENT_PULSES: number = 3;

export interface WorkerOptions {
  queue: string;
  /** Left out: one for each core that this process may use. */
  jobs?: number | undefined;
  /** Also plays matches that turn the sandbox off or replace it. Others still get the sandbox, or are handed back. */
  allowUnsandboxed?: boolean | undefined;
  /** Ends the worker. The matches that it was playing go to others. */
  signal: AbortSignal;
  onNotice?: ((text: string) => void) | undefined;
}

interface Playing {
  order: protocol.Order;
  stop: AbortController;
  absent: number;
}

class QueueWorker {
  readonly #link: Link;
  readonly #context: WorkerContext;
  readonly #options: WorkerOptions;
  readonly #playing: Set<Playing> = new Set();
  readonly #told: Set<string> = new Set();
  readonly #outage: OutageTimer = new OutageTimer(Number.POSITIVE_INFINITY, (text) => this.#options.onNotice?.(text));
  #checking: boolean = false;

  constructor(link: Link, context: WorkerContext, options: WorkerOptions) {
    this.#link = link;
    this.#context = context;
    this.#options = options;
  }

  async run(): Promise<void> {
    const { redis, runner, id } = this.#context;
    const { signal } = this.#options;
    const worker = new Worker<protocol.Order>(protocol.queueName(), (job, token) => this.#process(job, token), {
      connection: redis,
      prefix: protocol.KEY_PREFIX,
      concurrency: runner.slots,
      lockDuration: LOCK_MS,
      stalledInterval: LOCK_CHECK_MS,
      maxStalledCount: 1000,
      runRetryDelay: protocol.PULSE_MS,
    });
    worker.on("error", () => {});
    const timer = setInterval(() => this.#pulse(), protocol.PULSE_MS);
    await this.#check();
    this.#tell(`Ready for ${plural(runner.slots, "match", "matches")} at once from ${this.#link.label}`);
    if (!signal.aborted) await once(signal, "abort");
    clearInterval(timer);
    for (const { stop } of this.#playing) stop.abort();
    await this.#link.close(() => Promise.all([protocol.withdraw(redis, "worker", id), worker.close()]));
  }

  #tell(text: string): void {
    if (this.#told.has(text)) return;
    if (this.#told.size >= 100) this.#told.clear();
    this.#told.add(text);
    this.#options.onNotice?.(text);
  }

  /** A job that ends without an answer is sent again by its coordinator, if that still wants it. */
  async #process(job: Job<protocol.Order>, token: string | undefined): Promise<void> {
    const { redis, id } = this.#context;
    const order = job.data;
    if (!(await redis.exists(protocol.presenceKey("coordinator", order.coordinator)))) return;
    if (order.declined.includes(id)) {
      await job.moveToDelayed(Date.now() + protocol.PULSE_MS, token);
      throw new DelayedError();
    }
    this.#options.signal.throwIfAborted();
    const playing: Playing = { order, stop: new AbortController(), absent: 0 };
    this.#playing.add(playing);
    try {
      const outcome = await new Attempt(this.#context, order).run(playing.stop.signal);
      if (isHandedBack(outcome)) this.#tell(`Handed a match back: ${excerpt(outcome.message, 400)}`);
    } finally {
      this.#playing.delete(playing);
    }
  }

  #pulse(): void {
    this.#outage.pulse(this.#checking ? `Redis at ${this.#link.label} does not answer.` : undefined);
    if (!this.#checking) void this.#check();
  }

  async #check(): Promise<void> {
    const { redis, runner, id } = this.#context;
    const sky = skyVersion();
    this.#checking = true;
    try {
      await protocol.announce(redis, "worker", { id, sky, name: `${hostname()}:${process.pid}`, jobs: runner.slots });
      const coordinators = await protocol.listPresent(redis, "coordinator");
      for (const other of coordinators.filter((coordinator) => coordinator.sky !== sky)) {
        this.#tell(`Refusing the matches of a Sky ${excerpt(other.sky)}: this worker has version ${sky}.`);
      }
      for (const playing of this.#playing) {
        const { coordinator, task } = playing.order;
        const owner = coordinators.find((present) => present.id === coordinator);
        playing.absent = owner ? 0 : playing.absent + 1;
        const isUnwanted = owner ? task < owner.next && !owner.wanted.includes(task) : playing.absent >= ABSENT_PULSES;
        if (isUnwanted) playing.stop.abort();
      }
    } catch (error) {
      if (this.#options.signal.aborted) return;
      this.#tell(`Redis at ${this.#link.label} refuses work: ${excerpt(messageOf(error), 200)}`);
    } finally {
      this.#checking = false;
    }
  }
}

/** Plays matches from a queue until `signal` is aborted. Rejects at once where there is no sandbox or no Redis. */
export async function runWorker(options: WorkerOptions): Promise<void> {
  const { queue, jobs = usableCores(), allowUnsandboxed = false, onNotice } = options;
  const runner = new LocalRunner(jobs, onNotice);
  if (!allowUnsandboxed) await checkSandbox(true);
  const overbooked = overbookingWarning(jobs, "fair", 1);
  if (overbooked) onNotice?.(overbooked);
  const link = await Link.open(queue);
  let scratch: string | undefined;
  try {
    const { redis } = link;
    scratch = mkdtempSync(join(tmpdir(), "sky-worker-"));
    const context = { id: randomUUID(), redis, runner, cache: new ParcelCache(redis), scratch, allowUnsandboxed };
    await new QueueWorker(link, context, options).run();
  } finally {
    link.redis.disconnect();
    await runner.close();
    if (scratch !== undefined) rmSync(scratch, { recursive: true, force: true });
  }
}
