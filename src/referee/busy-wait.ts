const MOST_MS: number = 0.1;
/** After a wait in vain, this many answers are left to the event loop, so that a slow program costs next to nothing. */
const SKIPPED_AFTER_MISS: number = 16;

/** Polls briefly for an answer. A quick referee answers in less time than it takes Sky to fall asleep and wake again. */
export class BusyWait {
  #toSkip: number = 0;

  /** `poll` says whether the answer has come. */
  wait(poll: () => boolean): void {
    if (this.#toSkip-- > 0) return;
    const end = performance.now() + MOST_MS;
    while (performance.now() < end) if (poll()) return;
    this.#toSkip = SKIPPED_AFTER_MISS;
  }
}
