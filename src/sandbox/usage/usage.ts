import { closeSync } from "node:fs";
import type { Counters } from "../program.ts";
import type { KeeperStats, StatsSnapshot, ThreadTimes } from "./keeper-stats.ts";
import { openIfThere, readSchedstat, readStat, threadsOf } from "./proc-files.ts";

/**
 * Within this long of a look at every thread, only the first is read again. A quick turn then costs one system call,
 * and what the others did in that time is counted at the next full look.
 */
const SWEEP_MS: number = 2;

/** A thread appears some time after it was allowed. For this long, and then this often, new ones are looked for. */
const SEARCH_MS: number = 50;

interface Thread extends ThreadTimes {
  schedstat: number | undefined;
}

export interface ProcessIds {
  /** As Sky sees them. */
  keeper: number;
  first: number;
  /** The /proc that numbers processes as the program does, and the first one's number there. */
  proc: string;
  firstInside: number;
}

/** Processor time and waits of a whole program, from the scheduler's counters for each thread. */
export class Usage {
  readonly #ids: ProcessIds;
  readonly #stats: KeeperStats;
  readonly #first: Thread;
  readonly #others: Map<number, Thread> = new Map();
  readonly #ended: ThreadTimes = { cpu: 0, waited: 0 };
  /** All but the first thread, at the last sweep. */
  #rest: ThreadTimes = { cpu: 0, waited: 0 };
  /** Processor time that only the processes' coarse totals show: of tasks that were killed between two looks. */
  #unseenCpu: number = 0;
  #sweptAt: number = -Infinity;
  #spawns: number = 0;
  #spawnedAt: number = 0;
  #searchedAt: number = 0;
  #open: boolean = true;

  constructor(ids: ProcessIds, stats: KeeperStats) {
    this.#ids = ids;
    this.#stats = stats;
    this.#first = { cpu: 0, waited: 0, schedstat: openIfThere(`/proc/${ids.first}/schedstat`) };
  }

  counters(): Counters {
    if (this.#open) {
      const now = performance.now();
      if (now - this.#sweptAt < SWEEP_MS) readSchedstat(this.#first.schedstat, this.#first);
      else {
        const snapshot = this.#stats.read();
        this.#sweep(snapshot, this.#mayHaveNewThreads(snapshot, now));
        this.#sweptAt = now;
      }
    }
    return { cpu: (this.#first.cpu + this.#rest.cpu) / 1e9, waited: (this.#first.waited + this.#rest.waited) / 1e9 };
  }

  /** A program whose call waits for the keeper is as ready as the keeper is. */
  isRunnable(): boolean {
    if (!this.#open) return false;
    const runs = (folder: string): boolean => readStat(folder)?.state === "R";
    const anyRuns = (): boolean =>
      this.#processFolders(this.#stats.read()).some((folder) =>
        threadsOf(folder).some((tid) => runs(`${folder}/task/${tid}`)),
      );
    // The keeper may hand back to the program between the two looks.
    return anyRuns() || runs(`/proc/${this.#ids.keeper}`) || anyRuns();
  }

  close(): void {
    this.#sweep(this.#stats.read(), true);
    this.#open = false;
    for (const { schedstat } of [this.#first, ...this.#others.values()]) {
      if (schedstat !== undefined) closeSync(schedstat);
    }
  }

  #processFolders({ members }: StatsSnapshot): string[] {
    return members.map((pid) => `${this.#ids.proc}/${pid}`);
  }

  #thread(tid: number): Thread {
    if (tid === this.#ids.firstInside) return this.#first;
    const thread = this.#others.get(tid) ?? { cpu: 0, waited: 0, schedstat: undefined };
    this.#others.set(tid, thread);
    return thread;
  }

  /** Listing threads costs more than reading all their counters, and most programs start theirs once. */
  #mayHaveNewThreads({ spawns }: StatsSnapshot, now: number): boolean {
    if (spawns !== this.#spawns) [this.#spawns, this.#spawnedAt] = [spawns, now];
    if (spawns > 0 && now - this.#spawnedAt > SEARCH_MS && now - this.#searchedAt < SEARCH_MS) return false;
    this.#searchedAt = now;
    return true;
  }

  #sweep(snapshot: StatsSnapshot, search: boolean): void {
    // Read before the threads' own counters, the coarse total can pass their sum only by what they miss.
    const coarseCpu = snapshot.hasSpawned && search ? snapshot.orphansCpu + this.#findThreads(snapshot) : 0;
    readSchedstat(this.#first.schedstat, this.#first);
    const alive = new Set<number>();
    for (const [tid, thread] of this.#others) if (readSchedstat(thread.schedstat, thread)) alive.add(tid);
    // A thread is in the stats before it is gone, so this must follow the reads that found it gone.
    if (snapshot.hasSpawned) this.#takeRetired(alive);

    const sum = { ...this.#ended };
    for (const [tid, thread] of this.#others) {
      sum.cpu += thread.cpu;
      sum.waited += thread.waited;
      if (!alive.has(tid)) this.#bury(tid, thread);
    }
    this.#unseenCpu = Math.max(this.#unseenCpu, coarseCpu - sum.cpu - this.#first.cpu);
    this.#rest = { cpu: sum.cpu + this.#unseenCpu, waited: sum.waited + snapshot.keeperWaited };
  }

  /** Gives the coarse processor time of the processes. */
  #findThreads(snapshot: StatsSnapshot): number {
    let cpu = 0;
    for (const folder of this.#processFolders(snapshot)) {
      cpu += readStat(folder)?.cpu ?? 0;
      for (const tid of threadsOf(folder)) {
        this.#thread(Number(tid)).schedstat ??= openIfThere(`${folder}/task/${tid}/schedstat`);
      }
    }
    return cpu;
  }

  #takeRetired(alive: Set<number>): void {
    this.#stats.read((tid, times) => {
      const thread = this.#thread(tid);
      thread.cpu = Math.max(thread.cpu, times.cpu);
      thread.waited = Math.max(thread.waited, times.waited);
      // It may still be on its way out, and must not be found again as a new one.
      if (thread.schedstat === undefined) alive.add(tid);
    });
  }

  #bury(tid: number, thread: Thread): void {
    this.#ended.cpu += thread.cpu;
    this.#ended.waited += thread.waited;
    if (thread.schedstat !== undefined) closeSync(thread.schedstat);
    this.#others.delete(tid);
  }
}
