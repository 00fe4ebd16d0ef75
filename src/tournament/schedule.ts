import { InputError } from "../base/errors.ts";
import { createRandom, deriveSeed, type Seed } from "../game/random.ts";
import { createComparison, isComparison } from "./formats/comparison.ts";
import type { Format, Layout, Round, TableTotals } from "./formats/format.ts";
import { Knockout, MAX_EXTRA_PAIRS } from "./formats/knockout.ts";
import { createLeague } from "./formats/league.ts";
import { Swiss } from "./formats/swiss.ts";
import { type Fixture, type MatchResult, nobodyPlayed, pointsOf } from "./result.ts";
import type { Rules } from "./rules.ts";

function createFormat(rules: Rules, bots: number, seed: Seed): Format {
  const { format, games, seats, rounds = 1, revision, stages = [] } = rules;
  if (isComparison(rules)) return createComparison(bots, seats, games, seed);
  if (format === "swiss") return new Swiss(bots, seats, rounds, seed, revision !== undefined);
  if (format === "round-robin" || format === "gauntlet") {
    // In a gauntlet, the opponents are compared through the first bot, so they all meet it on the same seeds.
    return createLeague(format, seats, [...stages, { bots, games }], format === "gauntlet" && revision !== undefined);
  }
  return new Knockout(bots, format === "double-knockout", revision === undefined ? 0 : MAX_EXTRA_PAIRS);
}

/**
 * Numbers the matches. A round gives each table one seed in every rotation of its seats, and only then the next seed,
 * so a tournament that is half played is still balanced.
 */
export class Schedule {
  readonly format: Format;
  /** Matches that drawn knockout pairings have added so far. */
  extraMatches: number = 0;
  readonly #rules: Rules;
  readonly #seed: Seed;
  #round: Round | undefined;
  #roundNumber: number = 0;
  #first: number = 1;
  #last: number = 0;
  #totals: TableTotals[] = [];
  /** For each round so far: its first match, and the seeds that a table has had before it. */
  readonly #starts: { first: number; tables: number; seeds: number; layout: Layout | undefined }[] = [];

  constructor(rules: Rules, bots: number, seed: Seed) {
    this.#rules = rules;
    this.#seed = seed;
    this.format = createFormat(rules, bots, seed);
    this.#advance();
  }

  get complete(): boolean {
    return this.#round === undefined;
  }

  /** The last match that can be played before more results are in. */
  get lastKnown(): number {
    return this.#last;
  }

  /** Returns nothing for a match past the current round. */
  fixture(match: number): Fixture | undefined {
    if (!this.#round || match > this.#last) return undefined;
    const { seats } = this.#rules;
    const rotation = (match - this.#first) % seats;
    const placed = this.#round.layout?.at(match - this.#first);
    const seed = deriveSeed(this.#seed, "match", placed ? this.#first + placed.seedOf : match - rotation);
    let table = placed?.table ?? this.#round.table(this.#tableOf(match, this.#round));
    if (placed?.isSeated) return { match, round: this.#roundNumber, seed, bots: table };
    // A rotation keeps the same neighbours, so each seed gets its own seating order.
    if (seats > 2) table = createRandom(deriveSeed(seed, "seats")).shuffle(table);
    return { match, round: this.#roundNumber, seed, bots: [...table.slice(rotation), ...table.slice(0, rotation)] };
  }

  /**
   * The place of a match's opening in the order that all pairings share. A round continues where the last one ended.
   */
  openingOf(match: number): number {
    const start = this.#starts.findLast(({ first }) => first <= match);
    if (start?.layout) return start.layout.at(match - start.first).cycle;
    return start ? start.seeds + Math.floor((match - start.first) / (this.#rules.seats * start.tables)) : 0;
  }

  /** Whether a dropped bot plays in it. Such a match keeps its number, and is neither played nor counted. */
  isLeftOut(match: number): boolean {
    const { dropped } = this.#rules;
    if (!dropped || match > this.#last) return false;
    return this.#round?.layout?.at(match - this.#first).table.some((bot) => dropped.includes(bot)) ?? false;
  }

  /** In place of `record`, for a match that is left out. */
  pass(match: number): void {
    if (match === this.#last) this.#advance();
  }

  /** Takes every result, in order. */
  record(result: MatchResult): void {
    if (this.#round && this.format.adaptive) {
      const index = this.#tableOf(result.match, this.#round);
      const table = this.#round.table(index);
      const own = this.#totals[index] as TableTotals;
      const isForfeit = result.error === null && !result.late && nobodyPlayed(result.seats, result.turns);
      own.isForfeited = isForfeit && (own.isForfeited ?? true);
      if (result.late) own.late ??= this.#noTotals();
      const totals = (result.late && own.late) || own;
      pointsOf(result).forEach((points, seat) => {
        const place = table.indexOf(result.bots[seat] as number);
        if (place === -1)
          throw new InputError(`The stored result of match ${result.match} does not match its pairing.`);
        (totals.points[place] as number) += points;
        (totals.scores[place] as number) += result.seats[seat]?.score ?? 0;
      });
    }
    this.pass(result.match);
  }

  #tableOf(match: number, round: Round): number {
    return Math.floor((match - this.#first) / this.#rules.seats) % round.tables;
  }

  #noTotals(): TableTotals {
    const zeros = (): number[] => new Array<number>(this.#rules.seats).fill(0);
    return { points: zeros(), scores: zeros() };
  }

  #advance(): void {
    this.#round = this.format.nextRound(this.#totals);
    const tables = this.#round?.tables ?? 0;
    const matches =
      this.#round?.layout?.matches ?? tables * (this.#round?.isExtra ? this.#rules.seats : this.#rules.games);
    if (this.#round?.isExtra) this.extraMatches += matches;
    else this.#roundNumber++;
    this.#first = this.#last + 1;
    if (tables > 0)
      this.#starts.push({
        first: this.#first,
        tables,
        seeds: this.openingOf(this.#first),
        layout: this.#round?.layout,
      });
    this.#last += matches;
    if (this.format.adaptive) this.#totals = Array.from({ length: tables }, () => this.#noTotals());
  }
}
