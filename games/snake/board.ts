import type { GameState } from "sky-arena/game";
import type { Cell, Setup } from "./setup.ts";

export const DIRECTIONS = ["up", "down", "left", "right"] as const;

export type Direction = (typeof DIRECTIONS)[number];

/** A cell of the grid is one of these, or a snake's id: its seat + 1. */
export const FOOD: number = -1;
export const EMPTY: number = 0;

export type Grid = number[][];

export interface Snake {
  /** Tail first. Empty once it is dead. */
  body: Cell[];
  /** Where the head is, or was last. */
  head: Cell;
  score: number;
  /** How it died, worded to follow "Snake 1". */
  fate: string | null;
}

export interface Board {
  grid: Grid;
  snakes: Snake[];
  /** How much food the board is topped up to. */
  wantedFood: number;
  /** Turns since food appeared or a snake died. */
  quiet: number;
  /** Turns that a lone survivor has played. */
  alone: number;
}

/** The board is private because a bot is not shown the other snakes' heads. */
export type State = GameState<Board, null, never>;

/** A seat's `game_stuff`. */
export interface View {
  snake_id: number;
  grid: Grid;
  head: { row: number; col: number };
}

export interface Spectacle {
  size: Setup["size"];
  food: Cell[];
  snakes: Snake[];
}

const STEPS: Record<Direction, Cell> = { up: [-1, 0], down: [1, 0], left: [0, -1], right: [0, 1] };

export function neighbour([row, col]: Cell, direction: Direction): Cell {
  const [down, across] = STEPS[direction];
  return [row + down, col + across];
}

/** Undefined off the board. */
export function valueAt(grid: Grid, [row, col]: Cell): number | undefined {
  return grid[row]?.[col];
}

export function put(grid: Grid, [row, col]: Cell, value: number): void {
  const cells = grid[row];
  if (cells) cells[col] = value;
}

export function sizeOf(grid: Grid): Setup["size"] {
  return [grid.length, grid[0]?.length ?? 0];
}

export function cellsWith(grid: Grid, value: number): Cell[] {
  const found: Cell[] = [];
  for (const [row, cells] of grid.entries()) {
    for (let col = cells.indexOf(value); col >= 0; col = cells.indexOf(value, col + 1)) found.push([row, col]);
  }
  return found;
}

export function createBoard({ size: [rows, cols], food, snakes: bodies }: Setup): Board {
  const grid = Array.from({ length: rows }, () => Array<number>(cols).fill(EMPTY));
  const snakes = bodies.map((body, seat): Snake => {
    for (const cell of body) put(grid, cell, seat + 1);
    return { body: [...body], head: body.at(-1) ?? [0, 0], score: 0, fate: null };
  });
  return { grid, snakes, wantedFood: food, quiet: 0, alone: 0 };
}
