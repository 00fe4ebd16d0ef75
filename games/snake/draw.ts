import type { Control, Point, Scene, Shape } from "sky-arena/game";
import {
  cellsWith,
  DIRECTIONS,
  type Direction,
  FOOD,
  neighbour,
  type Snake,
  type Spectacle,
  sizeOf,
  type View,
  valueAt,
} from "./board.ts";
import { type Cell, MAX_SNAKES } from "./setup.ts";

const KEYS: Record<Direction, string> = { up: "ArrowUp", down: "ArrowDown", left: "ArrowLeft", right: "ArrowRight" };

/** In a terminal a snake is its id, twice for the body and after `@` for the head. */
const bodyGlyph = (seat: number): string => `${seat + 1}${seat + 1}`;

function apple([y, x]: Cell): Shape[] {
  return [
    { kind: "circle", x, y: y + 0.04, size: 0.56, color: "red", glyph: "*", title: "Food" },
    { kind: "diamond", x: x + 0.1, y: y - 0.27, size: 0.24, color: "green", glyph: "" },
  ];
}

function face([y, x]: Cell, [neckRow, neckCol]: Cell, seat: number): Shape[] {
  const [dx, dy] = [x - neckCol, y - neckRow];
  const eyes = [-0.2, 0.2].flatMap((aside): Shape[] => {
    const eye = { kind: "circle", x: x + 0.12 * dx + aside * dy, y: y + 0.12 * dy + aside * dx, glyph: "" } as const;
    return [
      { ...eye, size: 0.28, color: "white" },
      { ...eye, size: 0.14, color: "black" },
    ];
  });
  return [
    { kind: "circle", x, y, size: 0.92, color: seat, glyph: `@${seat + 1}`, title: `Snake ${seat + 1}` },
    ...eyes,
  ];
}

function bodyShape(cells: readonly Cell[], seat: number): Shape {
  const points = cells.map(([row, col]): Point => [col, row]);
  return { kind: "line", points, size: 0.68, color: seat, glyph: bodyGlyph(seat), title: `Snake ${seat + 1}` };
}

function snakeShapes({ body, head, fate }: Snake, seat: number): Shape[] {
  return fate ? [] : [bodyShape(body, seat), ...face(head, body.at(-2) ?? neighbour(head, "down"), seat)];
}

function grave({ head: [y, x], fate }: Snake, seat: number): Shape[] {
  if (!fate) return [];
  return [{ kind: "text", x, y, text: "×", glyph: "x", color: seat, opacity: 0.6, title: `Snake ${seat + 1} ${fate}` }];
}

function lawn([height, width]: Spectacle["size"]): Pick<Scene, "width" | "height" | "tiles"> {
  const rows = Array.from({ length: height }, (_, row) => (row % 2 ? ". " : " .").repeat(width).slice(0, width));
  return { width, height, tiles: { rows, legend: { ".": { color: "gray", opacity: 0.1, glyph: "" } } } };
}

export function draw({ size, food, snakes }: Spectacle): Scene {
  return {
    ...lawn(size),
    shapes: [...snakes.flatMap(grave), ...food.flatMap(apple), ...snakes.flatMap(snakeShapes)],
    notes: snakes.map(({ body, fate }, seat) => ({
      text: `Snake ${seat + 1} ${fate ?? `is ${body.length} long`}`,
      color: seat,
    })),
  };
}

/** A click anywhere in line with the head, on that side of it, steers that way. */
function steering([y, x]: Cell, [height, width]: Spectacle["size"]): Control[] {
  const areas: Record<Direction, Control["area"] & object> = {
    up: { x, y: 0, width: 1, height: y },
    down: { x, y: y + 1, width: 1, height: height - y - 1 },
    left: { x: 0, y, width: x, height: 1 },
    right: { x: x + 1, y, width: width - x - 1, height: 1 },
  };
  return DIRECTIONS.map((move) => {
    const area = areas[move];
    return { label: move, move, key: KEYS[move], ...(area.width * area.height > 0 && { area }) };
  });
}

/** Lines through all of a snake's cells. A seat is not told their order, so where a body coils this is a guess. */
function trace(cells: readonly Cell[], head: Cell | undefined): Cell[][] {
  const all = new Set(cells.map(String));
  const left = new Map(cells.map((cell) => [String(cell), cell]));
  const around = (cell: Cell): Cell[] => DIRECTIONS.map((move) => neighbour(cell, move));
  const exits = (cell: Cell): Cell[] => around(cell).filter((next) => left.has(String(next)));
  // Taking the cell with the fewest onward moves first leaves the fewest cells unvisited.
  const tightest = (choices: Cell[]): Cell | undefined =>
    choices.reduce<Cell | undefined>(
      (best, cell) => (best && exits(best).length <= exits(cell).length ? best : cell),
      undefined,
    );
  const lines: Cell[][] = [];
  for (let start = head ?? tightest([...cells]); start; start = left.values().next().value) {
    const line = around(start)
      .filter((cell) => all.has(String(cell)) && !left.has(String(cell)))
      .slice(0, 1);
    for (let cell: Cell | undefined = start; cell; cell = tightest(exits(cell))) {
      left.delete(String(cell));
      line.push(cell);
    }
    lines.push(line);
  }
  return lines;
}

/** As a spectator sees it, except for the rivals' heads, which a seat cannot tell from their tails. */
export function drawSeat({ snake_id, grid, head: { row, col } }: View, seat: number): Scene {
  const head: Cell = [row, col];
  const alive = valueAt(grid, head) === snake_id;
  const shapes = cellsWith(grid, FOOD).flatMap(apple);
  for (let owner = 0; owner < MAX_SNAKES; owner++) {
    const ownHead = owner === seat && alive ? head : undefined;
    const lines = trace(cellsWith(grid, owner + 1), ownHead);
    shapes.push(...lines.map((line) => bodyShape(line.length > 1 ? line : [...line, ...line], owner)));
    if (ownHead) shapes.push(...face(head, lines[0]?.[1] ?? neighbour(head, "down"), seat));
  }
  return {
    ...lawn(sizeOf(grid)),
    shapes,
    notes: [{ text: alive ? `You are snake ${snake_id}` : "Your snake is dead", color: seat }],
    controls: alive ? steering(head, sizeOf(grid)) : [],
  };
}
