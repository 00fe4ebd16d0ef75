import type { Color } from "../game/scene.ts";
import { paint, styled } from "./colour.ts";
import { displayWidth, fitLine } from "./width.ts";

export interface Column {
  title: string;
  /** Right-aligned columns hold numbers, which are never cut. */
  align?: "left" | "right";
  /** May be left out where the table is too wide, the last such column first. */
  optional?: boolean;
}

export type Cell = string | number | { text: string; color?: Color };

export interface TableSettings {
  color?: boolean;
  /** The terminal's width. Default: unlimited. */
  columns?: number;
}

interface Measured extends Column {
  /** The title, then each row's. */
  cells: { text: string; color?: Color }[];
  width: number;
}

const GAP: string = "  ";
const WIDEST_CELL: number = 200;
/** Text is truncated to this width before a column is dropped, and further only when no more columns can be dropped. */
const PREFERRED_MIN_WIDTH: number = 16;
const NARROWEST: number = 4;

function measure(column: Column, given: readonly (Cell | undefined)[]): Measured {
  const cells = [column.title, ...given].map((cell = "") => {
    const { text, color } = typeof cell === "object" ? cell : { text: String(cell), color: undefined };
    return { text: fitLine(text, WIDEST_CELL), color };
  });
  return { ...column, cells, width: cells.reduce((widest, { text }) => Math.max(widest, displayWidth(text)), 0) };
}

function fit(all: Measured[], room: number): Measured[] {
  const capped = (column: Measured, cap: number): number =>
    column.align === "right" ? column.width : Math.min(column.width, cap);
  const shown = [...all];
  const total = (cap: number): number => shown.reduce((sum, each) => sum + capped(each, cap) + GAP.length, -GAP.length);
  while (total(PREFERRED_MIN_WIDTH) > room && shown.some((column) => column.optional)) {
    shown.splice(
      shown.findLastIndex((column) => column.optional),
      1,
    );
  }
  while (total(NARROWEST) > room && shown.length > 1) shown.pop();
  let cap = WIDEST_CELL;
  while (total(cap) > room && cap > 1) cap--;
  return shown.map((column) => ({ ...column, width: Math.min(capped(column, cap), room) }));
}

/** Lines of aligned columns under their titles; with no titles, only the rows. Cells may contain untrusted text. */
export function renderTable(
  columns: readonly Column[],
  rows: readonly (readonly Cell[])[],
  { color = false, columns: room }: TableSettings = {},
): string[] {
  const cellsOf = (index: number): (Cell | undefined)[] => rows.map((row) => row[index]);
  const shown = fit(
    columns.map((column, index) => measure(column, cellsOf(index))),
    room || Infinity,
  );
  const lines = Array.from({ length: rows.length + 1 }, (_, line) => {
    const parts = shown.map(({ cells, width, align }) => {
      const text = fitLine(cells[line]?.text ?? "", width);
      const padding = " ".repeat(width - displayWidth(text));
      const painted = line === 0 ? styled(text, { bold: color }) : paint(text, cells[line]?.color, color);
      return align === "right" ? padding + painted : painted + padding;
    });
    return parts.join(GAP).trimEnd();
  });
  return columns.some(({ title }) => title !== "") ? lines : lines.slice(1);
}
