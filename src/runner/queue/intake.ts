import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job, Worker } from "bullmq";
import type { Link } from "./link.ts";
import { KEY_PREFIX, type Order, PULSE_MS, queueName } from "./protocol.ts";

/** A job is locked only until it has been taken out of the queue, a moment later. */
const LOCK_MS: number = 2000;

export interface Delivered {
  jobId: string;
  order: Order;
}

/**
 * Takes a worker's orders from BullMQ, which only delivers them. BullMQ considers a job complete as soon as it is
 * taken: it is the coordinator that notices a lost match and sends it again, since it must do so after a restart of
 * Redis anyway.
 */
export class Intake {
  /** Why the last try to take an order failed, if it did. */
  trouble: string | undefined;
  readonly #link: Link;
  readonly #workerId: string;
  readonly #worker: Worker<Order>;
  readonly #onTrouble: (text: string) => void;
  #errors: number = 0;

  constructor(link: Link, workerId: string, onTrouble: (text: string) => void) {
    this.#link = link;
    this.#workerId = workerId;
    this.#onTrouble = onTrouble;
    const options = { connection: link.redis, prefix: KEY_PREFIX, lockDuration: LOCK_MS, skipVersionCheck: true };
    this.#worker = new Worker(queueName(), null, { ...options, drainDelay: 1 });
    this.#worker.on("error", (error) => this.#hear(error));
  }

  /** Waits for a while. Returns nothing if no order came, or none for this worker. */
  async next(): Promise<Delivered | undefined> {
    const [token, errors] = [randomUUID(), this.#errors];
    try {
      const job: Job<Order> | undefined = await this.#worker.getNextJob(token);
      if (errors === this.#errors) this.trouble = undefined;
      if (!job) return undefined;
      if (job.data.declined?.includes(this.#workerId)) {
        await job.moveToDelayed(Date.now() + PULSE_MS, token);
        return undefined;
      }
      // Once its lock has run out, it can only be removed.
      await job.moveToCompleted(null, token, false).catch(() => job.remove());
      // Redis may have lost the job's data and kept its place in the queue.
      return job.data.coordinator ? { jobId: job.id ?? "", order: job.data } : undefined;
    } catch (error) {
      this.#hear(error);
      await sleep(PULSE_MS);
      return undefined;
    }
  }

  close(): Promise<void> {
    return this.#worker.close(true);
  }

  /** A broken connection is reported by the link. Any other error means that Redis refused the command. */
  #hear(error: unknown): void {
    if (this.#worker.closing || this.#link.outage) return;
    this.#errors++;
    this.trouble = this.#link.refusal(error);
    this.#onTrouble(this.trouble);
  }
}
