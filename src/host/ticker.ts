export interface Ticker {
  /** Changes the pace at once. The share of a tick that has passed still counts. */
  setSeconds(seconds: number): void;
  stop(): void;
}

/** Late ticks are caught up for at most this long before waiting input gets its turn. */
const CATCH_UP_MS: number = 4;

/** Calls `tick` on a fixed schedule counted from now, so that lateness never adds up to drift. */
export function startTicker(seconds: number, tick: () => void): Ticker {
  let interval = seconds * 1000;
  let due = performance.now() + interval;
  let stopped = false;
  let timer: NodeJS.Timeout | undefined;

  function run(): void {
    const began = performance.now();
    for (let now = began; !stopped && now >= due && now - began < CATCH_UP_MS; now = performance.now()) {
      due += interval;
      tick();
    }
    schedule();
  }
  function schedule(): void {
    clearTimeout(timer);
    if (stopped) return;
    const wait = due - performance.now();
    if (wait > 0) timer = setTimeout(run, Math.ceil(wait));
    else setImmediate(run);
  }

  schedule();
  return {
    setSeconds(next: number): void {
      const now = performance.now();
      due = now + ((due - now) * next * 1000) / interval;
      interval = next * 1000;
      schedule();
    },
    stop(): void {
      stopped = true;
      clearTimeout(timer);
    },
  };
}
