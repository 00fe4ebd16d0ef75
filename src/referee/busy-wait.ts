const MOST_MS: number = 0.1;
/** After a wait in vain, this many answers are left to the event loop, so that a slow program costs next to nothing. */
const SKIPPED_AFTER_MISS: number = 16;
/** A loop of calls that never waits would keep timers, signals and a server's requests from their turn. */
const MOST_IN_A_ROW: number = 64;

/** Polls briefly for an answer. A quick referee answers in less time than it takes Sky to fall asleep and wake again. */
export class BusyWait {
  #toSkip: number = 0;
  #waits: number = 0;

  /** `poll` says whether the answer has come. */
  wait(poll: () => boolean): void {
    if (this.#toSkip-- > 0 || ++this.#waits % MOST_IN_A_ROW === 0) return;
    const end = performance.now() + MOST_MS;
    while (performance.now() < end) if (poll()) return;
    this.#toSkip = SKIPPED_AFTER_MISS;
  }
}
