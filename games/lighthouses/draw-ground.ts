import type { Point, Scene, Shape } from "sky-arena/game";
import { BRIGHTEST, WATER } from "./spectacle.ts";

export const UNSEEN: string = "?";

/** Bare land is sand, and it turns green as its energy grows. */
const LEGEND: NonNullable<Scene["tiles"]>["legend"] = {
  [WATER]: { color: "water", glyph: "~" },
  [UNSEEN]: { color: "gray", opacity: 0.25, glyph: " " },
};
for (let shade = 0; shade <= BRIGHTEST; shade++) {
  LEGEND[shade] =
    shade < BRIGHTEST / 3
      ? { color: "sand", glyph: " " }
      : { color: "green", opacity: (12 + 2 * shade) / 100, glyph: "." };
}

/** Closed lines around the land, through the corners of its cells. */
function coasts(rows: string[]): Point[][] {
  const isWater = (x: number, y: number): boolean => (rows[y]?.[x] ?? WATER) === WATER;
  const onward = new Map<string, Point[]>();
  function addEdge(from: Point, to: Point): void {
    onward.set(String(from), [...(onward.get(String(from)) ?? []), to]);
  }
  for (const [y, row] of rows.entries()) {
    for (let x = 0; x < row.length; x++) {
      if (isWater(x, y)) continue;
      const [left, right, top, bottom] = [x - 0.5, x + 0.5, y - 0.5, y + 0.5];
      if (isWater(x, y - 1)) addEdge([left, top], [right, top]);
      if (isWater(x + 1, y)) addEdge([right, top], [right, bottom]);
      if (isWater(x, y + 1)) addEdge([right, bottom], [left, bottom]);
      if (isWater(x - 1, y)) addEdge([left, bottom], [left, top]);
    }
  }
  const loops: Point[][] = [];
  for (const ends of onward.values()) {
    const loop: Point[] = [];
    for (let next = ends.pop(); next; next = onward.get(String(next))?.pop()) loop.push(next);
    const corners = loop.filter(([x, y], index) => {
      const [before, after] = [loop.at(index - 1) as Point, loop[(index + 1) % loop.length] as Point];
      return before[0] + after[0] !== 2 * x || before[1] + after[1] !== 2 * y;
    });
    if (corners[0]) loops.push([...corners, corners[0]]);
  }
  return loops;
}

/** The sea, the land and the beach between them, from a character for each cell. */
export function drawGround(rows: string[]): Scene {
  const shapes = coasts(rows).flatMap((points): Shape[] => [
    { kind: "line", points, color: "teal", size: 0.9, opacity: 0.13, glyph: "" },
    { kind: "line", points, color: "sand", size: 0.36, glyph: "" },
  ]);
  return { width: rows[0]?.length ?? 0, height: rows.length, tiles: { rows, legend: LEGEND }, shapes };
}
