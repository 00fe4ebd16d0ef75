import { InvalidOptions } from "sky-arena/game";
import type { Position } from "./geometry.ts";

export const MAX_SIDE: number = 256;
export const MAX_LIGHTHOUSES: number = 1000;

/** What a map fixes for a whole game. */
export interface Island {
  width: number;
  height: number;
  /** `land[y][x]` is 1 for land and 0 for water. */
  land: number[][];
  /** By `y`, then `x`. A lighthouse is known by its place in this list. */
  lighthouses: Position[];
  /** By seat. */
  starts: Position[];
}

/** An editor shows these as blanks, but the format would treat them as starting positions. */
const INVISIBLE: RegExp = /[^\S ]|\p{C}/u;

/** The lines of a map, without the blank ones around it and the spaces beside it, which cannot be land. */
function cutOut(text: string): { lines: string[]; firstLine: number; margin: number } {
  const filled = text.trimEnd();
  const start = filled.lastIndexOf("\n", filled.search(/\S/)) + 1;
  const lines = filled.slice(start).split("\n", MAX_SIDE + 1);
  const margin = Math.min(...lines.map((line) => line.search(/\S/)).filter((column) => column >= 0));
  const firstLine = filled.slice(0, start).split("\n").length;
  return { lines: lines.map((line) => line.slice(margin).trimEnd()), firstLine, margin };
}

/** `margin` is the number of columns before the first cell. */
function problemOfLine(cells: string[], width: number, isEdge: boolean, margin: number): string | undefined {
  if (cells.length === 0) return "it is a blank line inside the map. Remove it";
  const hidden = cells.findIndex((cell) => INVISIBLE.test(cell));
  if (hidden !== -1) {
    const code = cells[hidden]?.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
    const what = cells[hidden] === "\t" ? "a tab" : `the invisible character U+${code}`;
    return `column ${margin + hidden + 1} contains ${what}. Land is a plain space`;
  }
  if (cells.length !== width) return `it has ${cells.length} cells, and the first line has ${width}`;
  const open = cells.findIndex((cell, x) => cell !== "#" && (isEdge || x === 0 || x === width - 1));
  return open === -1 ? undefined : `column ${margin + open + 1} is land. The border must be water (#)`;
}

/** Reads a map's text. `name` is used in error messages. */
export function parseIsland(text: string, name: string): Island {
  if (text.trim() === "") throw new InvalidOptions(`${name} is empty.`);
  const { lines, firstLine, margin } = cutOut(text);
  const rows = lines.map((line) => [...line.slice(0, 2 * MAX_SIDE + 1)]);
  if (rows.length > MAX_SIDE || rows.some((cells) => cells.length > MAX_SIDE)) {
    throw new InvalidOptions(`${name} is too large: a map has at most ${MAX_SIDE} lines of ${MAX_SIDE} cells.`);
  }
  const [width, height] = [rows[0]?.length ?? 0, rows.length];
  for (const [index, cells] of rows.entries()) {
    const problem = problemOfLine(cells, width, index === 0 || index === height - 1, margin);
    if (problem) throw new InvalidOptions(`${name}, line ${firstLine + index}: ${problem}.`);
  }

  const lighthouses: Position[] = [];
  const starts: { code: number; at: Position }[] = [];
  // Every view holds it, and JSON.stringify is several times slower on what `map` makes.
  const land = Array.from(rows.toReversed(), (cells, y) =>
    Array.from(cells, (cell, x) => {
      if (cell === "!") lighthouses.push([x, y]);
      else if (cell !== "#" && cell !== " ") starts.push({ code: cell.codePointAt(0) ?? 0, at: [x, y] });
      return cell === "#" ? 0 : 1;
    }),
  );
  if (lighthouses.length > MAX_LIGHTHOUSES) {
    throw new InvalidOptions(`${name} has ${lighthouses.length} lighthouses, and the limit is ${MAX_LIGHTHOUSES}.`);
  }
  if (starts.length === 0)
    throw new InvalidOptions(`${name} has no starting positions. Mark one for each player with a letter.`);
  starts.sort((a, b) => a.code - b.code || a.at[0] - b.at[0] || a.at[1] - b.at[1]);
  return { width, height, land, lighthouses, starts: starts.map(({ at }) => at) };
}

export function isLand(land: Island["land"], x: number, y: number): boolean {
  return land[y]?.[x] === 1;
}
