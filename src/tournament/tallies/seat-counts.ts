import { cautiousVariance, Z_95 } from "../../ratings/elo.ts";
import type { SeatStanding } from "../report-types.ts";
import { type MatchResult, outcomesOf, pointsOf } from "../result.ts";

/**
 * A bot that is added to a gauntlet plays the earlier seeds again, so this many seeds stay open for more matches. The
 * limit keeps memory flat.
 */
const MAX_OPEN_SEEDS: number = 1000;

interface SeedTotal {
  matches: number;
  score: number;
}

/** Of a seed's `matches` and `score`: the three sums of products from which their spread follows. */
interface Spread {
  seeds: number;
  matchesSquared: number;
  product: number;
  scoreSquared: number;
}

interface SeatCount {
  outcomes: Record<"wins" | "draws" | "losses", number>;
  score: number;
  /** The first seeds, and the one that is being played. */
  open: Map<string, SeedTotal>;
  closed: Spread;
}

function withSeed(closed: Spread, { matches, score }: SeedTotal): Spread {
  return {
    seeds: closed.seeds + 1,
    matchesSquared: closed.matchesSquared + matches ** 2,
    product: closed.product + matches * score,
    scoreSquared: closed.scoreSquared + score ** 2,
  };
}

/**
 * How each seat has done, whichever bot played it. Its error is clustered by seed, since a seed's map may favour a
 * seat.
 */
export class SeatCounts {
  readonly #seats: SeatCount[];
  /** The last seed that was played for the first time. */
  #newest: string = "";
  #matches: number = 0;

  constructor(seats: number) {
    this.#seats = Array.from({ length: seats }, () => ({
      outcomes: { wins: 0, draws: 0, losses: 0 },
      score: 0,
      open: new Map(),
      closed: { seeds: 0, matchesSquared: 0, product: 0, scoreSquared: 0 },
    }));
  }

  add(result: MatchResult): void {
    const [points, outcomes] = [pointsOf(result), outcomesOf(result)];
    if (!this.#seats[0]?.open.has(result.seed)) this.#begin(result.seed);
    for (const [index, seat] of this.#seats.entries()) {
      const total = seat.open.get(result.seed) as SeedTotal;
      const score = (points[index] ?? 0) / (this.#seats.length - 1);
      seat.outcomes[outcomes[index] ?? "losses"]++;
      seat.score += score;
      total.score += score;
      total.matches++;
    }
    this.#matches++;
  }

  standings(): SeatStanding[] {
    const matches = this.#matches;
    return this.#seats.map((count, seat) => {
      const row = { seat, matches, ...count.outcomes, score: null, score_error: null };
      if (matches === 0) return row;
      const score = count.score / matches;
      const { seeds, matchesSquared, product, scoreSquared } = [...count.open.values()].reduce(withSeed, count.closed);
      const squares = Math.max(0, scoreSquared - 2 * score * product + score ** 2 * matchesSquared);
      const variance = cautiousVariance((seeds * squares) / matches ** 2, seeds);
      return { ...row, score, score_error: seeds > 1 ? Z_95 * Math.sqrt(variance / seeds) : null };
    });
  }

  #begin(seed: string): void {
    for (const seat of this.#seats) {
      if (seat.open.size > MAX_OPEN_SEEDS) {
        seat.closed = withSeed(seat.closed, seat.open.get(this.#newest) as SeedTotal);
        seat.open.delete(this.#newest);
      }
      seat.open.set(seed, { matches: 0, score: 0 });
    }
    this.#newest = seed;
  }
}
