import { printable } from "../../base/text.ts";
import type { Standing } from "../../tournament/report-types.ts";

const ALWAYS: readonly (keyof Standing)[] = [
  "rank",
  "name",
  "matches",
  "wins",
  "draws",
  "losses",
  "score",
  "elo",
  "elo_error",
  "los",
  "disqualified",
];
const SOMETIMES: readonly (keyof Standing)[] = ["points", "skill", "skill_sigma"];

/** What a spreadsheet would take for a formula, or turn into a number, date or truth value. */
const NOT_TEXT: RegExp = /^\s*([=+\-@＝＋－＠]|[\d.,:/\s%e+-]*\d[%\s]*$|(true|false)\s*$)/i;

export function csvCell(value: string | number | null | undefined): string {
  if (typeof value === "number") return String(Number(value.toFixed(4)));
  if (typeof value !== "string") return "";
  const text = printable(NOT_TEXT.test(value) ? `'${value}` : value);
  return /[",;\t\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function standingsCsv(standings: readonly Standing[]): string {
  const columns = [...ALWAYS, ...SOMETIMES.filter((key) => standings[0]?.[key] !== undefined)];
  const rows = [columns, ...standings.map((standing) => columns.map((key) => csvCell(standing[key])))];
  return rows.map((row) => `${row.join(",")}\n`).join("");
}
