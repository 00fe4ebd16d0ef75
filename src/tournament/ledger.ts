import type { DisqualificationReason } from "../bot/supervise/status.ts";
import type { Seed } from "../game/random.ts";
import type { Skill } from "../ratings/skill.ts";
import { SequentialTest } from "../ratings/sprt.ts";
import { causeOf } from "../runner/runner.ts";
import { isComparison } from "./formats/comparison.ts";
import { compareSeats, type MatchResult, nobodyPlayed, outcomesOf, pointsOf, type SeatResult } from "./result.ts";
import { type Rules, scheduleSize } from "./rules.ts";
import { Schedule } from "./schedule.ts";
import { MatchWarnings } from "./tallies/match-warnings.ts";
import { PairCounts } from "./tallies/pair-counts.ts";
import { Repeats } from "./tallies/repeats.ts";
import { SeatCounts } from "./tallies/seat-counts.ts";
import { SeedSample } from "./tallies/seed-sample.ts";

const MAX_FAILURE_EXAMPLES: number = 10;

type SkillModel = typeof import("../ratings/skill.ts");

export interface Entrants {
  rules: Rules;
  bots: readonly { name: string }[];
  seed: Seed;
  openings?: object | undefined;
}

export interface BotRecord {
  wins: number;
  draws: number;
  losses: number;
  /** Those of its losses in which no bot played. */
  unplayed: number;
  /** Opponents beaten. */
  points: number;
  skill: Skill | undefined;
  faults?: {
    matches: number;
    invalid_moves: number;
    no_moves: number;
    disqualified: Partial<Record<DisqualificationReason, number>>;
    example: { result: MatchResult; seat: SeatResult };
  };
}

function addFault(record: BotRecord, result: MatchResult, seat: SeatResult): void {
  record.faults ??= { matches: 0, invalid_moves: 0, no_moves: 0, disqualified: {}, example: { result, seat } };
  const { faults } = record;
  faults.matches++;
  faults.invalid_moves += seat.invalid_moves ?? 0;
  faults.no_moves += seat.no_moves ?? 0;
  if (!seat.reason) return;
  faults.disqualified[seat.reason] = (faults.disqualified[seat.reason] ?? 0) + 1;
  if (!faults.example.seat.reason) faults.example = { result, seat };
}

/**
 * Everything that follows from the results so far. It takes them strictly in the order of the schedule, so the
 * process that plays a tournament, one that resumes it and one that only reads it all come to the same state. It
 * numbers the bots without those that were dropped, whereas fixtures and stored results go by their places in the plan.
 */
export class Ledger {
  readonly rules: Rules;
  readonly names: readonly string[];
  readonly schedule: Schedule;
  readonly bots: BotRecord[];
  readonly pairs: PairCounts;
  readonly seats: SeatCounts;
  readonly seeds: SeedSample = new SeedSample();
  readonly repeats: Repeats = new Repeats();
  readonly test: SequentialTest | undefined;
  readonly warnings: MatchWarnings = new MatchWarnings();
  /** `lost` are those that failed because of a problem with the machine. */
  readonly failures: { count: number; lost: number; examples: MatchResult[] } = { count: 0, lost: 0, examples: [] };
  /** Matches in which no bot played. They count as a loss for each bot, but do not affect ratings. */
  unplayed: number = 0;
  /**
   * In a comparison: pairs in which both bots were disqualified and did equally badly. They are not counted as
   * evidence.
   */
  emptyPairs: number = 0;
  /** With two bots: the five outcomes of the pairs in which neither was disqualified, from the first one's side. */
  readonly cleanPairs: number[] = [0, 0, 0, 0, 0];
  /** Matches that were played again after the next round had been paired. */
  late: number = 0;
  readonly #entrants: Entrants;
  readonly #skills: SkillModel | undefined;
  /** By place in the plan. */
  readonly #numbers: Map<number, number>;
  #taken: number = 0;
  #leftOut: number = 0;
  /** The last match, if it was rated. */
  #previous: MatchResult | undefined;

  static async create(entrants: Entrants): Promise<Ledger> {
    return new Ledger(entrants, entrants.rules.seats > 2 ? await import("../ratings/skill.ts") : undefined);
  }

  private constructor(entrants: Entrants, skills: SkillModel | undefined) {
    const { rules, bots, seed } = entrants;
    this.#entrants = entrants;
    const playing = [...bots.entries()].filter(([place]) => !rules.dropped?.includes(place));
    const names = playing.map(([, { name }]) => name);
    this.#numbers = new Map(playing.map(([place], bot) => [place, bot]));
    this.rules = rules;
    this.names = names;
    this.schedule = new Schedule(rules, bots.length, seed);
    this.bots = names.map(() => ({ wins: 0, draws: 0, losses: 0, unplayed: 0, points: 0, skill: skills?.newSkill() }));
    this.pairs = new PairCounts(names.length);
    this.seats = new SeatCounts(rules.seats);
    this.test = rules.sprt && new SequentialTest(rules.sprt);
    this.#skills = skills;
    this.#passLeftOut();
  }

  /** A ledger of the same tournament, perhaps extended, that has taken nothing yet. */
  blank(entrants: Entrants = this.#entrants): Ledger {
    return new Ledger(entrants, this.#skills);
  }

  /** The number of the last match that it has taken, or passed because it is left out. */
  get taken(): number {
    return this.#taken;
  }

  /** How many matches it has taken, failed ones too. */
  get done(): number {
    return this.#taken - this.#leftOut;
  }

  get scheduled(): number {
    return this.schedule.complete
      ? this.done
      : scheduleSize(this.rules, this.names.length) + this.schedule.extraMatches;
  }

  get complete(): boolean {
    return this.schedule.complete || Boolean(this.test?.verdict);
  }

  nameOf(bot: number): string {
    return this.names[bot] as string;
  }

  /** `result` must be that of match `taken + 1`. */
  take(result: MatchResult): void {
    this.schedule.record(result);
    this.#count(
      this.rules.dropped ? { ...result, bots: result.bots.map((place) => this.#numbers.get(place) as number) } : result,
    );
    this.#passLeftOut();
  }

  #passLeftOut(): void {
    for (; this.schedule.isLeftOut(this.#taken + 1); this.#leftOut++) this.schedule.pass(++this.#taken);
  }

  #count(result: MatchResult): void {
    const previous = this.#previous;
    [this.#taken, this.#previous] = [result.match, undefined];
    if (result.error !== null) {
      if (this.failures.count++ < MAX_FAILURE_EXAMPLES) this.failures.examples.push(result);
      if (causeOf(result.error) === "machine") this.failures.lost++;
      return;
    }
    const records = result.bots.map((bot) => this.bots[bot] as BotRecord);
    for (const [index, seat] of result.seats.entries()) {
      if (seat.why !== undefined) addFault(records[index] as BotRecord, result, seat);
    }
    this.warnings.add(result);
    if (result.late) this.late++;
    const isAlone = result.seats.length === 1;
    if (!isAlone && nobodyPlayed(result.seats, result.turns)) {
      this.unplayed++;
      for (const record of records) [record.losses, record.unplayed] = [record.losses + 1, record.unplayed + 1];
      return;
    }
    if (!isAlone) this.#rate(result, records);
    this.repeats.add(result);
    // All pairings share an opening, so its matches are correlated, like those of one seed.
    const seed = this.#entrants.openings ? String(this.schedule.openingOf(result.match)) : result.seed;
    for (const tally of isAlone ? [] : [this.seats, this.seeds]) {
      tally.add(seed === result.seed ? result : { ...result, seed });
    }
    if (result.match % 2 === 0 && previous) {
      if (isComparison(this.rules)) this.#compare(previous, result);
      else if (this.rules.seats === 2) this.#countPair(previous, result);
    }
    this.#previous = result;
  }

  #rate(result: MatchResult, records: readonly BotRecord[]): void {
    const ranks = result.seats.map(({ rank }) => rank);
    const [points, outcomes] = [pointsOf(result), outcomesOf(result)];
    const skills = this.#skills?.rateMatch(
      records.map(({ skill }) => skill as Skill),
      ranks,
    );
    records.forEach((record, index) => {
      record[outcomes[index] ?? "losses"]++;
      record.points += points[index] as number;
      record.skill = skills?.[index];
      for (let other = 0; other < index; other++) {
        const halfPoints = 1 + Math.sign((ranks[other] as number) - (ranks[index] as number));
        this.pairs.addMatch(result.bots[index] as number, result.bots[other] as number, halfPoints);
      }
    });
  }

  /** The first bot's match, and the same with the second bot in its seat. Whoever did better takes the whole pair. */
  #compare(first: MatchResult, second: MatchResult): void {
    const seat = first.bots.indexOf(0);
    const lead = compareSeats(first, second, seat);
    const disqualified = [first, second].filter(({ seats }) => seats[seat]?.reason).length;
    if (lead === 0 && disqualified === 2) {
      this.emptyPairs++;
      return;
    }
    const halfPoints = 2 + 2 * lead;
    this.pairs.addPair(0, 1, halfPoints);
    this.test?.add(halfPoints);
    if (disqualified === 0) (this.cleanPairs[halfPoints] as number)++;
    if (this.rules.seats > 1) return;
    // A bot that plays alone has no other result to be rated by.
    const seats = [-lead, lead].map((deficit) => ({ rank: deficit > 0 ? 2 : 1, score: 0 }));
    this.#rate({ ...first, bots: [0, 1], seats }, this.bots);
  }

  /** The two matches of one seed, with the seats swapped. */
  #countPair(first: MatchResult, second: MatchResult): void {
    const [a, b] = first.bots as [number, number];
    const halfPoints = 2 * ((pointsOf(first)[0] as number) + (pointsOf(second)[1] as number));
    this.pairs.addPair(a, b, halfPoints);
    const ofFirstBot = a === 0 ? halfPoints : 4 - halfPoints;
    this.test?.add(ofFirstBot);
    if (![...first.seats, ...second.seats].some(({ reason }) => reason)) (this.cleanPairs[ofFirstBot] as number)++;
  }
}
