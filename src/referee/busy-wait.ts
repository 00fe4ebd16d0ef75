const MOST_MS: number = 0.1;
/** After a wait in vain, Sky does not stay awake for this many answers, so that a slow program costs next to nothing. */
const SKIPPED_AFTER_MISS: number = 16;

/** Keeps the event loop turning briefly. A quick referee answers sooner than Sky could fall asleep and wake again. */
export class BusyWait {
  #toSkip: number = 0;
  /** 0 while no wait is on. */
  #until: number = 0;
  #isTurning: boolean = false;

  start(): void {
    if (this.#toSkip-- > 0) return;
    this.#until = performance.now() + MOST_MS;
    if (!this.#isTurning) setImmediate(this.#turn);
    this.#isTurning = true;
  }

  stop(): void {
    this.#until = 0;
  }

  readonly #turn = (): void => {
    this.#isTurning = performance.now() < this.#until;
    if (this.#isTurning) setImmediate(this.#turn);
    else if (this.#until > 0) this.#toSkip = SKIPPED_AFTER_MISS;
  };
}
