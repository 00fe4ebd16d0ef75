// The layout of a tuning run's folder, and the file that says what is being tuned.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError, messageOf } from "../base/errors.ts";
import type { BotSpec } from "../bot/spec.ts";
import type { BotEntry } from "../match/config/match-schema.ts";
import type { Openings } from "../match/config/openings.ts";
import type { MatchPlan } from "../match/plan.ts";
import { gameIn } from "../tournament/folder.ts";
import type { TuneRules } from "./rules.ts";

const TUNE_FORMAT: number = 1;
export const TUNE_FILE: string = "tune.json";
export const TUNE_DATABASE: string = "tune.db";
export const TEST_FILE: string = "test.yaml";

/** Everything that determines a tuning run. It is written once, with the bot's path relative to the folder. */
interface TunePlan extends Omit<MatchPlan, "bots"> {
  bot: BotSpec;
  /** The bot as the match file gave it. */
  entry: Exclude<BotEntry, string>;
  rules: TuneRules;
  /** A book's path is relative to the folder. */
  openings?: Openings | undefined;
  /** Those of the match file. */
  warnings: string[];
  /** The version of Sky that started it. */
  sky: string;
  /** ISO 8601. */
  started: string;
}

export interface Tune extends TunePlan {
  /** Absolute, as the bot's path is here. */
  folder: string;
}

export const isTuneFolder = (folder: string): boolean => existsSync(join(folder, TUNE_FILE));

export function writeTunePlan(folder: string, plan: TunePlan): void {
  writeFileSync(join(folder, TUNE_FILE), `${JSON.stringify({ format: TUNE_FORMAT, ...plan }, null, 2)}\n`);
}

export function readTunePlan(given: string): Tune {
  const folder = resolve(given);
  const path = join(folder, TUNE_FILE);
  if (!existsSync(folder)) throw new InputError(`${given} does not exist.`);
  if (!isTuneFolder(folder))
    throw new InputError(`${given} is not the folder of a tuning run: it has no ${TUNE_FILE}.`);
  try {
    const { format, ...plan } = JSON.parse(readFileSync(path, "utf8")) as TunePlan & { format: number };
    if (format > TUNE_FORMAT) throw new InputError(`${path} has format ${format}, from a newer version of Sky.`);
    const counts = [plan.rules?.pairs, plan.rules?.lag, plan.rules?.seats, plan.rules?.parameters?.length];
    if (format !== TUNE_FORMAT || !plan.game?.name || !plan.entry || !counts.every((count) => count >= 1)) {
      throw new Error("parts are missing");
    }
    return {
      ...plan,
      folder,
      game: gameIn(folder, plan.game),
      bot: { ...plan.bot, path: join(folder, plan.bot.path) },
    };
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${path} cannot be read: ${messageOf(error)}`);
  }
}
