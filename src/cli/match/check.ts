import { excerpt, formatSeconds, plural, printable } from "../../base/text.ts";
import {
  type BotCheck,
  type CheckOptions,
  type CheckReport,
  checkOne,
  checkSeveral,
  prepareCheck,
} from "../../library/checks.ts";
import { collectFor } from "../../match/check/candidates.ts";
import type { GameCheck } from "../../match/check/try-game.ts";
import { refuseCheckedGame } from "../../match/config/untrusted-game.ts";
import { findGame } from "../../match/games/game-source.ts";
import { type Cell, type Column, renderTable } from "../../terminal/table.ts";
import { interruption } from "../interruption.ts";
import { lookOf, printJson, writeLines } from "../output.ts";
import { warnOfEndlessLoops } from "./game-frames.ts";
import { indented, skippedLines, warningLines } from "./report.ts";

export interface CheckFlags extends CheckOptions {
  json?: boolean;
}

const COLUMNS: Column[] = [
  { title: "bot" },
  { title: "result" },
  { title: "games", align: "right", optional: true },
  { title: "turns", align: "right" },
  { title: "slowest move", align: "right", optional: true },
];

const allTurns = ({ games }: BotCheck): number => games.reduce((sum, { turns }) => sum + turns, 0);

const findingsOf = ({ problems, notes }: Pick<BotCheck, "problems" | "notes">): string[] => [
  ...problems,
  ...notes.map((note) => `Note: ${note}`),
];

function oneLines(trial: BotCheck): string[] {
  const { bot, game, games } = trial;
  const played = plural(games.length, games.some(({ cut }) => cut) ? "game" : "whole game");
  const seats = games.length > 1 ? ", one in each seat" : "";
  const headline = trial.ok
    ? `${bot} works: it played ${plural(allTurns(trial), "turn")} of ${game} without a fault.\nThat was ${played}${seats}.`
    : `${bot} has ${plural(trial.problems.length, "problem")} in ${game}.`;
  return [headline, ...findingsOf(trial).flatMap((text) => ["", text])].map(printable);
}

function gameLines({ game, ok, games, turns, moves, longest, problems, notes }: GameCheck): string[] {
  const headline = ok
    ? `${game} works: Sky found no problems in ${plural(games, "random game")}.\nThey had ${plural(turns, "turn")} and ${plural(moves, "accepted move")}, and the longest had ${plural(longest, "turn")}.`
    : `${game} has a problem.`;
  return [headline, ...findingsOf({ problems, notes }).flatMap((text) => ["", text])].map(printable);
}

function row(trial: BotCheck): Cell[] {
  const result: Cell = trial.ok ? { text: "works", color: "green" } : { text: `fails: ${trial.fault}`, color: "red" };
  const slowest = trial.slowest_move > 0 ? formatSeconds(trial.slowest_move) : "";
  return [trial.bot, result, trial.games.length, allTurns(trial), slowest];
}

function severalLines({ game, bots, skipped, warnings }: CheckReport): string[] {
  const working = bots.filter(({ ok }) => ok).length;
  const rows = [...bots.map(row), ...skipped.map(({ name }): Cell[] => [name, { text: "skipped", color: "yellow" }])];
  const details = bots.flatMap((trial) => {
    const findings = findingsOf(trial);
    return findings.length > 0 ? ["", `${excerpt(trial.bot, 100)}:`, ...findings.flatMap(indented)] : [];
  });
  const counts = `${working} working, ${bots.length - working} with problems, ${skipped.length} skipped`;
  return [
    ...renderTable(COLUMNS, rows, lookOf()),
    ...details,
    ...skippedLines(skipped),
    ...warningLines(warnings),
    "",
    printable(`${game}, ${plural(rows.length, "entry", "entries")}: ${counts}.`),
  ];
}

function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${excerpt(text, (process.stderr.columns || 80) - 2)}`);
}

export async function check(words: string[], flags: CheckFlags): Promise<void> {
  refuseCheckedGame(flags.game, words);
  const named = flags.game === undefined ? undefined : await findGame(flags.game, process.cwd());
  if (named) await warnOfEndlessLoops(named);
  const onProgress: CheckOptions["onProgress"] = ({ bot, done, all }) => showProgress(`${done + 1} of ${all}: ${bot}`);
  const checking = await prepareCheck({ ...flags, signal: interruption(), onProgress }, named);
  if (!named) await warnOfEndlessLoops(checking.setUp.game);
  if (words.length === 0 && !checking.file) {
    const { tryGame } = await import("../../match/check/try-game.ts");
    const result = await tryGame(checking.game, checking.setUp);
    if (!result.ok) process.exitCode = 1;
    return flags.json ? printJson(result) : await writeLines(gameLines(result));
  }
  const [only, other] = words;
  if (only !== undefined && other === undefined && !collectFor(only, checking.search)) {
    const trial = await checkOne(only, checking);
    return flags.json ? printJson(trial) : await writeLines(oneLines(trial));
  }
  const report = await checkSeveral(words, checking).finally(() => showProgress(""));
  return flags.json ? printJson(report) : await writeLines(severalLines(report));
}
