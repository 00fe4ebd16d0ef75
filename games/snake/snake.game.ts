// Written by `sky generate` from an interface file. Change that file, not this one.
import type { InterfaceText } from "sky-arena/typed";

export type GridCell = number;

export interface Pos {
  row: number;
  col: number;
}

export type Move = "Up" | "Down" | "Left" | "Right";

/** A bot's functions, as the game calls them. */
export interface Calls {
  init(snake_id: GridCell, num_rows: number, num_cols: number, num_snakes: number): void;
  get_move(grid: GridCell[][], head: Pos): Promise<Move>;
}

const text: InterfaceText<Calls> = `// -1 is food, 0 is empty, and any other number is the id of the snake that lies there.
type GridCell = i32;
type Pos = struct { row: i32, col: i32 };
type Move = enum { Up, Down, Left, Right };

// Called once, before the first turn. Ids start at 1.
function init = (snake_id: GridCell, num_rows: u32, num_cols: u32, num_snakes: u32);
// A cell is grid[row][col]. Up is row - 1, and Left is col - 1.
function get_move = (grid: [[GridCell]], head: Pos) -> Move;
`;

export default text;
