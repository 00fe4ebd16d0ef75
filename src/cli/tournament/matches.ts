import { excerpt, plural, printable } from "../../base/text.ts";
import { isUnplayed, listMatches, type MatchFilter, type MatchList } from "../../library/list-matches.ts";
import { readPgn } from "../../library/pgn.ts";
import { type Cell, type Column, renderTable } from "../../terminal/table.ts";
import type { MatchRow } from "../../tournament/report-types.ts";
import { isTuneFolder } from "../../tuning/folder.ts";
import { lookOf, notice, printJson, writeLines } from "../output.ts";
import { pasteable } from "./print.ts";

export interface MatchesFlags extends MatchFilter {
  json?: boolean;
  pgn?: boolean;
}

const COLUMNS: Column[] = [
  { title: "match", align: "right" },
  { title: "bots by seat" },
  { title: "scores", optional: true },
  { title: "winner" },
  { title: "turns", align: "right", optional: true },
  { title: "faults" },
];

function winnerOf(played: MatchRow): string {
  const { bots } = played;
  if (bots.length === 1) return "";
  if (isUnplayed(played)) return "none";
  const best = Math.min(...bots.map(({ rank }) => rank ?? Infinity));
  const winners = bots.filter(({ rank }) => rank === best).map(({ name }) => name);
  return winners.length === bots.length ? "draw" : winners.join(", ");
}

function row(played: MatchRow): Cell[] {
  const { match, bots, turns, error } = played;
  const names = bots.map(({ name }) => name).join(" v ");
  if (error !== null) return [match, names, "", "none", "", { text: error, color: "red" }];
  const faults = bots.flatMap(({ name, faults: count, reason }) =>
    reason || count > 0 ? `${name}: ${reason ?? plural(count, "fault")}` : [],
  );
  return [
    match,
    names,
    bots.map(({ score }) => score).join(" : "),
    winnerOf(played),
    turns,
    { text: faults.join("; "), color: "red" },
  ];
}

async function printPgn(given: string | undefined, filter: MatchFilter): Promise<void> {
  for await (const game of readPgn(given, { ...filter, onNotice: notice }))
    await writeLines([printable(game).slice(0, -1)]);
}

function howToView({ folder, matches }: MatchList, given: string | undefined): string {
  // A tuning run cannot play a match again unless it kept it.
  const example = isTuneFolder(folder) ? matches.find((each) => each.folder !== null) : matches[0];
  if (!example) return "None of them has a replay. To keep every match, set `keep: all` under `tune:`.";
  const commands = example.folder === null ? ["rerun"] : ["replay", "logs", "rerun"];
  const place = `${given === undefined ? "" : "FOLDER "}${example.match}`;
  return `View one with: ${commands.map((command) => `sky ${command} ${place}`).join(", ")}`;
}

export async function printMatches(given: string | undefined, flags: MatchesFlags): Promise<void> {
  if (flags.pgn) return await printPgn(given, flags);
  const list = await listMatches(given, flags);
  if (flags.json) return printJson(list);
  const { folder, bot, matches } = list;
  const whose = bot === null ? "" : ` ${flags.lost ? "lost by" : "of"} ${excerpt(bot, 100)}`;
  const count = `${plural(matches.length, "match", "matches")}${whose}${flags.faults ? " with faults" : ""}`;
  const total = `${count} in ${pasteable(folder)}`;
  if (matches.length === 0) return await writeLines([total]);
  await writeLines([...renderTable(COLUMNS, matches.map(row), lookOf()), "", total, howToView(list, given)]);
}
