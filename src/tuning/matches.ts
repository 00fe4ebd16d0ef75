import { InputError } from "../base/errors.ts";
import { excerpt } from "../base/text.ts";
import { normalName } from "../bot/find/entries.ts";
import { matchRow } from "../tournament/report.ts";
import type { MatchRow } from "../tournament/report-types.ts";
import { ResultStore } from "../tournament/store.ts";
import { readTunePlan, TUNE_DATABASE } from "./folder.ts";
import { sideNames } from "./pairs.ts";

/** The matches of a tuning run in which each of `sides` played, in order. */
export function* tuneMatches(folder: string, sides: readonly string[]): Generator<MatchRow> {
  const names = sideNames(readTunePlan(folder).bot.name);
  const wanted = sides.map((side) => {
    const place = names.findIndex((name) => normalName(name) === normalName(side));
    if (place >= 0) return place;
    throw new InputError(`The two sides of this tuning run are ${names.join(" and ")}, not "${excerpt(side)}".`);
  });
  const store = ResultStore.read(folder, TUNE_DATABASE);
  try {
    for (const result of store?.after(0) ?? []) {
      if (wanted.every((side) => result.bots.includes(side))) yield matchRow(folder, (side) => names[side], result);
    }
  } finally {
    store?.close();
  }
}
