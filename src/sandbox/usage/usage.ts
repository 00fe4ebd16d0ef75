import type { Counters } from "../program.ts";
import type { KeeperStats, StatsSnapshot, ThreadTimes } from "./keeper-stats.ts";
import { listProcFolder, readStat, Schedstat } from "./proc-files.ts";

/**
 * Within this long of a look at every thread, only the first is read again. A quick turn then costs one system call,
 * and what the others did in that time is counted at the next full look.
 */
const SWEEP_MS: number = 2;

/** A thread appears some time after it was allowed. For this long, and then this often, new ones are looked for. */
const SEARCH_MS: number = 50;

const runs = (folder: string): boolean => readStat(folder)?.state === "R";

interface Thread extends ThreadTimes {
  schedstat: Schedstat | undefined;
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
  readonly #onError: (error: unknown) => void;
  readonly #first: Thread;
  readonly #others: Map<number, Thread> = new Map();
  readonly #ended: ThreadTimes = { cpu: 0, waited: 0 };
  /** All but the first thread, at the last sweep. */
  #rest: ThreadTimes = { cpu: 0, waited: 0 };
  /** Processor time that only the totals of whole processes show: of threads that came and went between two looks. */
  #unseenCpu: number = 0;
  #sweptAt: number = -Infinity;
  #spawns: number = 0;
  #spawnedAt: number = 0;
  /** Threads that were allowed to start, and have been seen neither running nor ended. */
  #unfound: number = 0;
  #searchedAt: number = 0;
  #lastRunnable: string;
  #open: boolean = true;

  /** After `onError`, which is called for a counter that could not be read, the figures stand still. */
  constructor(ids: ProcessIds, stats: KeeperStats, onError: (error: unknown) => void) {
    this.#ids = ids;
    this.#stats = stats;
    this.#onError = onError;
    this.#lastRunnable = `/proc/${ids.first}`;
    this.#first = { cpu: 0, waited: 0, schedstat: new Schedstat(`/proc/${ids.first}`) };
  }

  counters(): Counters {
    if (this.#open) {
      try {
        this.#read();
      } catch (error) {
        this.#fail(error);
      }
    }
    const [first, rest] = [this.#first, this.#rest];
    const threaded = this.#others.size > 0 || this.#ended.cpu > 0 || rest.waited > 0;
    return { cpu: (first.cpu + rest.cpu) / 1e9, waited: (first.waited + rest.waited) / 1e9, threaded };
  }

  /** A program whose call waits for the keeper is as ready as the keeper is. */
  isRunnable(): boolean {
    if (!this.#open) return false;
    try {
      // The keeper may hand back to the program between the two looks.
      return runs(this.#lastRunnable) || this.#anyRuns() || runs(`/proc/${this.#ids.keeper}`) || this.#anyRuns();
    } catch (error) {
      this.#fail(error);
      return false;
    }
  }

  processFolders(): string[] {
    return this.#stats.members().map((pid) => `${this.#ids.proc}/${pid}`);
  }

  /** For when the program has ended, and the keeper has waited for all of it. */
  close(): void {
    const { reapedCpu, sampledCpu, servingCpu } = this.#stats.read();
    this.#rest.cpu = Math.max(this.#rest.cpu, Math.max(reapedCpu, sampledCpu) + servingCpu - this.#first.cpu);
    this.#release();
  }

  #release(): void {
    this.#open = false;
    for (const { schedstat } of [this.#first, ...this.#others.values()]) schedstat?.close();
  }

  #fail(error: unknown): void {
    this.#release();
    this.#onError(error);
  }

  #read(): void {
    const now = performance.now();
    if (now - this.#sweptAt < SWEEP_MS) this.#first.schedstat?.read(this.#first);
    else {
      const snapshot = this.#stats.read();
      this.#sweep(snapshot, this.#mayHaveNewThreads(snapshot, now));
      this.#sweptAt = now;
    }
  }

  #anyRuns(): boolean {
    if (!this.#stats.read().hasSpawned) return runs(`/proc/${this.#ids.first}`);
    for (const folder of this.processFolders()) {
      const found = listProcFolder(`${folder}/task`).find((tid) => runs(`${folder}/task/${tid}`));
      if (found === undefined) continue;
      this.#lastRunnable = `${folder}/task/${found}`;
      return true;
    }
    return false;
  }

  #thread(tid: number): Thread {
    if (tid === this.#ids.firstInside) return this.#first;
    const known = this.#others.get(tid);
    if (known) return known;
    const thread = { cpu: 0, waited: 0, schedstat: undefined };
    this.#others.set(tid, thread);
    this.#unfound = Math.max(0, this.#unfound - 1);
    return thread;
  }

  /** Listing threads costs more than reading all their counters, and most programs start theirs once. */
  #mayHaveNewThreads({ spawns }: StatsSnapshot, now: number): boolean {
    if (spawns !== this.#spawns) this.#spawnedAt = now;
    this.#unfound += spawns - this.#spawns;
    this.#spawns = spawns;
    const isExpected = this.#unfound > 0 && now - this.#spawnedAt <= SEARCH_MS;
    if (spawns > 0 && !isExpected && now - this.#searchedAt < SEARCH_MS) return false;
    this.#searchedAt = now;
    return true;
  }

  #sweep(snapshot: StatsSnapshot, search: boolean): void {
    // These totals are read before the threads' own counters, so they pass their sum only by what it misses.
    const coarseCpu = snapshot.hasSpawned && search ? snapshot.reapedCpu + this.#findThreads() : 0;
    const totalCpu = Math.max(coarseCpu, snapshot.sampledCpu);
    this.#first.schedstat?.read(this.#first);
    const alive = new Set<number>();
    for (const [tid, thread] of this.#others) if (thread.schedstat?.read(thread)) alive.add(tid);
    // A thread is in the stats before it is gone, so this must follow the reads that found it gone.
    if (snapshot.hasSpawned) this.#takeRetired(alive);

    const sum = { ...this.#ended };
    for (const [tid, thread] of this.#others) {
      sum.cpu += thread.cpu;
      sum.waited += thread.waited;
      if (!alive.has(tid)) this.#bury(tid, thread);
    }
    this.#unseenCpu = Math.max(this.#unseenCpu, totalCpu - sum.cpu - this.#first.cpu);
    this.#rest = { cpu: sum.cpu + this.#unseenCpu + snapshot.servingCpu, waited: sum.waited + snapshot.keeperWaited };
  }

  /** Returns the coarse processor time of the processes. */
  #findThreads(): number {
    let cpu = 0;
    for (const folder of this.processFolders()) {
      cpu += readStat(folder)?.cpu ?? 0;
      for (const tid of listProcFolder(`${folder}/task`)) {
        this.#thread(Number(tid)).schedstat ??= new Schedstat(`${folder}/task/${tid}`);
      }
    }
    return cpu;
  }

  #takeRetired(alive: Set<number>): void {
    this.#stats.takeRetired((tid, times) => {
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
    thread.schedstat?.close();
    this.#others.delete(tid);
  }
}
