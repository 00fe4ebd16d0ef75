// Which cells of a grid a shape covers. However large the shape, the work is bounded by the grid and its points.
import type { Point, Shape } from "../game/scene.ts";

export interface Grid {
  columns: number;
  rows: number;
  /** How many of the scene's cells lie along each side of one of the grid's. */
  scale: number;
}

/** Takes a cell, or nothing for a step that covered none, so that the caller can bound the work. */
export type Cells = Generator<Point | undefined>;

/** Beyond this a point is far outside any board, and sums of such numbers stay finite. */
const FAR: number = 1e9;

export function onGrid([x, y]: Point, { scale }: Grid): Point {
  const place = (value: number): number => (Math.max(-FAR, Math.min(FAR, value)) + 0.5) / scale - 0.5;
  return [place(x), place(y)];
}

function* between(from: number, to: number, count: number): Generator<number> {
  const last = Math.min(count - 1, Math.floor(Math.max(from, to)));
  for (let index = Math.max(0, Math.ceil(Math.min(from, to))); index <= last; index++) yield index;
}

function* segment([x0, y0]: Point, [x1, y1]: Point, grid: Grid): Cells {
  yield [Math.round(x1), Math.round(y1)];
  if (Math.abs(x1 - x0) > Math.abs(y1 - y0)) {
    for (const x of between(x0, x1, grid.columns)) yield [x, Math.round(y0 + ((x - x0) * (y1 - y0)) / (x1 - x0))];
  } else if (y0 !== y1) {
    for (const y of between(y0, y1, grid.rows)) yield [Math.round(x0 + ((y - y0) * (x1 - x0)) / (y1 - y0)), y];
  }
}

function* line(points: Point[], grid: Grid): Cells {
  for (const [index, point] of points.entries()) yield* segment(points[index - 1] ?? point, point, grid);
}

function* polygon(points: Point[], grid: Grid): Cells {
  if (points.length === 0) return;
  const top = points.reduce((least, [, y]) => Math.min(least, y), Infinity);
  const bottom = points.reduce((most, [, y]) => Math.max(most, y), -Infinity);
  for (const y of between(top, bottom, grid.rows)) {
    const crossings: number[] = [];
    for (const [index, [x1, y1]] of points.entries()) {
      const [x0, y0] = points.at(index - 1) ?? [x1, y1];
      // The bottom row belongs to the polygon as the top one does.
      const crosses = y === bottom ? y0 < y !== y1 < y : y0 <= y !== y1 <= y;
      if (crosses) crossings.push(x0 + ((y - y0) * (x1 - x0)) / (y1 - y0));
      yield undefined;
    }
    crossings.sort((a, b) => a - b);
    for (let index = 0; index < crossings.length; index += 2) {
      for (const x of between(crossings[index] ?? 0, crossings[index + 1] ?? 0, grid.columns)) yield [x, y];
    }
  }
}

function* figure(kind: string, [x, y]: Point, radius: number, hollow: boolean, grid: Grid): Cells {
  if (radius < 1) return yield [Math.round(x), Math.round(y)];
  for (const row of between(y - radius, y + radius, grid.rows)) {
    for (const column of between(x - radius, x + radius, grid.columns)) {
      const [dx, dy] = [Math.abs(column - x), Math.abs(row - y)];
      const distance = kind === "circle" ? Math.hypot(dx, dy) : kind === "diamond" ? dx + dy : Math.max(dx, dy);
      yield distance < radius && !(hollow && distance < radius - 1) ? [column, row] : undefined;
    }
  }
}

export function coveredCells(shape: Shape, grid: Grid): Cells {
  if (shape.kind === "line" || shape.kind === "polygon") {
    const points = shape.points.map((point) => onGrid(point, grid));
    return shape.kind === "line" ? line(points, grid) : polygon(points, grid);
  }
  const isArea = shape.kind !== "arrow" && shape.kind !== "text";
  const radius = isArea ? (shape.size ?? 1) / 2 / grid.scale : 0;
  return figure(shape.kind, onGrid([shape.x, shape.y], grid), radius, isArea && shape.hollow === true, grid);
}
