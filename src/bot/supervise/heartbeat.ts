/** What is known at one beat. Input that had come by `now` has been read before a watcher hears of it. */
export interface Beat {
  now: number;
  /** `stalled(now)` at that moment. */
  stalled: number;
}

export interface Watcher {
  onBeat(beat: Beat): void;
}

const BEAT_MS: number = 5;
/** A timer is always a little late. */
const SLACK_MS: number = 2;

const watchers: Set<Watcher> = new Set();
let timer: NodeJS.Timeout | undefined;
let lastBeat: number = 0;
let pastStalls: number = 0;

/** Milliseconds so far for which Sky itself was busy or had no core, and so could not have heard an answer. */
export function stalled(now: number): number {
  return pastStalls + Math.max(0, now - lastBeat - BEAT_MS - SLACK_MS);
}

/** Does work of Sky's own while calls may be open. All its milliseconds, which it gives, count as a stall. */
export function stallFor(work: () => void): number {
  const began = performance.now();
  const before = stalled(began);
  work();
  const now = performance.now();
  pastStalls += now - began - (stalled(now) - before);
  return now - began;
}

function beat(): void {
  const now = performance.now();
  pastStalls = stalled(now);
  lastBeat = now;
  const known: Beat = { now, stalled: pastStalls };
  // Node polls for input between its timers and its immediates.
  setImmediate(() => {
    for (const watcher of watchers) watcher.onBeat(known);
  });
}

/** One timer serves every deadline in the process, so that a call costs none of its own. */
export function watch(watcher: Watcher): void {
  if (watchers.size === 0) {
    lastBeat = performance.now();
    timer = setInterval(beat, BEAT_MS);
  }
  watchers.add(watcher);
}

export function unwatch(watcher: Watcher): void {
  if (watchers.delete(watcher) && watchers.size === 0) clearInterval(timer);
}
