// The layout of a tournament's folder, and the file that says what is being played.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError, messageOf } from "../base/errors.ts";
import type { SkippedEntry } from "../bot/spec.ts";
import type { Openings } from "../match/config/openings.ts";
import type { MatchPlan } from "../match/plan.ts";
import type { Rules } from "./rules.ts";

const TOURNAMENT_FORMAT: number = 1;
export const PLAN_FILE: string = "tournament.json";
export const DATABASE_FILE: string = "tournament.db";
export const LOCK_FILE: string = "lock";
export const BOTS_FOLDER: string = "bots";
export const MATCHES_FOLDER: string = "matches";

/** All that decides a tournament. It is written once, with the bots' paths relative to the folder. */
export interface TournamentPlan extends MatchPlan {
  rules: Rules;
  /** A book's path is relative to the folder. */
  openings?: Openings | undefined;
  skipped?: SkippedEntry[];
  /** Those of the match file. */
  warnings?: string[];
  /** The version of Sky that started it. */
  sky: string;
  /** ISO 8601. */
  started: string;
}

export interface Tournament extends TournamentPlan {
  /** Absolute, as the bots' paths are here. */
  folder: string;
}

export function isTournamentFolder(folder: string): boolean {
  return existsSync(join(folder, PLAN_FILE));
}

export function matchFolder(folder: string, match: number): string {
  return join(folder, MATCHES_FOLDER, String(match).padStart(6, "0"));
}

export function writePlan(folder: string, plan: TournamentPlan): void {
  const text = JSON.stringify({ format: TOURNAMENT_FORMAT, ...plan }, null, 2);
  writeFileSync(join(folder, PLAN_FILE), `${text}\n`);
}

export function readPlan(given: string): Tournament {
  const folder = resolve(given);
  const path = join(folder, PLAN_FILE);
  if (!existsSync(folder)) throw new InputError(`${given} does not exist.`);
  if (!isTournamentFolder(folder))
    throw new InputError(`${given} is not a tournament's folder: it has no ${PLAN_FILE}.`);
  try {
    const { format, ...plan } = JSON.parse(readFileSync(path, "utf8")) as TournamentPlan & { format: number };
    if (format > TOURNAMENT_FORMAT) throw new InputError(`${path} has format ${format}, from a newer Sky.`);
    if (format !== TOURNAMENT_FORMAT || !plan.rules?.seats || !plan.game?.name) throw new Error("parts are missing");
    return { ...plan, folder, bots: plan.bots.map((bot) => ({ ...bot, path: join(folder, bot.path) })) };
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${path} cannot be read: ${messageOf(error)}`);
  }
}
