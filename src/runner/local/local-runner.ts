import { GameError, InputError } from "../../base/errors.ts";
import { excerpt } from "../../base/text.ts";
import type { Summary } from "../../match/output/summary.ts";
import { allowedCores } from "../cores.ts";
import { givenUp, type MatchJob, MatchLost, type Runner, type RunnerOptions, summaryOfOutcome } from "../runner.ts";
import { type Loss, WorkerProcess } from "./worker-process.ts";

const MAX_JOBS: number = 1024;
/** A match waits for at most this many times as long as it would in order. */
const MOST_WAIT: number = 4;

/** A hang is slow to find and likely to come again, so it gets fewer tries. */
const TRIES: Record<Loss["lost"], number> = { died: 4, hung: 2 };

interface Task {
  job: MatchJob;
  resolve(summary: Summary): void;
  reject(error: unknown): void;
  /** How many matches had been handed out when it came. */
  queuedAt: number;
  worker?: WorkerProcess;
  stopped?: { reason: unknown };
}

/** Plays matches in child processes, so that the supervisor's own work spreads over the cores as the bots' does. */
export class LocalRunner implements Runner {
  readonly slots: number;
  readonly #onNotice: RunnerOptions["onNotice"];
  readonly #waiting: Set<Task> = new Set();
  readonly #playing: Map<Task, Promise<void>> = new Map();
  readonly #idle: WorkerProcess[] = [];
  readonly #cores: number[] = allowedCores();
  #workerCount: number = 0;
  #dispatched: number = 0;
  #closed: Error | undefined;

  constructor(jobs: number, onNotice?: RunnerOptions["onNotice"]) {
    if (!Number.isInteger(jobs) || jobs < 1 || jobs > MAX_JOBS) {
      throw new InputError(`The number of jobs must be a whole number from 1 to ${MAX_JOBS}, not ${jobs}.`);
    }
    this.slots = jobs;
    this.#onNotice = onNotice;
  }

  /** Starts workers for this many matches now, so that they are ready when the matches come. */
  startWorkers(matches: number): void {
    while (this.#workerCount < Math.min(matches, this.slots))
      this.#idle.unshift(new WorkerProcess(this.#workerCount++));
  }

  async play(job: MatchJob, signal?: AbortSignal): Promise<Summary> {
    signal?.throwIfAborted();
    if (this.#closed) throw this.#closed;
    let task: Task;
    const stop = (): void => this.#stop(task, signal?.reason);
    signal?.addEventListener("abort", stop);
    try {
      return await new Promise((resolve, reject) => {
        task = { job, resolve, reject, queuedAt: this.#dispatched };
        this.#waiting.add(task);
        this.#dispatch();
      });
    } finally {
      signal?.removeEventListener("abort", stop);
    }
  }

  async close(): Promise<void> {
    this.#closed ??= new Error("The runner is closed.");
    for (const task of [...this.#waiting, ...this.#playing.keys()]) this.#stop(task, this.#closed);
    await Promise.all(this.#playing.values());
    await Promise.all(this.#idle.splice(0).map((worker) => worker.close()));
  }

  #stop(task: Task, reason: unknown): void {
    task.stopped ??= { reason };
    if (this.#waiting.delete(task)) task.reject(reason);
    else task.worker?.cancel();
  }

  #dispatch(): void {
    while (this.#playing.size < this.slots) {
      const task = this.#nextTask();
      if (!task) return;
      this.#waiting.delete(task);
      const release = (): void => {
        this.#playing.delete(task);
        this.#dispatch();
      };
      // The next match starts before the caller is told about this one, so a worker does not wait for the database.
      const done = this.#attempt(task).finally(release).then(task.resolve, task.reject);
      this.#playing.set(task, done);
    }
  }

  /** The oldest of those for which the next worker has the fewest bots to start, unless one has waited for too long. */
  #nextTask(): Task | undefined {
    const [oldest] = this.#waiting;
    const warm = this.#idle.at(-1)?.warmBots;
    if (!oldest || !warm || ++this.#dispatched - oldest.queuedAt > MOST_WAIT * this.#waiting.size) return oldest;
    let [best, fewest] = [oldest, Infinity];
    for (const task of this.#waiting) {
      const starts = warm.startsFor(task.job.plan);
      if (starts < fewest) [best, fewest] = [task, starts];
      if (fewest === 0) break;
    }
    return best;
  }

  #takeWorker(): WorkerProcess {
    const worker = this.#idle.pop() ?? new WorkerProcess(this.#workerCount++);
    return worker.usable ? worker : new WorkerProcess(worker.slot);
  }

  /** A bot may size its search by the cores that it sees, so that must not depend on what else is being played. */
  #coreFor({ slot }: WorkerProcess): number | undefined {
    return this.slots === this.#cores.length ? this.#cores[slot] : undefined;
  }

  async #attempt(task: Task): Promise<Summary> {
    for (let tries = 1; ; tries++) {
      const worker = this.#takeWorker();
      task.worker = worker;
      const ending = await worker.play(task.job, this.#coreFor(worker));
      task.worker = undefined;
      this.#idle.push(worker);
      if (task.stopped) throw task.stopped.reason;
      if (!("lost" in ending)) return summaryOfOutcome(ending);
      if (tries >= TRIES[ending.lost]) {
        throw new (ending.lost === "hung" ? GameError : MatchLost)(givenUp(tries, ending.why));
      }
      this.#onNotice?.(`A match is being played again, because ${excerpt(ending.why, 300)}.`);
      task.job.onRetry?.();
    }
  }
}
