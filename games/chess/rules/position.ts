// The board is "0x88": a square is 16 × rank + file, so a step has left the board exactly when `square & 0x88` is set.

/** Also the seat. */
export type Side = 0 | 1;
export const WHITE = 0;
export const BLACK = 1;

/** A piece is its kind, plus 8 for Black. An empty square is 0. */
export const PAWN = 1;
export const KNIGHT = 2;
export const BISHOP = 3;
export const ROOK = 4;
export const QUEEN = 5;
export const KING = 6;
/** By piece. */
export const PIECE_LETTERS: string = " PNBRQK  pnbrqk";

export const NO_SQUARE = -1;
export const OFF_BOARD = 0x88;

export interface Position {
  board: number[];
  turn: Side;
  kings: [number, number];
  /** The squares of the rooks that may still castle. */
  castling: number[];
  /** The square that a pawn has just passed over. */
  enPassant: number;
  /** Plies since the last capture or pawn move. */
  halfmoves: number;
  fullmoves: number;
}

export const KNIGHT_STEPS: readonly number[] = [33, 31, 18, 14, -14, -18, -31, -33];
export const DIAGONAL_STEPS: readonly number[] = [17, 15, -15, -17];
export const STRAIGHT_STEPS: readonly number[] = [16, 1, -1, -16];
export const KING_STEPS: readonly number[] = [...DIAGONAL_STEPS, ...STRAIGHT_STEPS];

export const SQUARES: readonly number[] = Array.from({ length: 64 }, (_, index) => index + (index & ~7));

export const opponent = (side: Side): Side => (side === WHITE ? BLACK : WHITE);
export const pieceOf = (side: Side, kind: number): number => kind | (side << 3);
export const kindOf = (piece: number): number => piece & 7;
export const sideOf = (piece: number): Side => (piece >> 3) as Side;
export const fileOf = (square: number): number => square & 7;
export const rankOf = (square: number): number => square >> 4;
export const squareAt = (file: number, rank: number): number => 16 * rank + file;
export const homeRank = (side: Side): number => 7 * side;
export const forward = (side: Side): number => (side === WHITE ? 16 : -16);
export const isLight = (square: number): boolean => (fileOf(square) + rankOf(square)) % 2 === 1;

export const squareName = (square: number): string => String.fromCharCode(97 + fileOf(square), 49 + rankOf(square));
/** `name` is like `e4`. */
export const parseSquare = (name: string): number => squareAt(name.charCodeAt(0) - 97, name.charCodeAt(1) - 49);

/** The square of the first piece that lies from `square` in one direction. */
export function nextPiece(board: readonly number[], square: number, step: number): number {
  for (let next = square + step; !(next & OFF_BOARD); next += step) if (board[next] !== 0) return next;
  return NO_SQUARE;
}

export function slidesAlong(piece: number, step: number): boolean {
  const isStraight = step === 16 || step === -16 || step === 1 || step === -1;
  return kindOf(piece) === QUEEN || kindOf(piece) === (isStraight ? ROOK : BISHOP);
}

function standsOn(board: readonly number[], square: number, piece: number): boolean {
  return !(square & OFF_BOARD) && board[square] === piece;
}

export function isAttacked(board: readonly number[], square: number, by: Side): boolean {
  const [behind, pawn] = [square - forward(by), pieceOf(by, PAWN)];
  if (standsOn(board, behind - 1, pawn) || standsOn(board, behind + 1, pawn)) return true;
  for (const step of KNIGHT_STEPS) if (standsOn(board, square + step, pieceOf(by, KNIGHT))) return true;
  for (const step of KING_STEPS) {
    const found = nextPiece(board, square, step);
    if (found === NO_SQUARE) continue;
    const piece = board[found] as number;
    if (sideOf(piece) !== by) continue;
    if (slidesAlong(piece, step) || (kindOf(piece) === KING && found === square + step)) return true;
  }
  return false;
}

export function isInCheck({ board, kings, turn }: Position, side: Side = turn): boolean {
  return isAttacked(board, kings[side], opponent(side));
}

/** Whether all that is left besides the kings is one knight, or bishops on squares of one colour. */
export function lacksMaterial({ board }: Position): boolean {
  let [knights, light, dark] = [0, 0, 0];
  for (const square of SQUARES) {
    const kind = kindOf(board[square] as number);
    if (kind === 0 || kind === KING) continue;
    if (kind === KNIGHT) knights++;
    else if (kind !== BISHOP) return false;
    else if (isLight(square)) light = 1;
    else dark = 1;
  }
  return knights + light + dark <= 1;
}
