import type { DisqualificationReason } from "../bot/supervise/status.ts";
import type { Seed } from "../game/random.ts";
import type { Skill } from "../ratings/skill.ts";
import { SequentialTest } from "../ratings/sprt.ts";
import { causeOf } from "../runner/runner.ts";
import { MatchWarnings } from "./match-warnings.ts";
import { PairCounts } from "./pair-counts.ts";
import { Repeats } from "./repeats.ts";
import { type MatchResult, pointsOf, type SeatResult } from "./result.ts";
import { type Rules, scheduleSize } from "./rules.ts";
import { Schedule } from "./schedule.ts";

const MAX_FAILURE_EXAMPLES: number = 10;

type SkillModel = typeof import("../ratings/skill.ts");

export interface Entrants {
  rules: Rules;
  bots: readonly { name: string }[];
  seed: Seed;
}

export interface BotRecord {
  wins: number;
  draws: number;
  losses: number;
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
 * All that follows from the results so far. It takes them strictly in the order of the schedule, so the process that
 * plays a tournament, one that resumes it and one that only reads it all come to the same state.
 */
export class Ledger {
  readonly rules: Rules;
  readonly names: readonly string[];
  readonly schedule: Schedule;
  readonly bots: BotRecord[];
  readonly pairs: PairCounts;
  readonly repeats: Repeats = new Repeats();
  readonly test: SequentialTest | undefined;
  readonly warnings: MatchWarnings = new MatchWarnings();
  /** `lost` are those that the machine lost. */
  readonly failures: { count: number; lost: number; examples: MatchResult[] } = { count: 0, lost: 0, examples: [] };
  /** Matches that were played again after the next round had been paired. */
  late: number = 0;
  readonly #entrants: Entrants;
  readonly #skills: SkillModel | undefined;
  #previous: MatchResult | undefined;

  static async create(entrants: Entrants): Promise<Ledger> {
    return new Ledger(entrants, entrants.rules.seats > 2 ? await import("../ratings/skill.ts") : undefined);
  }

  private constructor(entrants: Entrants, skills: SkillModel | undefined) {
    const { rules, bots, seed } = entrants;
    this.#entrants = entrants;
    const names = bots.map(({ name }) => name);
    this.rules = rules;
    this.names = names;
    this.schedule = new Schedule(rules, names.length, seed);
    this.bots = names.map(() => ({ wins: 0, draws: 0, losses: 0, points: 0, skill: skills?.newSkill() }));
    this.pairs = new PairCounts(names.length);
    this.test = rules.sprt && new SequentialTest(rules.sprt);
    this.#skills = skills;
  }

  /** A ledger of the same tournament that has taken nothing yet. */
  blank(): Ledger {
    return new Ledger(this.#entrants, this.#skills);
  }

  /** How many matches it has taken, failed ones too. */
  get taken(): number {
    return this.#previous?.match ?? 0;
  }

  get scheduled(): number {
    return this.schedule.complete ? this.taken : scheduleSize(this.rules, this.names.length);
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
    if (result.error === null) {
      this.#count(result);
      this.repeats.add(result);
      this.warnings.add(result);
      if (result.late) this.late++;
      if (this.rules.seats === 2 && result.match % 2 === 0 && this.#previous?.error === null) {
        this.#countPair(this.#previous, result);
      }
    } else {
      if (this.failures.count++ < MAX_FAILURE_EXAMPLES) this.failures.examples.push(result);
      if (causeOf(result.error) === "machine") this.failures.lost++;
    }
    this.#previous = result;
  }

  #count(result: MatchResult): void {
    const records = result.bots.map((bot) => this.bots[bot] as BotRecord);
    const ranks = result.seats.map(({ rank }) => rank);
    const best = Math.min(...ranks);
    const shared = ranks.indexOf(best) !== ranks.lastIndexOf(best);
    const points = pointsOf(result);
    const skills = this.#skills?.rateMatch(
      records.map(({ skill }) => skill as Skill),
      ranks,
    );
    result.seats.forEach((seat, index) => {
      const record = records[index] as BotRecord;
      record[seat.rank !== best ? "losses" : shared ? "draws" : "wins"]++;
      record.points += points[index] as number;
      record.skill = skills?.[index];
      if (seat.why !== undefined) addFault(record, result, seat);
      for (let other = 0; other < index; other++) {
        const halfPoints = 1 + Math.sign((ranks[other] as number) - seat.rank);
        this.pairs.addMatch(result.bots[index] as number, result.bots[other] as number, halfPoints);
      }
    });
  }

  /** The two matches of one seed, with the seats swapped. */
  #countPair(first: MatchResult, second: MatchResult): void {
    const [a, b] = first.bots as [number, number];
    const halfPoints = 2 * ((pointsOf(first)[0] as number) + (pointsOf(second)[1] as number));
    this.pairs.addPair(a, b, halfPoints);
    this.test?.add(a === 0 ? halfPoints : 4 - halfPoints);
  }
}
