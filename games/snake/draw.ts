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

function snakeShapes({ body, head, fate }: Snake, seat: number): Shape[] {
  if (fate) return [];
  const points = body.map(([row, col]): Point => [col, row]);
  return [
    { kind: "line", points, size: 0.68, color: seat, glyph: bodyGlyph(seat), title: `Snake ${seat + 1}` },
    ...face(head, body.at(-2) ?? neighbour(head, "down"), seat),
  ];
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

/** A seat knows which cells are whose, but not their order, so bodies are drawn cell by cell. */
export function drawSeat({ snake_id, grid, head: { row, col } }: View, seat: number): Scene {
  const head: Cell = [row, col];
  const shapes = cellsWith(grid, FOOD).flatMap(apple);
  for (let owner = 0; owner < MAX_SNAKES; owner++) {
    for (const [y, x] of cellsWith(grid, owner + 1)) {
      if (owner === seat && y === row && x === col) continue;
      shapes.push({ kind: "square", x, y, size: 0.8, color: owner, glyph: bodyGlyph(owner) });
    }
  }
  const alive = valueAt(grid, head) === snake_id;
  const neck = DIRECTIONS.map((move) => neighbour(head, move)).find((cell) => valueAt(grid, cell) === snake_id);
  if (alive) shapes.push(...face(head, neck ?? neighbour(head, "down"), seat));
  return {
    ...lawn(sizeOf(grid)),
    shapes,
    notes: [{ text: alive ? `You are snake ${snake_id}` : "Your snake is dead", color: seat }],
    controls: alive ? steering(head, sizeOf(grid)) : [],
  };
}
