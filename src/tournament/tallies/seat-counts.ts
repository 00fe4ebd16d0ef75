import { cautiousVariance, Z_95 } from "../../ratings/elo.ts";
import type { SeatStanding } from "../report-types.ts";
import { type MatchResult, outcomesOf, pointsOf } from "../result.ts";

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
  /** Of the seed that is being played. */
  open: { matches: number; score: number };
  closed: Spread;
}

function withOpenSeed({ open: { matches, score }, closed }: SeatCount): Spread {
  return {
    seeds: closed.seeds + Number(matches > 0),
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
  #seed: string | undefined;
  #matches: number = 0;

  constructor(seats: number) {
    this.#seats = Array.from({ length: seats }, () => ({
      outcomes: { wins: 0, draws: 0, losses: 0 },
      score: 0,
      open: { matches: 0, score: 0 },
      closed: { seeds: 0, matchesSquared: 0, product: 0, scoreSquared: 0 },
    }));
  }

  /** The matches of one seed must come together. */
  add(result: MatchResult): void {
    const [points, outcomes] = [pointsOf(result), outcomesOf(result)];
    for (const [index, seat] of this.#seats.entries()) {
      if (result.seed !== this.#seed) [seat.closed, seat.open] = [withOpenSeed(seat), { matches: 0, score: 0 }];
      const score = (points[index] ?? 0) / (this.#seats.length - 1);
      seat.outcomes[outcomes[index] ?? "losses"]++;
      seat.score += score;
      seat.open.score += score;
      seat.open.matches++;
    }
    this.#seed = result.seed;
    this.#matches++;
  }

  standings(): SeatStanding[] {
    const matches = this.#matches;
    return this.#seats.map((count, seat) => {
      const row = { seat, matches, ...count.outcomes, score: null, score_error: null };
      if (matches === 0) return row;
      const score = count.score / matches;
      const { seeds, matchesSquared, product, scoreSquared } = withOpenSeed(count);
      const squares = Math.max(0, scoreSquared - 2 * score * product + score ** 2 * matchesSquared);
      const variance = cautiousVariance((seeds * squares) / matches ** 2, seeds);
      return { ...row, score, score_error: seeds > 1 ? Z_95 * Math.sqrt(variance / seeds) : null };
    });
  }
}
