import { printable } from "./text.ts";

type Cell = string | number | null | undefined;

/** Matches text that a spreadsheet would treat as a formula, or convert to a number, date or boolean. */
const NOT_TEXT: RegExp = /^\s*([=+\-@＝＋－＠]|[\d.,:/\s%e+-]*\d[%\s]*$|(true|false)\s*$)/i;

export function csvCell(value: Cell): string {
  if (typeof value === "number") return String(Number(value.toFixed(4)));
  if (typeof value !== "string") return "";
  const text = printable(NOT_TEXT.test(value) ? `'${value}` : value);
  return /[",;\t\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A table in which text stays text, whatever spreadsheet opens it. */
export function makeCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => `${row.map(csvCell).join(",")}\n`).join("");
}
