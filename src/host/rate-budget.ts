/** A token bucket that may go into debt, so that work is paid for once its size is known. */
export class RateBudget {
  readonly #perMs: number;
  readonly #burst: number;
  readonly #now: () => number;
  #balance: number;
  #counted: number;

  /** `burst` is the bucket's capacity. `now` returns the time in milliseconds. */
  constructor(perSecond: number, burst: number = perSecond, now: () => number = () => performance.now()) {
    this.#perMs = perSecond / 1000;
    this.#burst = burst;
    this.#now = now;
    this.#balance = burst;
    this.#counted = now();
  }

  /** Pays for some work, and returns the milliseconds to wait before doing more: 0 while within the budget. */
  spend(cost: number = 1): number {
    const now = this.#now();
    this.#balance = Math.min(this.#burst, this.#balance + (now - this.#counted) * this.#perMs) - cost;
    this.#counted = now;
    return this.#balance >= 0 ? 0 : Math.ceil(-this.#balance / this.#perMs);
  }
}
