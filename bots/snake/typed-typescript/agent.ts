// Takes food that lies next to it, and otherwise goes straight on until something is in the way.
import type { GridCell, Move, Pos } from "./game_types.ts";

const FOOD: GridCell = -1;
const EMPTY: GridCell = 0;

let heading: Move = "Down";

export function init(): void {}

export function get_move(grid: GridCell[][], { row, col }: Pos): Move {
  const next: Record<Move, GridCell | undefined> = {
    Up: grid[row - 1]?.[col],
    Down: grid[row + 1]?.[col],
    Left: grid[row]?.[col - 1],
    Right: grid[row]?.[col + 1],
  };
  const moves: Move[] = [heading, "Up", "Right", "Down", "Left"];
  heading = moves.find((move) => next[move] === FOOD) ?? moves.find((move) => next[move] === EMPTY) ?? heading;
  return heading;
}
