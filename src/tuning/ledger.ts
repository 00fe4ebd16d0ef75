import type { Seed } from "../game/random.ts";
import type { MatchResult, SeatResult } from "../tournament/result.ts";
import { MatchWarnings } from "../tournament/tallies/match-warnings.ts";
import { bothSidesFailed, type Pair, resultOf } from "./pairs.ts";
import type { TuneRules } from "./rules.ts";
import { Trajectory } from "./trajectory.ts";

export interface FaultExample {
  result: MatchResult;
  seat: SeatResult;
  /** The tuned values that this seat had. */
  params: Record<string, number>;
}

/**
 * Everything that follows from a tuning run's results. They may arrive in any order, and are applied in the order of
 * the pairs.
 */
export class TuneLedger {
  readonly trajectory: Trajectory;
  readonly warnings: MatchWarnings = new MatchWarnings();
  /** Counted in matches. */
  readonly faults: { matches: number; disqualified: number; example?: FaultExample } = { matches: 0, disqualified: 0 };
  /** Matches that the game failed to finish. Their pairs do not affect the values. */
  readonly failures: { count: number; example?: MatchResult } = { count: 0 };
  /** Pairs in which a match failed, or both sides were disqualified. */
  spoiled: number = 0;
  /** Pairs whose two matches were exactly the same game, although the sides had changed places. */
  identical: number = 0;
  readonly #rules: TuneRules;
  readonly #ahead: Map<number, MatchResult> = new Map();

  constructor(rules: TuneRules, seed: Seed) {
    this.#rules = rules;
    this.trajectory = new Trajectory(rules, seed);
  }

  /** The matches that count so far. */
  get matches(): number {
    return 2 * this.trajectory.taken;
  }

  get complete(): boolean {
    return this.trajectory.taken === this.#rules.pairs;
  }

  has(match: number): boolean {
    return match <= this.matches || this.#ahead.has(match);
  }

  add(result: MatchResult): void {
    if (this.has(result.match)) return;
    this.#ahead.set(result.match, result);
    while (!this.complete) {
      const [first, second] = [this.#ahead.get(this.matches + 1), this.#ahead.get(this.matches + 2)];
      if (!first || !second) return;
      this.#ahead.delete(first.match);
      this.#ahead.delete(second.match);
      this.#take([first, second]);
    }
  }

  #take(pair: Pair): void {
    for (const result of pair) this.#count(result);
    const isWhole = pair.every(({ error }) => error === null);
    if (!isWhole || bothSidesFailed(pair)) this.spoiled++;
    else if (pair[0].fingerprint === pair[1].fingerprint) this.identical++;
    this.trajectory.take(isWhole ? resultOf(pair) : 0);
  }

  #count(result: MatchResult): void {
    this.warnings.add(result);
    if (result.error !== null && this.failures.count++ === 0) this.failures.example = result;
    const { faults } = this;
    const seat = result.seats.find(({ reason }) => reason) ?? result.seats.find(({ why }) => why !== undefined);
    if (!seat) return;
    faults.matches++;
    if (seat.reason) faults.disqualified++;
    if (faults.example && (faults.example.seat.reason || !seat.reason)) return;
    const side = result.bots[result.seats.indexOf(seat)] as number;
    faults.example = { result, seat, params: this.trajectory.sides(this.trajectory.taken + 1)[side] ?? {} };
  }
}
