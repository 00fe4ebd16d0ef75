export const COLUMNS: number = 7;
export const ROWS: number = 6;

/** Top row first; a cell is empty or holds a seat's disc. */
export type Board = (number | null)[][];

export type Cell = [column: number, row: number];

export interface View {
  board: Board;
}

export interface Spectacle extends View {
  /** Where the last disc landed. */
  last: Cell | null;
}

const DIRECTIONS: readonly Cell[] = [
  [1, 0],
  [0, 1],
  [1, 1],
  [1, -1],
];

export function emptyBoard(): Board {
  return Array.from({ length: ROWS }, () => Array<null>(COLUMNS).fill(null));
}

export function openColumns(board: Board): number[] {
  return (board[0] ?? []).flatMap((disc, column) => (disc === null ? [column] : []));
}

/** `column` must be open. */
export function drop(board: Board, column: number, seat: number): Cell {
  const row = board.findLastIndex((cells) => cells[column] === null);
  const cells = board[row];
  if (!cells) throw new RangeError(`column ${column} is full`);
  cells[column] = seat;
  return [column, row];
}

/** The two ends of each row of four. */
export function fours(board: Board): [Cell, Cell][] {
  const found: [Cell, Cell][] = [];
  for (const [row, cells] of board.entries()) {
    for (const [column, disc] of cells.entries()) {
      if (disc === null) continue;
      for (const [across, down] of DIRECTIONS) {
        const end: Cell = [column + 3 * across, row + 3 * down];
        const isFour = [1, 2, 3].every((step) => board[row + step * down]?.[column + step * across] === disc);
        if (isFour) found.push([[column, row], end]);
      }
    }
  }
  return found;
}
