import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { isLocked } from "../base/database.ts";
import { InputError } from "../base/errors.ts";
import { didYouMean, excerpt } from "../base/text.ts";
import { describeTournament, summarize } from "./describe.ts";
import { LOCK_FILE, matchFolder, PLAN_FILE, readPlan, type Tournament } from "./folder.ts";
import { withHints } from "./hints.ts";
import { Ledger } from "./ledger.ts";
import { openOpenings } from "./openings.ts";
import type {
  HeadToHead,
  MatchPage,
  MatchQuery,
  MatchRow,
  TournamentReport,
  TournamentSummary,
} from "./report-types.ts";
import type { MatchResult } from "./result.ts";
import { headToHead } from "./standings.ts";
import { ResultStore } from "./store.ts";

const DEFAULT_PAGE: number = 100;
const MAX_PAGE: number = 1000;

function clamp(value: number, most: number): number {
  return Math.min(most, Math.max(0, Math.floor(value) || 0));
}

/** Reads a tournament, finished or running, without changing it. Each call reads only the new results. */
export class TournamentReader {
  #tournament: Tournament;
  /** When its plan was written, as of the last read. */
  #planTime: number | undefined;
  #ledger: Ledger;
  #store: ResultStore | undefined;
  #report: TournamentReport | undefined;

  constructor(tournament: Tournament, ledger: Ledger) {
    this.#tournament = tournament;
    this.#ledger = ledger;
  }

  report(): TournamentReport {
    // Asked first, so that a tournament that ends meanwhile is not shown as interrupted.
    const lock = join(this.#tournament.folder, LOCK_FILE);
    const locked = existsSync(lock) && isLocked(lock);
    this.#catchUp();
    this.#report ??= describeTournament(this.#tournament, this.#ledger, false);
    return { ...this.#report, running: locked && !this.#ledger.complete };
  }

  /** In the order of the schedule. */
  matches({ bots = [], faults = false, offset = 0, limit = DEFAULT_PAGE }: MatchQuery = {}): MatchPage {
    this.#catchUp();
    const wanted = [...new Set(bots.map((name) => this.#placeInPlan(name)))];
    if (!this.#store || wanted.length > this.#ledger.rules.seats) return { total: 0, matches: [] };
    const filter = { through: this.#ledger.taken, bots: wanted, dropped: this.#ledger.rules.dropped, faults };
    const { total, page } = this.#store.search(filter, clamp(offset, this.#ledger.taken), clamp(limit, MAX_PAGE));
    return { total, matches: page.map((result) => this.#row(result)) };
  }

  /** All those in which each of `bots` played, without holding them in memory. */
  *eachMatch(bots: readonly string[]): Generator<MatchRow> {
    this.#catchUp();
    const wanted = bots.map((name) => this.#placeInPlan(name));
    for (const result of this.#store?.after(0) ?? []) {
      if (result.match > this.#ledger.taken) return;
      if (result.bots.some((bot) => this.#ledger.rules.dropped?.includes(bot))) continue;
      if (wanted.every((bot) => result.bots.includes(bot))) yield this.#row(result);
    }
  }

  /** By its number, even if one of its bots has been dropped since. */
  match(match: number): MatchRow | undefined {
    this.#catchUp();
    const result: MatchResult | undefined = this.#store?.after(match - 1).next().value;
    return result?.match === match && match <= this.#ledger.taken ? this.#row(result) : undefined;
  }

  /** The number of the last match such that it and all earlier matches are finished. */
  get lastMatch(): number {
    return this.#ledger.taken;
  }

  /** The options that a match was played with, which are those of its opening. */
  async optionsOf(match: number): Promise<unknown> {
    this.#catchUp();
    return (await openOpenings(this.#tournament))(this.#ledger.schedule.openingOf(match));
  }

  headToHead(first: string, second: string): HeadToHead {
    this.#catchUp();
    const [a, b] = [this.#find(first), this.#find(second)];
    if (a === b) throw new InputError(`${excerpt(first)} does not play against itself.`);
    return headToHead(this.#ledger, a, b);
  }

  close(): void {
    this.#store?.close();
    this.#store = undefined;
  }

  #find(name: string): number {
    const { names } = this.#ledger;
    if (names.includes(name)) return names.indexOf(name);
    throw new InputError(`No bot named "${excerpt(name)}" is in this tournament.${didYouMean(name, names)}`);
  }

  /** A bot that was dropped may have had the same name, and comes earlier. */
  #placeInPlan(name: string): number {
    const known = this.#ledger.nameOf(this.#find(name));
    return this.#tournament.bots.findLastIndex((bot) => bot.name === known);
  }

  /** A resume may have extended it. */
  #followPlan(): void {
    const { folder, rules } = this.#tournament;
    const time = statSync(join(folder, PLAN_FILE), { throwIfNoEntry: false })?.ctimeMs;
    if (time === this.#planTime) return;
    this.#tournament = readPlan(folder);
    this.#planTime = time;
    if (isDeepStrictEqual(this.#tournament.rules, rules)) return;
    this.#ledger = this.#ledger.blank(this.#tournament);
    this.#report = undefined;
  }

  #catchUp(): void {
    this.#followPlan();
    this.#store ??= ResultStore.read(this.#tournament.folder);
    const { failures, taken, rules } = this.#ledger;
    // A resume may have played a failed match again, and all that follows depends on it.
    if (failures.count > 0 && this.#store?.countFailures(taken, rules.dropped) !== failures.count) {
      this.#ledger = this.#ledger.blank();
      this.#report = undefined;
    }
    for (const result of this.#store?.after(this.#ledger.taken) ?? []) {
      if (result.match <= this.#ledger.taken) continue;
      if (this.#ledger.complete || result.match !== this.#ledger.taken + 1) return;
      this.#ledger.take(result);
      this.#report = undefined;
    }
  }

  #row(result: MatchResult): MatchRow {
    const { folder, bots } = this.#tournament;
    return matchRow(folder, (bot) => bots[bot]?.name, result);
  }
}

/** `run` is the folder of a tournament or a tuning run. */
export function matchRow(run: string, nameOf: (bot: number) => string | undefined, result: MatchResult): MatchRow {
  const { match, round, seed, turns, kept, error, bots, seats } = result;
  const folder = kept ? matchFolder(run, match) : null;
  const described = bots.map((bot, index) => {
    const seat = seats[index];
    return {
      name: nameOf(bot) ?? "",
      rank: seat?.rank ?? null,
      score: seat?.score ?? null,
      faults: (seat?.invalid_moves ?? 0) + (seat?.no_moves ?? 0),
      reason: seat?.reason ?? null,
    };
  });
  return { match, round, seed, turns, folder, error, bots: described };
}

export async function openTournament(folder: string): Promise<TournamentReader> {
  const tournament = readPlan(folder);
  return new TournamentReader(tournament, await Ledger.create(tournament));
}

export async function readReport(folder: string): Promise<TournamentReport> {
  const reader = await openTournament(folder);
  try {
    return await withHints(reader.report(), readPlan(folder));
  } finally {
    reader.close();
  }
}

/** What `sky standings --json` prints. */
export async function readStandings(folder: string): Promise<TournamentSummary> {
  return summarize(await readReport(folder));
}
