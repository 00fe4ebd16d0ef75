import { resolve } from "node:path";
import { InputError } from "../../base/errors.ts";
import { excerpt, printable } from "../../base/text.ts";
import { type Comparison, compareRerun, prepareRerun, type Rerun } from "../../library/rerun.ts";
import { namedValue } from "../arguments.ts";
import { interruption } from "../interruption.ts";
import { writeLines } from "../output.ts";
import { checkSandbox, playOne, printSummary, type RunFlags } from "./run.ts";
import { folderAndNumber, sayWhich } from "./which-match.ts";

export interface RerunFlags extends RunFlags {
  with?: string[];
}

function readSwaps(pairs: readonly string[]): Record<string, string> {
  const swaps = pairs.map((pair) => namedValue(pair, "--with", "NAME=PATH"));
  const twice = swaps.find(([name], index) => swaps.findIndex(([other]) => other === name) < index);
  if (twice) throw new InputError(`--with: ${excerpt(twice[0])} is given twice.`);
  return Object.fromEntries(swaps);
}

function verdictLines({ same, difference }: Comparison, { row, settings }: Rerun, hasSwaps: boolean): string[] {
  if (row?.error) return [`The first time it could not be finished: ${row.error}`];
  if (same)
    return [row?.folder === null ? "It ended as it did the first time." : "Every turn was the same as the first time."];
  const what = difference
    ? `The first turn that differs is turn ${difference.turn}: ${difference.what}.`
    : "It ended differently from the first time. The original replay was not kept, so Sky cannot tell which turn differs.";
  const edited = row ? "" : "if its files have changed, ";
  const reused = row && settings.reuse ? "if it kept something from an earlier match (`reuse`), " : "";
  const causes = `A bot can play differently ${edited}${reused}if it depends on the clock, or if it uses randomness that is not seeded with bot_seed.`;
  return hasSwaps && difference ? [what] : [what, causes];
}

export async function rerun(first: string | undefined, second: string | undefined, flags: RerunFlags): Promise<void> {
  const [given, match] = folderAndNumber(first, second);
  const swaps = readSwaps(flags.with ?? []);
  const again = await prepareRerun(given, {
    match,
    with: swaps,
    logs: flags.logs,
    sandbox: flags.sandbox && undefined,
  });
  const names = again.bots.map(({ name }) => name);
  sayWhich(again.place, names, match !== undefined || resolve(given ?? "") === again.place.folder);
  checkSandbox(again, flags);
  const summary = await playOne(again, flags);
  const comparison = await compareRerun(again, summary, interruption());
  await printSummary({ ...summary, ...comparison }, flags);
  if (!flags.json) await writeLines(["", ...verdictLines(comparison, again, flags.with !== undefined).map(printable)]);
}
