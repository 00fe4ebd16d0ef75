/** `y` grows upwards, from the last line of a map file. */
export type Position = readonly [x: number, y: number];

/** Positive when (x, y) is to the left of the way from `a` to `b`. */
function side(a: Position, b: Position, x: number, y: number): number {
  return (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]);
}

export function liesOn(a: Position, b: Position, [x, y]: Position): boolean {
  return side(a, b, x, y) === 0 && (x - a[0]) * (x - b[0]) <= 0 && (y - a[1]) * (y - b[1]) <= 0;
}

/** Segments that only touch do not cross. */
export function crosses(a: Position, b: Position, c: Position, d: Position): boolean {
  return side(a, b, ...c) * side(a, b, ...d) < 0 && side(c, d, ...a) * side(c, d, ...b) < 0;
}

/** A cell on an edge belongs to one side of it only, so that triangles that share the edge never both count it. */
function isWithin(from: Position, to: Position, x: number, y: number): boolean {
  const where = side(from, to, x, y);
  return where === 0 ? to[1] < from[1] || (to[1] === from[1] && to[0] < from[0]) : where > 0;
}

export function coveredCells(a: Position, second: Position, third: Position): Position[] {
  const [b, c] = side(a, second, ...third) > 0 ? [second, third] : [third, second];
  const [left, right] = [Math.min(a[0], b[0], c[0]), Math.max(a[0], b[0], c[0])];
  const top = Math.max(a[1], b[1], c[1]);
  const cells: Position[] = [];
  for (let y = Math.min(a[1], b[1], c[1]); y <= top; y++) {
    for (let x = left; x <= right; x++) {
      if (isWithin(a, b, x, y) && isWithin(b, c, x, y) && isWithin(c, a, x, y)) cells.push([x, y]);
    }
  }
  return cells;
}

/** The eight steps that a player can take, row by row as on a keypad. */
export const STEPS: readonly Position[] = [
  [-1, 1],
  [0, 1],
  [1, 1],
  [-1, 0],
  [1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
];
