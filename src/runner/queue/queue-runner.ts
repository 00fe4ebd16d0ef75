import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { InputError, MachineError } from "../../base/errors.ts";
import { excerpt, formatBytes } from "../../base/text.ts";
import type { Summary } from "../../match/output/summary.ts";
import { isHandedBack, type MatchJob, type Runner, type RunnerOptions, summaryOfOutcome } from "../runner.ts";
import type { Archive } from "./archive.ts";
import { Delivery } from "./delivery.ts";
import type { Link } from "./link.ts";
import { withoutRepeats } from "./notices.ts";
import { OutageTimer } from "./outage-timer.ts";
import { Parcels } from "./parcels.ts";
import { PIECE_BYTES } from "./pieces.ts";
import * as protocol from "./protocol.ts";
import { requireSettings } from "./requirements.ts";
import { Task } from "./task.ts";

const DEFAULT_PATIENCE_SECONDS: number = 120;
/** A match that is lost this often is lost for a reason. */
const MAX_LOSSES: number = 10;
/** How often Redis's settings are looked at again, in pulses. */
const SETTINGS_PULSES: number = 10;

/**
 * Hands matches to `sky worker`s, and is solely responsible for recovering lost ones. What is in flight is known
 * here, not in Redis: a match that is neither in the queue nor with a worker is sent again, and of two answers only the
 * first is used.
 */
export class QueueRunner implements Runner {
  readonly #id: string = randomUUID();
  readonly #link: Link;
  readonly #queue: Queue<protocol.Order>;
  readonly #patience: number;
  readonly #tell: (text: string) => void;
  readonly #parcels: Parcels;
  readonly #tasks: Map<number, Task> = new Map();
  readonly #removals: Set<Promise<unknown>> = new Set();
  readonly #outage: OutageTimer;
  /** What Redis said to the last check, and to the last look at the inbox, if it refused them. */
  readonly #refusals: { check?: string | undefined; inbox?: string | undefined } = {};
  #timer: NodeJS.Timeout | undefined;
  #present: protocol.Presences["worker"][] = [];
  /** Those of them that can take a match. */
  #workers: protocol.Presences["worker"][] = [];
  #nextTask: number = 0;
  #checks: number = 0;
  #checking: boolean = false;
  #reading: boolean = false;
  #closed: Error | undefined;

  constructor(link: Link, { onNotice, patience = DEFAULT_PATIENCE_SECONDS }: RunnerOptions) {
    this.#link = link;
    this.#parcels = new Parcels(link.redis, this.#id);
    this.#patience = patience;
    this.#tell = withoutRepeats(onNotice);
    this.#outage = new OutageTimer(patience, (text) => onNotice?.(text));
    this.#queue = new Queue(protocol.queueName(), {
      connection: link.redis,
      prefix: protocol.KEY_PREFIX,
      skipVersionCheck: true,
      streams: { events: { maxLen: 0 } },
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    });
    this.#queue.on("error", (error) => this.#complain(error));
  }

  async start(signal?: AbortSignal): Promise<void> {
    const [inbox] = await this.#link.starting(() => Promise.all([this.#link.copy(), this.#check()]), signal);
    this.#timer = setInterval(() => this.#pulse(), protocol.PULSE_MS);
    void this.#listen(inbox);
  }

  /** At least 1, so that a caller goes on to learn that there is no worker. */
  get slots(): number {
    return this.#workers.reduce((total, { jobs }) => total + jobs, 0) || 1;
  }

  async play(job: MatchJob, signal?: AbortSignal): Promise<Summary> {
    signal?.throwIfAborted();
    if (this.#closed) throw this.#closed;
    const order = { ...this.#parcels.describe(job), coordinator: this.#id, task: this.#nextTask++, declined: [] };
    if (Buffer.byteLength(JSON.stringify(order)) > PIECE_BYTES) {
      throw new InputError(
        `This match has too many seats for a queue: its description is larger than ${formatBytes(PIECE_BYTES)}.`,
      );
    }
    const task = new Task(order, job.folder === null ? undefined : new Delivery(job.folder));
    const stop = (): void => this.#cancel(task, signal?.reason);
    signal?.addEventListener("abort", stop);
    this.#tasks.set(order.task, task);
    this.#submit(task);
    try {
      return await task.result;
    } finally {
      signal?.removeEventListener("abort", stop);
    }
  }

  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = new Error("The runner is closed.");
    clearInterval(this.#timer);
    for (const task of this.#tasks.values()) this.#cancel(task, this.#closed);
    const { redis } = this.#link;
    await this.#link.close(async () => {
      await protocol.withdraw(redis, "coordinator", this.#id);
      await Promise.all([...this.#removals, redis.del(protocol.inboxKey(this.#id)), this.#parcels.close()]);
      await this.#queue.close();
    });
  }

  /** A connection that is down is reported on the next pulse. */
  #complain(error: unknown): void {
    if (!this.#closed && !this.#link.outage) this.#tell(this.#link.refusal(error));
  }

  #submit(task: Task): void {
    task.send();
    this.#queue.add("match", task.order, { jobId: task.jobId }).catch((error) => {
      // Unless Redis itself refused it, the job is just missing, and is sent again.
      if (error instanceof Error && error.name === "ReplyError")
        this.#cancel(task, new MachineError(this.#link.refusal(error)));
      else this.#complain(error);
    });
  }

  /** A worker that has taken the job already sees on its next pulse whether the task is still wanted. */
  #withdraw({ jobId }: Task): void {
    const removal: Promise<unknown> = this.#queue
      .remove(jobId)
      .catch((error) => this.#complain(error))
      .finally(() => this.#removals.delete(removal));
    this.#removals.add(removal);
  }

  #resubmit(task: Task): void {
    this.#withdraw(task);
    this.#submit(task);
  }

  #cancel(task: Task, reason: unknown): void {
    if (!this.#tasks.delete(task.order.task)) return;
    this.#withdraw(task);
    task.reject(reason);
  }

  #trouble(): string | undefined {
    const { label, outage } = this.#link;
    const refusal = outage ?? this.#refusals.check ?? this.#refusals.inbox;
    if (refusal !== undefined) return refusal;
    if (this.#checking) return `Redis at ${label} is not responding.`;
    if (this.#workers.length > 0) return undefined;
    const sky = protocol.queueVersion();
    const other = this.#present.find((worker) => worker.sky === sky) ?? this.#present[0];
    if (!other) return `No worker is connected to ${label}. Start one with \`sky worker --queue URL\`.`;
    if (other.sky === sky) return `No worker can take a match. ${excerpt(`${other.name} says: ${other.trouble}`, 500)}`;
    return `No worker on ${label} has Sky ${sky}; ${excerpt(other.name)} has ${excerpt(other.sky)}.`;
  }

  #pulse(): void {
    const trouble = this.#tasks.size > 0 ? this.#trouble() : undefined;
    const hopeless = this.#outage.pulse(trouble);
    const workers = this.#workers.map(({ id }) => id);
    for (const task of this.#tasks.values()) {
      const step = hopeless ? new MachineError(trouble) : task.waitForWorker(workers, this.#patience);
      if (step === "offer") this.#resubmit(task);
      else if (step) this.#cancel(task, step);
    }
    if (this.#checking) return;
    this.#check().then(
      () => {
        this.#refusals.check = undefined;
      },
      (error) => {
        this.#refusals.check = this.#link.refusal(error);
      },
    );
  }

  async #check(): Promise<void> {
    const { redis } = this.#link;
    const sky = protocol.queueVersion();
    const tasks = [...this.#tasks.values()];
    this.#checking = true;
    try {
      const presence = { id: this.#id, sky, wanted: [...this.#tasks.keys()], next: this.#nextTask };
      const [, queued, present, hasPost] = await Promise.all([
        protocol.announce(redis, "coordinator", presence),
        this.#queue.getRanges(["wait", "delayed"], 0, -1),
        protocol.listPresent(redis, "worker"),
        redis.exists(protocol.inboxKey(this.#id)),
      ]);
      this.#present = present;
      this.#workers = present.filter((worker) => worker.sky === sky && worker.trouble === undefined);
      const known = new Set([...queued, ...present.flatMap(({ playing = [] }) => playing)]);
      // An answer that has not been read yet could belong to any of them.
      if (!hasPost && !this.#reading) for (const task of tasks) this.#recover(task, known.has(task.jobId));
      if (++this.#checks % SETTINGS_PULSES === 0 || this.#refusals.check) await requireSettings(redis);
    } finally {
      this.#checking = false;
    }
  }

  #recover(task: Task, isAccountedFor: boolean): void {
    if (!task.isLost(isAccountedFor) || !this.#tasks.has(task.order.task)) return;
    if (++task.losses > MAX_LOSSES) {
      const why = this.#refusals.check ?? "Are the workers being killed, or unable to reply? Check their output.";
      this.#cancel(task, new MachineError(`A match was sent ${MAX_LOSSES + 1} times, and lost every time. ${why}`));
      return;
    }
    this.#tell("A match is being sent again, because its worker disappeared or Redis lost it.");
    this.#resubmit(task);
  }

  async #listen(redis: Redis): Promise<void> {
    while (!this.#closed) {
      try {
        const [, entry] = (await redis.blpopBuffer(protocol.inboxKey(this.#id), 5)) ?? [];
        this.#refusals.inbox = undefined;
        if (entry) await this.#open(redis, entry);
      } catch (error) {
        this.#refusals.inbox = this.#link.refusal(error);
        await sleep(protocol.PULSE_MS, undefined, { ref: false });
      }
    }
  }

  async #open(redis: Redis, entry: Buffer): Promise<void> {
    this.#reading = true;
    try {
      this.#read(await protocol.openPost(redis, entry));
    } catch (error) {
      // Its match is then missing, and is sent again.
      if (!this.#closed) this.#tell(`A worker's message cannot be read: ${this.#link.explain(error)}.`);
    } finally {
      this.#reading = false;
    }
  }

  #read(archive: Archive<protocol.Message>): void {
    const message = archive.head;
    if (message.kind === "need") {
      this.#parcels.upload(message.hash).catch((error) => {
        const why = `A bot or a game could not be sent through Redis: ${this.#link.explain(error)}.`;
        for (const task of this.#tasks.values())
          if (task.needs(message.hash)) this.#cancel(task, new MachineError(why));
      });
      return;
    }
    const task = this.#tasks.get(message.task);
    if (!task) return;
    try {
      if (message.kind === "replay") task.delivery?.grow(message.attempt, message.offset, archive.body);
      else this.#conclude(task, message, archive);
    } catch (error) {
      this.#cancel(task, error);
    }
  }

  #conclude(task: Task, message: protocol.Message & { kind: "outcome" }, archive: Archive<unknown>): void {
    const { outcome, worker } = message;
    if (isHandedBack(outcome)) {
      this.#takeBack(task, worker, outcome.message, outcome.error === "MatchLost");
      return;
    }
    const summary = task.delivery?.finish(message.attempt, archive, "summary" in outcome ? outcome.summary : undefined);
    task.resolve(summary ?? summaryOfOutcome(outcome));
    this.#tasks.delete(message.task);
    if (task.losses > 0) this.#withdraw(task);
  }

  /** That machine cannot play it, but another may. */
  #takeBack(task: Task, worker: string, why: string, hasGivenUp: boolean): void {
    if (task.order.declined.includes(worker)) return;
    const name = this.#present.find(({ id }) => id === worker)?.name ?? "A worker";
    const refusal = `${excerpt(name)} could not play a match and returned it: ${excerpt(why, 400)}`;
    this.#tell(refusal);
    task.decline(worker, refusal, hasGivenUp ? why : undefined);
    const lost = task.exhausted(this.#workers.map(({ id }) => id));
    if (lost) this.#cancel(task, lost);
    else this.#submit(task);
  }
}
