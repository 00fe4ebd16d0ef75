import { InputError } from "../base/errors.ts";
import { normalName } from "../bot/find/entries.ts";
import { readPlan } from "../tournament/folder.ts";
import type { MatchRow } from "../tournament/report-types.ts";
import { nobodyPlayed } from "../tournament/result.ts";
import { readTunePlan } from "../tuning/folder.ts";
import { sideNames } from "../tuning/pairs.ts";
import { findTournament, findTune } from "./find-match.ts";

export interface MatchFilter {
  /** Only matches in which this bot played, or in which all of these bots played. */
  bot?: string | readonly string[];
  /**
   * Only matches that the first `bot` lost. Without `bot`, this means the first of two bots, or the first bot of a
   * sequential test or a gauntlet.
   */
  lost?: boolean;
  /** Only matches in which the first `bot` made a fault (any bot, if `bot` is not given), and matches that failed. */
  faults?: boolean;
}

export interface MatchList {
  folder: string;
  /** Whose losses or faults were asked for. */
  bot: string | null;
  matches: MatchRow[];
}

function challengerOf(folder: string): string {
  const { bots, rules } = readPlan(folder);
  if (bots[0] && (bots.length === 2 || rules.sprt || rules.format === "gauntlet")) return bots[0].name;
  throw new InputError("Use --bot NAME to say whose losses to list.");
}

/** Such a match is a loss for each of its bots, whatever their ranks. */
export function isUnplayed({ bots, turns }: MatchRow): boolean {
  const seats = bots.map(({ reason, faults }) => ({ reason, no_moves: faults }));
  return nobodyPlayed(seats, turns);
}

function fits(row: MatchRow, subject: string | undefined, { lost, faults }: MatchFilter): boolean {
  const { bots, error } = row;
  const own = bots.filter(({ name }) => name === (subject ?? name));
  const isBeaten = own.some(({ rank }) => rank !== null && bots.some((other) => (other.rank ?? rank) < rank));
  const hasFault = error !== null || own.some((bot) => bot.faults > 0 || bot.reason !== null);
  return (!lost || isBeaten || isUnplayed(row)) && (!faults || hasFault);
}

function checkLosers({ lost }: MatchFilter, seats: number): void {
  if (lost && seats === 1) {
    throw new InputError(
      "Each bot plays alone here, so no match has a loser. Leave out --lost, and compare the scores.",
    );
  }
}

async function listTuneMatches(folder: string, filter: MatchFilter): Promise<MatchList> {
  const { bot, rules } = readTunePlan(folder);
  checkLosers(filter, rules.seats);
  const named = [filter.bot ?? []].flat().map(normalName);
  const [subject] = named;
  if (filter.lost && subject === undefined) {
    const flags = sideNames(bot.name).map((name) => `--bot ${name}`);
    throw new InputError(
      `In a tuning run a bot plays itself. Say which side's losses you mean: ${flags.join(" or ")}.`,
    );
  }
  const matches: MatchRow[] = [];
  const { tuneMatches } = await import("../tuning/matches.ts");
  for (const row of tuneMatches(folder, named)) if (fits(row, subject, filter)) matches.push(row);
  return { folder, bot: subject ?? null, matches };
}

/** `sky matches`: lists the matches of a tournament or a tuning run, finished or not, in the order of its schedule. */
export async function listMatches(given?: string, filter: MatchFilter = {}): Promise<MatchList> {
  const tune = findTune(given);
  if (tune !== undefined) return await listTuneMatches(tune, filter);
  const folder = findTournament(given);
  const { bots, rules } = readPlan(folder);
  checkLosers(filter, rules.seats);
  const known = bots.map(({ name }) => name);
  const named = [filter.bot ?? []]
    .flat()
    .map((bot) => known.find((name) => normalName(name) === normalName(bot)) ?? bot);
  const subject = named[0] ?? (filter.lost ? challengerOf(folder) : undefined);
  const reader = await (await import("../tournament/report.ts")).openTournament(folder);
  try {
    const matches: MatchRow[] = [];
    for (const row of reader.eachMatch(named)) if (fits(row, subject, filter)) matches.push(row);
    return { folder, bot: subject ?? null, matches };
  } finally {
    reader.close();
  }
}
