// Finds the stored match that a user is referring to.
import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../base/errors.ts";
import { shortPath, statOf } from "../base/paths.ts";
import type { BotSpec } from "../bot/spec.ts";
import { findMatchFolder, newestRun } from "../match/output/run-folder.ts";
import { readStoredPlan } from "../match/output/stored-plan.ts";
import { REPLAY_FILE } from "../match/replay/replay-format.ts";
import {
  DATABASE_FILE,
  isTournamentFolder,
  MATCHES_FOLDER,
  matchFolder,
  PLAN_FILE,
  readPlan,
} from "../tournament/folder.ts";
import type { MatchRow } from "../tournament/report-types.ts";
import { Schedule } from "../tournament/schedule.ts";
import { isTuneFolder, TUNE_FILE } from "../tuning/folder.ts";

export interface MatchPlace {
  /** It may not exist, for a match that a tournament did not keep. */
  folder: string;
  /** For a match of a tournament: the tournament's folder, and the match's number in it. */
  within?: { tournament: string; match: number };
}

/** The most recently written run in `logs`, among those that contain one of `files`. */
function newestOf(logs: string, files: readonly string[]): string | undefined {
  const runs = files.flatMap((file) => {
    const folder = newestRun(logs, file);
    return folder === undefined ? [] : { folder, time: statOf(join(folder, file))?.mtimeMs ?? 0 };
  });
  return runs.sort((a, b) => a.time - b.time).at(-1)?.folder;
}

/** A tournament's folder, or the newest in a folder of runs. */
export function findTournament(given: string = "logs"): string {
  const folder = isTournamentFolder(given) ? resolve(given) : newestOf(given, [PLAN_FILE, DATABASE_FILE]);
  if (folder !== undefined) return folder;
  if (existsSync(join(given, REPLAY_FILE))) throw new InputError(`${given} contains a single match, not a tournament.`);
  if (existsSync(given))
    throw new InputError(`There is no tournament in ${given}. Give a folder that contains ${PLAN_FILE}.`);
  throw new InputError(`${given} does not exist. Play a tournament first, or give the folder of an existing one.`);
}

/** A tournament's or a tuning run's folder, or the newest of either kind in a folder of runs. */
export function findTournamentOrTune(given: string = "logs"): string {
  const newest = isTuneFolder(given) ? given : newestRun(given, PLAN_FILE, TUNE_FILE);
  return newest !== undefined && isTuneFolder(newest) ? newest : findTournament(given);
}

/** The run that a folder stands for: itself, or the newest in it, whether that is a match or a tournament. */
export function findRun(given: string = "logs"): string {
  if (isTournamentFolder(given) || existsSync(join(given, REPLAY_FILE))) return resolve(given);
  return newestOf(given, [REPLAY_FILE, PLAN_FILE, DATABASE_FILE]) ?? resolve(given);
}

/** A tuning run's folder, or the newest in a folder of runs that has no tournament. */
export function findTune(given: string = "logs"): string | undefined {
  if (isTuneFolder(given)) return resolve(given);
  const hasTournament = isTournamentFolder(given) || newestOf(given, [PLAN_FILE, DATABASE_FILE]) !== undefined;
  return hasTournament ? undefined : newestOf(given, [TUNE_FILE]);
}

function keptMatchOfTune(tune: string, number: number): string {
  const folder = matchFolder(tune, number);
  if (existsSync(folder)) return folder;
  const advice = "To keep every match, set `keep: all` under `tune:`.";
  throw new InputError(`The tuning run in ${shortPath(tune)} has no replay of match ${number}. ${advice}`);
}

function placeOf(folder: string): MatchPlace {
  const tournament = dirname(dirname(folder));
  const isWithin = basename(dirname(folder)) === MATCHES_FOLDER && isTournamentFolder(tournament);
  return isWithin ? { folder, within: { tournament, match: Number(basename(folder)) } } : { folder };
}

/** Match `number` of a tournament. With no number: a single match, or the one that a tournament played last. */
export function locateMatch(given: string = "logs", number?: number): MatchPlace {
  if (number !== undefined) {
    const own = matchFolder(resolve(given), number);
    if (existsSync(own)) return placeOf(own);
    const tune = findTune(given);
    return placeOf(tune ? keptMatchOfTune(tune, number) : matchFolder(findTournament(given), number));
  }
  const run = existsSync(given) ? findRun(given) : given;
  if (isTournamentFolder(run) && newestRun(join(run, MATCHES_FOLDER), REPLAY_FILE) === undefined) {
    const advice = "`sky matches` lists the matches that were played, and `sky rerun` plays one again.";
    throw new InputError(`The tournament in ${shortPath(run)} did not keep any replays. ${advice}`);
  }
  return placeOf(findMatchFolder(run));
}

/** How the bots of a match were started, by seat, if its folder or its tournament's says. */
export function botsOfMatch(folder: string, names: readonly string[]): (BotSpec | undefined)[] | undefined {
  const { within } = placeOf(resolve(folder));
  if (!within) return readStoredPlan(folder)?.bots;
  const { bots, rules, seed } = readPlan(within.tournament);
  // A bot that was dropped may share its name with the one that replaced it.
  if (rules.dropped) return new Schedule(rules, bots.length, seed).fixture(within.match)?.bots.map((bot) => bots[bot]);
  return names.map((name) => bots.find((bot) => bot.name === name));
}

/** What a tournament stores about one match. */
export async function readMatchRow({ tournament, match }: NonNullable<MatchPlace["within"]>): Promise<MatchRow> {
  const reader = await (await import("../tournament/report.ts")).openTournament(tournament);
  try {
    const row = reader.match(match);
    if (row) return row;
    const last = reader.lastMatch;
    const range = last === 0 ? "none has been played" : `it has matches 1 to ${last}`;
    const played = match > 0 && match <= last ? "one of its bots was dropped before it was played" : range;
    throw new InputError(`There is no match ${match} in ${shortPath(tournament)}: ${played}.`);
  } finally {
    reader.close();
  }
}

/** Like `locateMatch`, for a match whose replay is there. */
export async function locateReplay(given?: string, number?: number): Promise<MatchPlace> {
  const place = locateMatch(given, number);
  if (!place.within || existsSync(join(place.folder, REPLAY_FILE))) return place;
  const { tournament, match } = place.within;
  const { error } = await readMatchRow(place.within);
  const why = error === null ? "was not kept" : `could not be played (${error})`;
  throw new InputError(`Match ${match} ${why}. Play it again with: sky rerun ${shortPath(tournament)} ${match}`);
}

/** The folder of a tournament's match `number`, or of the newest match in `folder`, for `openReplay` and `readLog`. */
export async function findMatch(folder?: string, number?: number): Promise<string> {
  return (await locateReplay(folder, number)).folder;
}
