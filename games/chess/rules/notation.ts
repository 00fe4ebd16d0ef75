import { fromOf, isCapture, isCastling, kingAfterCastling, type Move, promotionOf, toOf } from "./moves.ts";
import { fileOf, kindOf, PAWN, PIECE_LETTERS, type Position, parseSquare, rankOf, squareName } from "./position.ts";

const SAN: RegExp = /^([PNBRQK])?([a-h])?([1-8])?[-x:]?([a-h][1-8])=?([NBRQnbrq])?$/;

/** Every ply names all its legal moves, so each name is made only once. */
const names: Map<Move, string> = new Map();

/** Like `e2e4` or `e7e8q`. Castling is `e1g1`, but in Chess960 the king takes its rook. */
export function makeUci(move: Move, chess960: boolean): string {
  if (isCastling(move) && !chess960) return squareName(fromOf(move)) + squareName(kingAfterCastling(move));
  let name = names.get(move);
  if (name === undefined) {
    const promotion = PIECE_LETTERS.charAt(promotionOf(move)).trim().toLowerCase();
    name = squareName(fromOf(move)) + squareName(toOf(move)) + promotion;
    names.set(move, name);
  }
  return name;
}

/** As much of a piece's square as is needed to distinguish it from others of its kind that can make the move. */
function origin({ board }: Position, move: Move, legal: readonly Move[]): string {
  const from = fromOf(move);
  const rivals = legal
    .filter((other) => toOf(other) === toOf(move) && fromOf(other) !== from && board[fromOf(other)] === board[from])
    .map(fromOf);
  if (rivals.length === 0) return "";
  if (rivals.every((rival) => fileOf(rival) !== fileOf(from))) return squareName(from).charAt(0);
  return rivals.every((rival) => rankOf(rival) !== rankOf(from)) ? squareName(from).charAt(1) : squareName(from);
}

/** Standard algebraic notation, without the sign for check. `legal` are the position's moves. */
export function makeSan(position: Position, move: Move, legal: readonly Move[]): string {
  if (isCastling(move)) return toOf(move) > fromOf(move) ? "O-O" : "O-O-O";
  const kind = kindOf(position.board[fromOf(move)] as number);
  const [takes, target] = [isCapture(position, move) ? "x" : "", squareName(toOf(move))];
  if (kind !== PAWN) return PIECE_LETTERS.charAt(kind) + origin(position, move, legal) + takes + target;
  const promotion = promotionOf(move) ? `=${PIECE_LETTERS.charAt(promotionOf(move))}` : "";
  return (takes && squareName(fromOf(move)).charAt(0)) + takes + target + promotion;
}

/** The legal moves that a string in algebraic notation may mean. It is a move if there is exactly one. */
export function parseSan({ board }: Position, text: string, legal: readonly Move[]): Move[] {
  const bare = text.replace(/[+#!?]{1,4}$/, "");
  if (/^[O0o]-[O0o](-[O0o])?$/.test(bare)) {
    return legal.filter((move) => isCastling(move) && toOf(move) > fromOf(move) === (bare.length === 3));
  }
  const [, letter = "P", file, rank, target, promotion = " "] = SAN.exec(bare) ?? [];
  if (!target) return [];
  const to = parseSquare(target);
  return legal.filter((move) => {
    if (toOf(move) !== to || isCastling(move)) return false;
    const [fromFile, fromRank] = squareName(fromOf(move));
    return (
      PIECE_LETTERS.charAt(kindOf(board[fromOf(move)] as number)) === letter &&
      PIECE_LETTERS.charAt(promotionOf(move)) === promotion.toUpperCase() &&
      // A pawn leaves its file only where the notation names that file.
      (file ?? (letter === "P" ? target.charAt(0) : fromFile)) === fromFile &&
      (rank ?? fromRank) === fromRank
    );
  });
}
