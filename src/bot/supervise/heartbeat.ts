import type { ThreadTimes } from "../../sandbox/usage/keeper-stats.ts";
import { Schedstat } from "../../sandbox/usage/proc-files.ts";

/** What is known at one beat of the timer. Input that had arrived by `now` has been read before a watcher is called. */
export interface Beat {
  now: number;
  /** `stalled(now)` at that moment. */
  stalled: number;
  /** Milliseconds of the latest stall in which Sky neither ran nor waited for a core, as when a container is paused. */
  paused: number;
}

export interface Watcher {
  onBeat(beat: Beat): void;
}

export const BEAT_MS: number = 5;
/** A timer is always a little late. */
const SLACK_MS: number = 2;
/** The counter of a thread that is running lags by up to one tick of the kernel's. */
const TICK_MS: number = 10;
/** Shorter work is not worth a look at the counters. */
const NOTICEABLE_MS: number = 1;

const watchers: Set<Watcher> = new Set();
const ownCounters: Schedstat = new Schedstat("/proc/thread-self");
const ownTimes: ThreadTimes = { cpu: 0, waited: 0 };
let timer: NodeJS.Timeout | undefined;
let lastBeat: number = 0;
let pastStalls: number = 0;
/** Milliseconds since the last beat in which Sky ran or waited for a core, as far as they have been read. */
let awake: number = 0;

/** Milliseconds for which Sky's own thread has run, and has waited for a core, since this was last called. */
function readOwnTimes(): ThreadTimes {
  const { cpu, waited } = ownTimes;
  ownCounters.read(ownTimes);
  const since = { cpu: (ownTimes.cpu - cpu) / 1e6, waited: (ownTimes.waited - waited) / 1e6 };
  awake += since.cpu + since.waited;
  return since;
}

/** Milliseconds so far for which Sky itself was busy, paused or had no core, and so could not have heard an answer. */
export function stalled(now: number): number {
  return pastStalls + Math.max(0, now - lastBeat - BEAT_MS - SLACK_MS);
}

/**
 * Does work of Sky's own while calls may be open. The milliseconds that it takes count as a stall, and are returned.
 */
export function stallFor(work: () => void): number {
  const began = performance.now();
  const before = stalled(began);
  work();
  const now = performance.now();
  pastStalls += now - began - (stalled(now) - before);
  return now - began;
}

/** Milliseconds that Sky has spent working since `began`, without those in which the machine held it up. */
export function workedSince(began: number): number {
  const elapsed = performance.now() - began;
  if (elapsed < NOTICEABLE_MS || watchers.size === 0) return elapsed;
  const { cpu, waited } = readOwnTimes();
  return Math.max(0, Math.min(elapsed - waited, cpu + TICK_MS));
}

function beat(): void {
  const now = performance.now();
  readOwnTimes();
  const paused = Math.max(0, now - lastBeat - BEAT_MS - SLACK_MS - awake);
  pastStalls = stalled(now);
  lastBeat = now;
  awake = 0;
  const known: Beat = { now, stalled: pastStalls, paused };
  // Node polls for input between its timers and its immediates.
  setImmediate(() => {
    for (const watcher of watchers) watcher.onBeat(known);
  });
}

/** One timer serves every deadline in the process, so that a call costs none of its own. */
export function watch(watcher: Watcher): void {
  if (watchers.size === 0) {
    readOwnTimes();
    awake = 0;
    lastBeat = performance.now();
    timer = setInterval(beat, BEAT_MS);
  }
  watchers.add(watcher);
}

export function unwatch(watcher: Watcher): void {
  if (watchers.delete(watcher) && watchers.size === 0) clearInterval(timer);
}
