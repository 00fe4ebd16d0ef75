export interface Ticker {
  /** Changes the pace at once. The share of a tick that has passed still counts. */
  setSeconds(seconds: number): void;
  /** Makes the next tick happen after this delay, and restarts the schedule from then. */
  postpone(seconds: number): void;
  stop(): void;
}

/** Late ticks are caught up for at most this long before waiting input gets its turn. */
const CATCH_UP_MS: number = 4;

/**
 * Calls `tick` on a fixed schedule counted from now, so that lateness never adds up to drift. Lateness beyond
 * `maxLateSeconds` moves the schedule instead of being caught up.
 */
export function startTicker(seconds: number, tick: () => void, maxLateSeconds: number = Infinity): Ticker {
  let interval = seconds * 1000;
  let due = performance.now() + interval;
  let stopped = false;
  let timer: NodeJS.Timeout | undefined;
  let catchingUp = false;

  function run(): void {
    const began = performance.now();
    catchingUp = false;
    due = Math.max(due, began - maxLateSeconds * 1000);
    for (let now = began; !stopped && now >= due && now - began < CATCH_UP_MS; now = performance.now()) {
      due += interval;
      tick();
    }
    schedule();
  }
  function schedule(): void {
    clearTimeout(timer);
    if (stopped || catchingUp) return;
    const wait = due - performance.now();
    catchingUp = wait <= 0;
    if (catchingUp) setImmediate(run);
    else timer = setTimeout(run, Math.ceil(wait));
  }

  schedule();
  return {
    setSeconds(next: number): void {
      const now = performance.now();
      due = now + ((due - now) * next * 1000) / interval;
      interval = next * 1000;
      schedule();
    },
    postpone(wait: number): void {
      due = performance.now() + wait * 1000;
      schedule();
    },
    stop(): void {
      stopped = true;
      clearTimeout(timer);
    },
  };
}
