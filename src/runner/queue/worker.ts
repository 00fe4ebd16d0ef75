import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { hostname, tmpdir } from "node:os";
import { WorkFolder } from "../../base/disk/work-folder.ts";
import { excerpt, plural } from "../../base/text.ts";
import { checkSandbox } from "../../sandbox/launch/launch.ts";
import { overbookingWarning, usableCores } from "../cores.ts";
import { LocalRunner } from "../local/local-runner.ts";
import { isHandedBack } from "../runner.ts";
import { Attempt, type WorkerContext } from "./attempt.ts";
import { type Delivered, Intake } from "./intake.ts";
import { Link } from "./link.ts";
import { withoutRepeats } from "./notices.ts";
import { OutageTimer } from "./outage-timer.ts";
import { ParcelCache } from "./parcel-cache.ts";
import * as protocol from "./protocol.ts";

/** After a restart of Redis, a coordinator is missing for a moment without having gone. */
const ABSENT_PULSES: number = 3;

export interface WorkerOptions {
  queue: string;
  /** Default: one per core that this process may use. */
  jobs?: number | undefined;
  /**
   * Also plays matches that turn the sandbox off or replace it. Other matches still use the sandbox, or are returned to
   * the queue if there is none.
   */
  allowUnsandboxed?: boolean | undefined;
  /** Ends the worker. The matches that it was playing go to others. */
  signal: AbortSignal;
  onNotice?: ((text: string) => void) | undefined;
}

interface Playing extends Delivered {
  stop: AbortController;
  absent: number;
}

class QueueWorker {
  readonly #link: Link;
  readonly #context: WorkerContext;
  readonly #signal: AbortSignal;
  readonly #tell: (text: string) => void;
  readonly #outage: OutageTimer;
  readonly #intake: Intake;
  readonly #playing: Set<Playing> = new Set();
  #onFreeSlot: (() => void) | undefined;
  #checking: boolean = false;

  constructor(link: Link, context: Omit<WorkerContext, "onError">, { signal, onNotice }: WorkerOptions) {
    this.#link = link;
    this.#context = { ...context, onError: (error) => this.#complain(error) };
    this.#signal = signal;
    this.#tell = withoutRepeats(onNotice);
    this.#outage = new OutageTimer(Number.POSITIVE_INFINITY, (text) => onNotice?.(text));
    this.#intake = new Intake(link, context.id, this.#tell);
  }

  async run(): Promise<void> {
    const { redis, runner, id } = this.#context;
    let timer: NodeJS.Timeout | undefined;
    try {
      await this.#link.starting(() => this.#check(), this.#signal);
      timer = setInterval(() => this.#pulse(), protocol.PULSE_MS);
      this.#tell(`Ready to play ${plural(runner.slots, "match", "matches")} at once from ${this.#link.label}`);
      if (!this.#signal.aborted) await Promise.race([once(this.#signal, "abort"), this.#takeOrders()]);
    } finally {
      clearInterval(timer);
      for (const { stop } of this.#playing) stop.abort();
      await this.#link.close(() => Promise.all([protocol.withdraw(redis, "worker", id), this.#intake.close()]));
    }
  }

  async #takeOrders(): Promise<void> {
    while (!this.#signal.aborted) {
      if (this.#playing.size >= this.#context.runner.slots) {
        await new Promise<void>((resolve) => {
          this.#onFreeSlot = resolve;
        });
      }
      const delivered = this.#signal.aborted ? undefined : await this.#intake.next();
      if (delivered) void this.#play({ ...delivered, stop: new AbortController(), absent: 0 });
    }
  }

  /** A match that ends without an answer is sent again by its coordinator, if that still wants it. */
  async #play(playing: Playing): Promise<void> {
    const { order, stop } = playing;
    this.#playing.add(playing);
    try {
      const isWanted = await this.#context.redis.exists(protocol.presenceKey("coordinator", order.coordinator));
      if (!isWanted || this.#signal.aborted) return;
      const outcome = await new Attempt(this.#context, order).run(stop.signal);
      if (isHandedBack(outcome))
        this.#tell(`Could not play a match, and returned it to the queue: ${excerpt(outcome.message, 400)}`);
    } catch (error) {
      if (!stop.signal.aborted) this.#complain(error);
    } finally {
      this.#playing.delete(playing);
      this.#onFreeSlot?.();
    }
  }

  #complain(error: unknown): void {
    if (this.#signal.aborted) return;
    this.#tell(`Something could not be sent through Redis at ${this.#link.label}: ${this.#link.explain(error)}.`);
  }

  #pulse(): void {
    const silence = this.#checking ? `Redis at ${this.#link.label} is not responding.` : undefined;
    this.#outage.pulse(this.#link.outage ?? silence);
    if (this.#checking) return;
    this.#check().catch((error) => {
      if (!this.#signal.aborted) this.#tell(this.#link.refusal(error));
    });
  }

  async #check(): Promise<void> {
    const { redis, runner, id } = this.#context;
    const sky = protocol.queueVersion();
    const state = { playing: [...this.#playing].map(({ jobId }) => jobId), trouble: this.#intake.trouble };
    const presence = { id, sky, name: `${hostname()}:${process.pid}`, jobs: runner.slots, ...state };
    this.#checking = true;
    try {
      await protocol.announce(redis, "worker", presence);
      const coordinators = await protocol.listPresent(redis, "coordinator");
      for (const other of coordinators.filter((coordinator) => coordinator.sky !== sky)) {
        this.#tell(`Refusing matches from Sky ${excerpt(other.sky)}: this worker has version ${sky}.`);
      }
      for (const playing of this.#playing) {
        const { coordinator, task } = playing.order;
        const owner = coordinators.find((present) => present.id === coordinator);
        playing.absent = owner ? 0 : playing.absent + 1;
        const isUnwanted = owner ? task < owner.next && !owner.wanted.includes(task) : playing.absent >= ABSENT_PULSES;
        if (isUnwanted) playing.stop.abort();
      }
    } finally {
      this.#checking = false;
    }
  }
}

/**
 * Plays matches from a queue until `signal` is aborted. Rejects immediately if there is no sandbox, or if Redis is
 * unsuitable.
 */
export async function runWorker(options: WorkerOptions): Promise<void> {
  const { queue, jobs = usableCores(), allowUnsandboxed = false, signal, onNotice } = options;
  const runner = new LocalRunner(jobs, onNotice);
  if (!allowUnsandboxed) await checkSandbox(true);
  const overbooked = overbookingWarning(jobs, "fair", 1);
  if (overbooked) onNotice?.(overbooked);
  let link: Link | undefined;
  let folder: WorkFolder | undefined;
  try {
    link = await Link.open(queue, signal);
    folder = new WorkFolder(tmpdir(), "sky-worker-");
    const { redis } = link;
    const cache = new ParcelCache(redis);
    const context = { id: randomUUID(), redis, runner, cache, scratch: folder.path, allowUnsandboxed };
    await new QueueWorker(link, context, options).run();
  } catch (error) {
    if (!signal.aborted || error !== signal.reason) throw error;
  } finally {
    link?.redis.disconnect();
    await runner.close();
    folder?.remove();
  }
}
