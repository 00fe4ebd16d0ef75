// Warnings for a tuning run whose values may be meaningless.
import { excerpt } from "../base/text.ts";
import { placeholdersOf } from "../bot/params.ts";
import type { BotSpec } from "../bot/spec.ts";
import type { Tune } from "./folder.ts";
import type { TuneLedger } from "./ledger.ts";
import type { Parameter } from "./spsa.ts";

/**
 * Values that rarely matter leave many pairs identical, so it takes this many before Sky says that they are ignored.
 */
const TELLING_PAIRS: number = 30;
const HOW_PARAMS_ARRIVE: string = "The bot receives them as `params` in init_bot, and as {name} in its args and env.";

/** A bot that takes some values through placeholders probably takes all that way. */
export function missingPlaceholders(bot: BotSpec, parameters: readonly Parameter[]): string[] {
  const used = new Set(placeholdersOf(bot));
  const missing = parameters.filter(({ name }) => !used.has(name)).map(({ name }) => `{${name}}`);
  if (missing.length === 0 || missing.length === parameters.length) return [];
  return [
    `The args and env of ${excerpt(bot.name)} use some of the tuned values, but not ${excerpt(missing.join(", "), 300)}.`,
  ];
}

export function ignoredParams(
  { bot }: Tune,
  { trajectory, identical, spoiled, complete }: TuneLedger,
): string | undefined {
  if (identical < (complete ? 1 : TELLING_PAIRS) || identical + spoiled < trajectory.taken) return undefined;
  const finding = "the two matches of every pair were exactly the same game, whichever side had which values";
  return `${excerpt(bot.name)} seems to ignore its params: ${finding}. ${HOW_PARAMS_ARRIVE}`;
}

function noEvidence({ bot }: Tune, { trajectory, complete }: TuneLedger): string | undefined {
  if (!complete || trajectory.exceedsNoise) return undefined;
  const causes = `The starting values may already be good, there may be too few games, or ${excerpt(bot.name)} may ignore its params.`;
  return `No value moved further than random noise would explain. ${causes}`;
}

function disqualifications({ bot }: Tune, { faults, matches }: TuneLedger): string | undefined {
  if (faults.disqualified === 0) return undefined;
  const effect = "Each counted as a loss, so the tuning favours values with which it is not disqualified.";
  return `${excerpt(bot.name)} was disqualified in ${faults.disqualified} of ${matches} matches. ${effect}`;
}

export function tuneWarnings(tune: Tune, ledger: TuneLedger): string[] {
  const found = [disqualifications(tune, ledger), ignoredParams(tune, ledger) ?? noEvidence(tune, ledger)];
  return [...tune.warnings, ...found.flatMap((text) => text ?? []), ...ledger.warnings.sentences()];
}
