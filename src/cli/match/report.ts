import { dirname, resolve } from "node:path";
import { shortPath } from "../../base/paths.ts";
import { excerpt, formatBytes, formatSeconds, plural, printable } from "../../base/text.ts";
import type { SkippedEntry } from "../../bot/spec.ts";
import type { BotSummary, Summary } from "../../match/output/summary.ts";
import { paint } from "../../terminal/colour.ts";
import { type Cell, type Column, renderTable, type TableSettings } from "../../terminal/table.ts";

const COLUMNS: Column[] = [
  { title: "rank", align: "right" },
  { title: "bot" },
  { title: "score", align: "right" },
  { title: "result" },
  { title: "penalty", align: "right", optional: true },
  { title: "time", align: "right", optional: true },
  { title: "memory", align: "right", optional: true },
];

function row(bot: BotSummary, seat: number): Cell[] {
  const result: Cell = bot.reason ? { text: `disqualified: ${bot.reason}`, color: "red" } : bot.game_status;
  const memory = bot.max_memory > 0 ? formatBytes(bot.max_memory) : "";
  return [bot.rank, { text: bot.name, color: seat }, bot.score, result, bot.penalty, formatSeconds(bot.time), memory];
}

export const indented = (text: string): string[] => text.split("\n").map((line) => `  ${printable(line)}`);

export function skippedLines(skipped: readonly SkippedEntry[] = []): string[] {
  if (skipped.length === 0) return [];
  const reasons = skipped.flatMap(({ name, reason }) => indented(`${excerpt(name, 100)}: ${reason.slice(0, 1000)}`));
  return ["", `${plural(skipped.length, "entry was", "entries were")} skipped:`, ...reasons];
}

export function warningLines(warnings: readonly string[] = []): string[] {
  return warnings.length > 0 ? ["", ...warnings.map((warning) => `Warning: ${excerpt(warning, 1000)}`)] : [];
}

function explanation(bot: BotSummary, seat: number, color: boolean): string[] {
  const name = paint(excerpt(bot.name, 100), seat, color);
  const lines: string[] = [];
  if (bot.first_fault) {
    const faults = [
      bot.invalid_moves > 0 && plural(bot.invalid_moves, "invalid move"),
      bot.no_moves > 0 && plural(bot.no_moves, "missed move"),
    ];
    const { turn, kind, why } = bot.first_fault;
    lines.push(`${name} was penalised ${plural(bot.penalty, "point")} for ${faults.filter(Boolean).join(" and ")}.`);
    lines.push(printable(`  The first was on turn ${turn} (${kind}): ${why}`));
  }
  if (bot.reason) {
    const when = bot.disqualified_turn ? `on turn ${bot.disqualified_turn}` : "before turn 1";
    lines.push(`${name} was disqualified ${when} (${bot.reason}).`);
    lines.push(...indented(bot.detail ?? ""));
  }
  lines.push(...(bot.hints ?? []).flatMap(indented));
  return lines.length > 0 ? ["", ...lines] : [];
}

/** How a match ended, why any bot was penalised, and where its files are. */
export function reportMatch(summary: Summary, look: TableSettings): string[] {
  const seats = [...summary.bots.entries()].sort(([, a], [, b]) => a.rank - b.rank);
  const length = `${summary.complete ? "" : "stopped after "}${plural(summary.turns, "turn")}`;
  const argument = dirname(summary.folder ?? "") === resolve("logs") ? "" : " FOLDER";
  const rows = seats.map(([seat, bot]) => row(bot, seat));
  return [
    excerpt(`${summary.game}, ${length}, seed ${summary.seed}`, 200),
    "",
    ...renderTable(COLUMNS, rows, look),
    ...seats.flatMap(([seat, bot]) => explanation(bot, seat, look.color ?? false)),
    ...skippedLines(summary.skipped),
    ...warningLines(summary.warnings),
    "",
    printable(`The summary, the replay and each bot's log are in ${shortPath(summary.folder ?? "")}`),
    `View them with: ${["sky replay", "sky logs", "sky view"].map((command) => command + argument).join(", ")}`,
  ];
}
