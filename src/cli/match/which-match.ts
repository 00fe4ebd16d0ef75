import { existsSync } from "node:fs";
import { InputError } from "../../base/errors.ts";
import { shortPath } from "../../base/paths.ts";
import { excerpt } from "../../base/text.ts";
import type { MatchPlace } from "../../library/find-match.ts";
import { notice } from "../output.ts";

export const isMatchNumber = (word: string | undefined): word is string => /^\d{1,15}$/.test(word ?? "");

/** Reads `[FOLDER] [N]`. A number alone means a match of the newest tournament. */
export function folderAndNumber(
  first: string | undefined,
  second: string | undefined,
): [string | undefined, number | undefined] {
  if (second === undefined)
    return isMatchNumber(first) && !existsSync(first) ? [undefined, Number(first)] : [first, undefined];
  if (!isMatchNumber(second))
    throw new InputError(`Expected a match's number after the folder, not "${excerpt(second)}".`);
  return [first, Number(second)];
}

function matchName({ folder, within }: MatchPlace): string {
  return within ? `match ${within.match} of ${shortPath(within.tournament)}` : `the match in ${shortPath(folder)}`;
}

/** Printed on standard error, so that standard output has only what was asked for. */
export function sayWhich(place: MatchPlace, bots: readonly string[], wasChosen: boolean): void {
  const advice = place.within && !wasChosen ? " It is the last one played; `sky matches` lists the others." : "";
  notice(`This is ${matchName(place)}: ${excerpt(bots.join(" v "), 300)}.${advice}`);
}
