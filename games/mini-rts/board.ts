import type { Random } from "sky-arena/game";

export interface Board {
  boardX: number;
  boardY: number;
}

export interface Place {
  x: number;
  y: number;
}

interface CellSet {
  readonly size: number;
  has(cell: number): boolean;
}

export const cellCount = (board: Board): number => board.boardX * board.boardY;

/** Cell numbers sort by x, then y, which is the order of the protocol's resource list. */
export const cellOf = (board: Board, { x, y }: Place): number => x * board.boardY + y;

export const placeOf = (board: Board, cell: number): Place => ({
  x: Math.floor(cell / board.boardY),
  y: cell % board.boardY,
});

export const onBoard = (board: Board, { x, y }: Place): boolean =>
  x >= 0 && y >= 0 && x < board.boardX && y < board.boardY;

export const distance = (a: Place, b: Place): number => Math.abs(a.x - b.x) + Math.abs(a.y - b.y);

/** Uniform over the free cells, of which there must be one. Drawing until one is hit needs no list of the board. */
export function randomFreePlace(board: Board, isTaken: (cell: number) => boolean, random: Random): Place {
  for (;;) {
    const place = { x: random.int(board.boardX), y: random.int(board.boardY) };
    if (!isTaken(cellOf(board, place))) return place;
  }
}

/** Ties go to the smallest x, then the smallest y. */
export function nearestFreePlace(board: Board, taken: CellSet, from: Place): Place | undefined {
  if (taken.size >= cellCount(board)) return undefined;
  for (let reach = 0; ; reach++) {
    for (let x = Math.max(0, from.x - reach); x <= Math.min(board.boardX - 1, from.x + reach); x++) {
      const rest = reach - Math.abs(x - from.x);
      for (const y of [from.y - rest, from.y + rest]) {
        if (onBoard(board, { x, y }) && !taken.has(cellOf(board, { x, y }))) return { x, y };
      }
    }
  }
}
