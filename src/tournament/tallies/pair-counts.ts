import type { Meetings } from "../../ratings/pool.ts";

/** Losses, draws and wins, then the five outcomes of a pair of matches. */
const COUNTERS: number = 8;

/** The head-to-head results of each pair of bots. Its size depends on the bots, not on the matches. */
export class PairCounts {
  /** From the side of the bot with the lower number. */
  readonly #counts: Uint32Array;
  #met: number = 0;

  constructor(bots: number) {
    this.#counts = new Uint32Array((COUNTERS * bots * (bots - 1)) / 2);
  }

  /** `halfPoints` is what `a` took: 0 to 2 from a match, 0 to 4 from a pair. */
  addMatch(a: number, b: number, halfPoints: number): void {
    const start = this.#start(a, b);
    if (this.#games(start) === 0) this.#met++;
    (this.#counts[start + (a < b ? halfPoints : 2 - halfPoints)] as number)++;
  }

  addPair(a: number, b: number, halfPoints: number): void {
    (this.#counts[this.#start(a, b) + 3 + (a < b ? halfPoints : 4 - halfPoints)] as number)++;
  }

  /** From the side of `a`. */
  record(a: number, b: number): { wins: number; draws: number; losses: number } {
    const [losses = 0, draws = 0, wins = 0] = this.#read(a, b, 0, 3);
    return { wins, draws, losses };
  }

  pentanomial(a: number, b: number): number[] {
    return this.#read(a, b, 3, COUNTERS);
  }

  /** `bots` are in rising order and include all that have played. The result numbers them by their place there. */
  meetings(bots: readonly number[]): Meetings {
    const size = this.#met;
    const meetings = { ends: new Uint32Array(2 * size), games: new Float64Array(size), points: new Float64Array(size) };
    let pair = 0;
    bots.forEach((high, second) => {
      for (let first = 0; first < second; first++) {
        const start = this.#start(bots[first] as number, high);
        const games = this.#games(start);
        if (games === 0) continue;
        meetings.ends[2 * pair] = first;
        meetings.ends[2 * pair + 1] = second;
        meetings.games[pair] = games;
        meetings.points[pair++] = (this.#counts[start + 1] as number) / 2 + (this.#counts[start + 2] as number);
      }
    });
    return meetings;
  }

  #start(a: number, b: number): number {
    const high = Math.max(a, b);
    return COUNTERS * ((high * (high - 1)) / 2 + Math.min(a, b));
  }

  #games(start: number): number {
    const counts = this.#counts;
    return (counts[start] as number) + (counts[start + 1] as number) + (counts[start + 2] as number);
  }

  #read(a: number, b: number, from: number, to: number): number[] {
    const start = this.#start(a, b);
    const counts = Array.from(this.#counts.subarray(start + from, start + to));
    return a < b ? counts : counts.reverse();
  }
}
