// The layout of a tournament's folder, and the file that says what is being played.
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { syncNames, syncTree } from "../base/disk/sync.ts";
import { InputError, messageOf } from "../base/errors.ts";
import type { BotSpec, SkippedEntry } from "../bot/spec.ts";
import type { Openings } from "../match/config/openings.ts";
import type { GameSource, MatchPlan } from "../match/plan.ts";
import type { Rules } from "./rules.ts";

/** A plan has format 2 only once bots have been added or dropped, which an older Sky would misread. */
const TOURNAMENT_FORMATS: readonly number[] = [1, 2];
export const PLAN_FILE: string = "tournament.json";
export const DATABASE_FILE: string = "tournament.db";
export const LOCK_FILE: string = "lock";
export const BOTS_FOLDER: string = "bots";
export const REFEREE_FOLDER: string = "referee";
export const MATCHES_FOLDER: string = "matches";

/**
 * Everything that determines a tournament. Only an extension changes it. The bots' paths are relative to the folder.
 */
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

function planText(plan: TournamentPlan): string {
  const format = plan.rules.stages || plan.rules.dropped ? 2 : 1;
  return `${JSON.stringify({ format, ...plan }, null, 2)}\n`;
}

export function writePlan(folder: string, plan: TournamentPlan): void {
  writeFileSync(join(folder, PLAN_FILE), planText(plan));
}

/** Replaces the old plan atomically, once it and the bots' copies are on disk. */
export function replacePlan({ folder, ...plan }: Tournament): void {
  const stored = (spec: BotSpec): BotSpec => ({ ...spec, path: relative(folder, resolve(folder, spec.path)) });
  const bots = plan.bots.map(stored);
  const game = plan.game.kind === "referee" ? { ...plan.game, program: stored(plan.game.program) } : plan.game;
  const path = join(folder, PLAN_FILE);
  syncTree(join(folder, BOTS_FOLDER));
  writeFileSync(`${path}.new`, planText({ ...plan, bots, game }), { flush: true });
  renameSync(`${path}.new`, path);
  syncNames(path);
}

/** A stored game, with the absolute path of its referee's copy. */
export function gameIn(folder: string, game: GameSource): GameSource {
  return game.kind === "referee"
    ? { ...game, program: { ...game.program, path: join(folder, game.program.path) } }
    : game;
}

export function readPlan(given: string): Tournament {
  const folder = resolve(given);
  const path = join(folder, PLAN_FILE);
  if (!existsSync(folder)) throw new InputError(`${given} does not exist.`);
  if (!isTournamentFolder(folder))
    throw new InputError(`${given} is not a tournament's folder: it has no ${PLAN_FILE}.`);
  try {
    const { format, ...plan } = JSON.parse(readFileSync(path, "utf8")) as TournamentPlan & { format: number };
    if (format > Math.max(...TOURNAMENT_FORMATS))
      throw new InputError(`${path} has format ${format}, from a newer version of Sky.`);
    if (!TOURNAMENT_FORMATS.includes(format) || !plan.rules?.seats || !plan.game?.name)
      throw new Error("parts are missing");
    return {
      ...plan,
      folder,
      game: gameIn(folder, plan.game),
      bots: plan.bots.map((bot) => ({ ...bot, path: join(folder, bot.path) })),
    };
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${path} cannot be read: ${messageOf(error)}`);
  }
}
