import { formatSeconds } from "../../base/text.ts";
import { Refusal } from "../refusal.ts";

const WINDOW_MS: number = 60_000;

/** A session's rules run in the server, on a board as large as its creator likes. This bounds what one user takes. */
export class TimeAllowance {
  readonly #seconds: number;
  readonly #spent: Map<number, number> = new Map();
  #since: number = performance.now();

  /** Seconds of processor time for each user in a minute. */
  constructor(seconds: number) {
    this.#seconds = seconds;
  }

  /** Charges what `work` does before it returns. */
  spend<Result>(user: number, work: () => Result): Result {
    if (performance.now() - this.#since > WINDOW_MS) {
      this.#since = performance.now();
      this.#spent.clear();
    }
    const spent = this.#spent.get(user) ?? 0;
    if (spent >= this.#seconds) {
      const why = `Your games have used their ${formatSeconds(this.#seconds)} of processor time for this minute.`;
      throw new Refusal("too_many_requests", `${why} Wait, or choose a smaller board.`);
    }
    const before = process.cpuUsage();
    try {
      return work();
    } finally {
      const { user: own, system } = process.cpuUsage(before);
      this.#spent.set(user, spent + (own + system) / 1e6);
    }
  }
}
