import {
  BISHOP,
  BLACK,
  DIAGONAL_STEPS,
  fileOf,
  forward,
  homeRank,
  isAttacked,
  isInCheck,
  KING,
  KING_STEPS,
  KNIGHT,
  KNIGHT_STEPS,
  kindOf,
  NO_SQUARE,
  nextPiece,
  OFF_BOARD,
  opponent,
  PAWN,
  type Position,
  pieceOf,
  QUEEN,
  ROOK,
  rankOf,
  SQUARES,
  STRAIGHT_STEPS,
  sideOf,
  slidesAlong,
  squareAt,
} from "./position.ts";

/** Two squares, the kind that a pawn becomes, and two flags. Castling goes from the king's square to the rook's. */
export type Move = number;

const CASTLING: number = 1 << 17;
const EN_PASSANT: number = 1 << 18;
const PROMOTIONS: readonly number[] = [QUEEN, ROOK, BISHOP, KNIGHT];
/** By kind. */
const STEPS: readonly (readonly number[])[] = [
  [],
  [],
  KNIGHT_STEPS,
  DIAGONAL_STEPS,
  STRAIGHT_STEPS,
  KING_STEPS,
  KING_STEPS,
];

const moveOf = (from: number, to: number): Move => from | (to << 7);
export const fromOf = (move: Move): number => move & 127;
export const toOf = (move: Move): number => (move >> 7) & 127;
export const promotionOf = (move: Move): number => (move >> 14) & 7;
export const isCastling = (move: Move): boolean => (move & CASTLING) !== 0;
export const isEnPassant = (move: Move): boolean => (move & EN_PASSANT) !== 0;

export const kingAfterCastling = (move: Move): number =>
  squareAt(toOf(move) > fromOf(move) ? 6 : 2, rankOf(fromOf(move)));
const rookAfterCastling = (move: Move): number => squareAt(toOf(move) > fromOf(move) ? 5 : 3, rankOf(fromOf(move)));
const pawnTakenEnPassant = (move: Move): number => squareAt(fileOf(toOf(move)), rankOf(fromOf(move)));

function addPawnMove(moves: Move[], from: number, to: number): void {
  if (rankOf(to) % 7 !== 0) moves.push(moveOf(from, to));
  else for (const kind of PROMOTIONS) moves.push(moveOf(from, to) | (kind << 14));
}

function addPawnMoves(moves: Move[], { board, turn, enPassant }: Position, from: number): void {
  const step = forward(turn);
  const ahead = from + step;
  if (board[ahead] === 0) {
    addPawnMove(moves, from, ahead);
    if (rankOf(from - step) === homeRank(turn) && board[ahead + step] === 0) moves.push(moveOf(from, ahead + step));
  }
  for (let to = ahead - 1; to <= ahead + 1; to += 2) {
    if (to & OFF_BOARD) continue;
    const target = board[to] as number;
    if (target !== 0 && sideOf(target) !== turn) addPawnMove(moves, from, to);
    else if (to === enPassant) moves.push(moveOf(from, to) | EN_PASSANT);
  }
}

function addPieceMoves(moves: Move[], { board, turn }: Position, from: number, kind: number): void {
  const slides = kind !== KNIGHT && kind !== KING;
  for (const step of STEPS[kind] as number[]) {
    for (let to = from + step; !(to & OFF_BOARD); to += step) {
      const target = board[to] as number;
      if (target === 0 || sideOf(target) !== turn) moves.push(moveOf(from, to));
      if (target !== 0 || !slides) break;
    }
  }
}

function pinnedSquares({ board, kings, turn }: Position): number[] {
  const pinned: number[] = [];
  for (const step of KING_STEPS) {
    const shield = nextPiece(board, kings[turn], step);
    if (shield === NO_SQUARE || sideOf(board[shield] as number) !== turn) continue;
    const behind = nextPiece(board, shield, step);
    const piece = behind === NO_SQUARE ? 0 : (board[behind] as number);
    if (sideOf(piece) !== turn && slidesAlong(piece, step)) pinned.push(shield);
  }
  return pinned;
}

/** Tries the move on the board, and takes it back. */
function keepsKingSafe({ board, kings, turn }: Position, move: Move): boolean {
  const from = fromOf(move);
  const to = toOf(move);
  const takenOn = isEnPassant(move) ? pawnTakenEnPassant(move) : to;
  const piece = board[from] as number;
  const taken = board[takenOn] as number;
  board[from] = board[takenOn] = 0;
  board[to] = piece;
  const isSafe = !isAttacked(board, from === kings[turn] ? to : kings[turn], opponent(turn));
  board[to] = 0;
  board[takenOn] = taken;
  board[from] = piece;
  return isSafe;
}

/** For a king that is not in check. These are the rules of Chess960, of which the standard rules are a special case. */
function mayCastle({ board, turn }: Position, move: Move): boolean {
  const king = fromOf(move);
  const rook = toOf(move);
  const [kingEnd, rookEnd] = [kingAfterCastling(move), rookAfterCastling(move)];
  const last = Math.max(king, rook, kingEnd, rookEnd);
  for (let square = Math.min(king, rook, kingEnd, rookEnd); square <= last; square++) {
    if (board[square] !== 0 && square !== king && square !== rook) return false;
  }
  // The rook may be all that shields the king's last square.
  board[rook] = 0;
  let isSafe = true;
  for (let square = Math.min(king, kingEnd); isSafe && square <= Math.max(king, kingEnd); square++) {
    isSafe = !isAttacked(board, square, opponent(turn));
  }
  board[rook] = pieceOf(turn, ROOK);
  return isSafe;
}

export function legalMoves(position: Position): Move[] {
  const { board, turn } = position;
  const candidates: Move[] = [];
  for (const square of SQUARES) {
    const piece = board[square] as number;
    if (piece === 0 || sideOf(piece) !== turn) continue;
    if (kindOf(piece) === PAWN) addPawnMoves(candidates, position, square);
    else addPieceMoves(candidates, position, square, kindOf(piece));
  }
  const king = position.kings[turn];
  const inCheck = isInCheck(position);
  const pinned = pinnedSquares(position);
  const moves = candidates.filter((move) => {
    const mayExpose = inCheck || fromOf(move) === king || isEnPassant(move) || pinned.includes(fromOf(move));
    return !mayExpose || keepsKingSafe(position, move);
  });
  for (const rook of position.castling) {
    const move = moveOf(king, rook) | CASTLING;
    if (!inCheck && rankOf(rook) === homeRank(turn) && mayCastle(position, move)) moves.push(move);
  }
  return moves;
}

export function isCapture({ board }: Position, move: Move): boolean {
  return isEnPassant(move) || (board[toOf(move)] !== 0 && !isCastling(move));
}

/** Plays a legal move, in place. */
export function playMove(position: Position, move: Move): void {
  const { board, turn } = position;
  const from = fromOf(move);
  const to = toOf(move);
  const kind = kindOf(board[from] as number);
  position.halfmoves = kind === PAWN || isCapture(position, move) ? 0 : position.halfmoves + 1;
  const end = isCastling(move) ? kingAfterCastling(move) : to;
  board[from] = board[to] = 0;
  board[end] = pieceOf(turn, promotionOf(move) || kind);
  if (isCastling(move)) board[rookAfterCastling(move)] = pieceOf(turn, ROOK);
  if (isEnPassant(move)) board[pawnTakenEnPassant(move)] = 0;
  if (kind === KING) position.kings[turn] = end;
  if (position.castling.length > 0) {
    position.castling = position.castling.filter(
      (rook) => rook !== from && rook !== to && !(kind === KING && rankOf(rook) === homeRank(turn)),
    );
  }
  position.enPassant = kind === PAWN && Math.abs(to - from) === 32 ? from + forward(turn) : NO_SQUARE;
  if (turn === BLACK) position.fullmoves++;
  position.turn = opponent(turn);
}
