// What it takes to play a single match again. It is not in the replay, because replays are meant to be shared.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError, messageOf } from "../../base/errors.ts";
import type { ChosenSettings } from "../../bot/find/describe-bot.ts";
import type { MatchPlan } from "../plan.ts";

const PLAN_FORMAT: number = 1;
const PLAN_FILE: string = "plan.json";

export interface StoredPlan extends MatchPlan {
  /** By seat: what the match file chose for the bot, as opposed to its own `bot.yaml`. */
  chosen?: ChosenSettings[];
}

export function storePlan(folder: string, { game, options, bots, seed, settings, hidden, chosen }: StoredPlan): void {
  const plan = { format: PLAN_FORMAT, seed, bots, chosen, settings, hidden, options, game };
  writeFileSync(join(folder, PLAN_FILE), `${JSON.stringify(plan, null, 2)}\n`);
}

/** Returns nothing for a match that has none, such as a hosted game. */
export function readStoredPlan(folder: string): StoredPlan | undefined {
  const path = join(folder, PLAN_FILE);
  if (!existsSync(path)) return undefined;
  try {
    const { format, ...plan } = JSON.parse(readFileSync(path, "utf8")) as StoredPlan & { format: number };
    if (format > PLAN_FORMAT) throw new InputError(`${path} has format ${format}, from a newer version of Sky.`);
    const isWhole = plan.game?.name && plan.settings?.timeouts && plan.bots?.every((bot) => bot.path && bot.args);
    if (format !== PLAN_FORMAT || !isWhole) throw new Error("parts are missing");
    return plan;
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${path} cannot be read: ${messageOf(error)}`);
  }
}
