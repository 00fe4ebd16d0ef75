import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { MachineError, messageOf } from "../../base/errors.ts";
import { skyVersion } from "../../base/package.ts";
import { excerpt } from "../../base/text.ts";
import type { Summary } from "../../match/output/summary.ts";
import { isHandedBack, type MatchJob, type Runner, type RunnerOptions, summaryOfOutcome } from "../runner.ts";
import { type Archive, unpack } from "./archive.ts";
import { Delivery } from "./delivery.ts";
import type { Link } from "./link.ts";
import { OutageTimer } from "./outage-timer.ts";
import { Parcels } from "./parcels.ts";
import * as protocol from "./protocol.ts";

const DEFAULT_PATIENCE_SECONDS: number = 120;
/** A match that Redis loses this often is lost for a reason, such as a result too large for it. */
const MAX_LOSSES: number = 20;

interface Task {
  order: protocol.Order;
  delivery: Delivery | undefined;
  resolve(summary: Summary): void;
  reject(error: unknown): void;
  jobId: string;
  /** Pulses in a row on which Redis did not have its job. */
  missing: number;
  losses: number;
  /** Why the last worker handed it back. */
  refusal?: string;
  outage?: OutageTimer;
}

/**
 * Hands matches to `sky worker`s. What is in flight is known here, not in Redis: a job that Redis has lost is sent
 * again, and of two answers to one task only the first is heard.
 */
export class QueueRunner implements Runner {
  readonly #id: string = randomUUID();
  readonly #link: Link;
  readonly #queue: Queue<protocol.Order>;
  readonly #patience: number;
  readonly #onNotice: (text: string) => void;
  readonly #parcels: Parcels;
  readonly #tasks: Map<number, Task> = new Map();
  readonly #removals: Set<Promise<unknown>> = new Set();
  readonly #refusalsTold: Set<string> = new Set();
  readonly #outage: OutageTimer;
  #timer: NodeJS.Timeout | undefined;
  #workers: protocol.Presences["worker"][] = [];
  #otherVersions: protocol.Presences["worker"][] = [];
  #nextTask: number = 0;
  #checking: boolean = false;
  #redisError: string | undefined;
  #closed: Error | undefined;

  constructor(link: Link, { onNotice, patience = DEFAULT_PATIENCE_SECONDS }: RunnerOptions) {
    this.#link = link;
    this.#parcels = new Parcels(link.redis, this.#id);
    this.#patience = patience;
    this.#onNotice = onNotice ?? (() => {});
    this.#outage = new OutageTimer(patience, this.#onNotice);
    this.#queue = new Queue(protocol.queueName(), {
      connection: link.redis,
      prefix: protocol.KEY_PREFIX,
      streams: { events: { maxLen: 0 } },
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    });
    this.#queue.on("error", () => {});
  }

  async start(): Promise<void> {
    await this.#check();
    this.#timer = setInterval(() => this.#pulse(), protocol.PULSE_MS);
    void this.#listen(this.#link.copy());
  }

  /** At least 1, so that a caller goes on to learn that there is no worker. */
  get slots(): number {
    return this.#workers.reduce((total, { jobs }) => total + jobs, 0) || 1;
  }

  async play(job: MatchJob, signal?: AbortSignal): Promise<Summary> {
    signal?.throwIfAborted();
    if (this.#closed) throw this.#closed;
    const order = { ...this.#parcels.describe(job), coordinator: this.#id, task: this.#nextTask++, declined: [] };
    const delivery = job.folder === null ? undefined : new Delivery(job.folder);
    const stop = (): void => this.#cancel(this.#tasks.get(order.task), signal?.reason);
    signal?.addEventListener("abort", stop);
    try {
      return await new Promise((resolve, reject) => {
        const task: Task = { order, delivery, resolve, reject, jobId: "", missing: 0, losses: 0 };
        this.#tasks.set(order.task, task);
        this.#submit(task);
      });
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

  #submit(task: Task): void {
    task.jobId = `${this.#id}-${task.order.task}-${task.order.declined.length}`;
    task.missing = 0;
    this.#queue.add("match", task.order, { jobId: task.jobId }).catch((error) => {
      // Anything but Redis's own refusal is a broken connection, which the next check makes good.
      if (!(error instanceof Error) || error.name !== "ReplyError") return;
      this.#cancel(task, new MachineError(`Redis at ${this.#link.label} refuses work: ${excerpt(error.message, 200)}`));
    });
  }

  /** A job that a worker has taken cannot be removed; the worker sees that it is no longer wanted. */
  #cancel(task: Task | undefined, reason: unknown): void {
    if (!task || !this.#tasks.delete(task.order.task)) return;
    const removal: Promise<unknown> = this.#queue
      .remove(task.jobId)
      .catch(() => {})
      .finally(() => this.#removals.delete(removal));
    this.#removals.add(removal);
    task.reject(reason);
  }

  #trouble(): string | undefined {
    const { label } = this.#link;
    if (this.#checking) return `Redis at ${label} does not answer.`;
    if (this.#redisError) return `Redis at ${label} refuses work: ${this.#redisError}.`;
    if (this.#workers.length > 0) return undefined;
    const [other] = this.#otherVersions;
    if (!other) return `No worker is on ${label}. Start one with \`sky worker --queue URL\`.`;
    return `No worker on ${label} has Sky ${skyVersion()}; ${excerpt(other.name)} has ${excerpt(other.sky)}.`;
  }

  #pulse(): void {
    const trouble = this.#tasks.size > 0 ? this.#trouble() : undefined;
    const hopeless = this.#outage.pulse(trouble);
    for (const task of this.#tasks.values()) {
      const declinedByAll = this.#workers.every(({ id }) => task.order.declined.includes(id));
      if (hopeless) this.#cancel(task, new MachineError(trouble));
      else if (task.outage?.pulse(declinedByAll ? task.refusal : undefined)) {
        this.#cancel(task, new MachineError(`No worker can play a match. ${task.refusal}`));
      }
    }
    if (!this.#checking) void this.#check();
  }

  async #check(): Promise<void> {
    const { redis } = this.#link;
    const sky = skyVersion();
    const tasks = [...this.#tasks.values()];
    this.#checking = true;
    try {
      const presence = { id: this.#id, sky, wanted: [...this.#tasks.keys()], next: this.#nextTask };
      const [, present, found] = await Promise.all([
        protocol.announce(redis, "coordinator", presence),
        protocol.listPresent(redis, "worker"),
        Promise.all(tasks.map(({ jobId }) => redis.exists(this.#queue.toKey(jobId), protocol.inboxKey(this.#id)))),
      ]);
      this.#workers = present.filter((worker) => worker.sky === sky);
      this.#otherVersions = present.filter((worker) => worker.sky !== sky);
      for (const [index, task] of tasks.entries()) this.#reconcile(task, found[index] !== 0);
      this.#redisError = undefined;
    } catch (error) {
      this.#redisError = excerpt(messageOf(error), 200);
    } finally {
      this.#checking = false;
    }
  }

  /** A job ends just after its answer is posted, so it must be missing twice to be lost. */
  #reconcile(task: Task, isThere: boolean): void {
    task.missing = isThere ? 0 : task.missing + 1;
    if (task.missing < 2 || !this.#tasks.has(task.order.task)) return;
    if (++task.losses <= MAX_LOSSES) this.#submit(task);
    else
      this.#cancel(task, new MachineError(`Redis at ${this.#link.label} keeps losing a match. Is it out of memory?`));
  }

  async #listen(redis: Redis): Promise<void> {
    const inbox = protocol.inboxKey(this.#id);
    while (!this.#closed) {
      try {
        const [, message] = (await redis.blpopBuffer(inbox, 5)) ?? [];
        if (message) this.#read(unpack(message));
      } catch {
        // A message that is lost or unreadable leaves its job missing, and that is sent again.
        await sleep(protocol.PULSE_MS, undefined, { ref: false });
      }
    }
  }

  #read(archive: Archive<protocol.Message>): void {
    const message = archive.head;
    if (message.kind === "need") {
      this.#parcels.upload(message.hash).catch((error) => {
        const failure = new MachineError(`A bot or a game could not be sent through Redis: ${messageOf(error)}`);
        for (const task of this.#tasks.values()) {
          const needed = [task.order.game, ...task.order.bots].some(
            (part) => "hash" in part && part.hash === message.hash,
          );
          if (needed) this.#cancel(task, failure);
        }
      });
      return;
    }
    const task = this.#tasks.get(message.task);
    try {
      if (message.kind === "replay") task?.delivery?.grow(message.attempt, message.offset, archive.body);
      else if (task) this.#conclude(task, message, archive);
    } catch (error) {
      this.#cancel(task, error);
    }
  }

  #conclude(task: Task, message: protocol.Message & { kind: "outcome" }, archive: Archive<unknown>): void {
    const { outcome, worker } = message;
    if (isHandedBack(outcome)) {
      this.#takeBack(task, worker, outcome.message);
      return;
    }
    const summary = task.delivery?.finish(message.attempt, archive, "summary" in outcome ? outcome.summary : undefined);
    task.resolve(summary ?? summaryOfOutcome(outcome));
    this.#tasks.delete(message.task);
  }

  /** That machine cannot play it, but another may. */
  #takeBack(task: Task, worker: string, why: string): void {
    if (task.order.declined.includes(worker)) return;
    const name = this.#workers.find(({ id }) => id === worker)?.name ?? "A worker";
    task.refusal = `${excerpt(name)} handed a match back: ${excerpt(why, 400)}`;
    task.outage ??= new OutageTimer(this.#patience, () => {});
    if (this.#refusalsTold.size < 100 && !this.#refusalsTold.has(task.refusal)) {
      this.#refusalsTold.add(task.refusal);
      this.#onNotice(task.refusal);
    }
    task.order.declined.push(worker);
    this.#submit(task);
  }
}
