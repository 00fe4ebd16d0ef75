import { excerpt } from "sky-arena/host";
import {
  BLACK,
  fileOf,
  forward,
  homeRank,
  isInCheck,
  KING,
  kindOf,
  NO_SQUARE,
  OFF_BOARD,
  opponent,
  PAWN,
  PIECE_LETTERS,
  type Position,
  parseSquare,
  pieceOf,
  ROOK,
  rankOf,
  type Side,
  sideOf,
  squareAt,
  squareName,
  WHITE,
} from "./position.ts";

export const START_FEN: string = "rnbqkbnr/pppppppp/8/8/8/8/PPPPPPPP/RNBQKBNR w KQkq - 0 1";
export const SIDE_NAMES: readonly [string, string] = ["White", "Black"];

const EMPTY_BOARD: readonly number[] = Array.from({ length: 128 }, () => 0);

/** Each of these returns a problem, or nothing. */
function placePieces({ board, kings }: Position, field: string): string | undefined {
  const rows = field.split("/");
  if (rows.length !== 8) return `the board has ${rows.length} ranks, not 8`;
  for (let rank = 0; rank < 8; rank++) {
    let file = 0;
    for (const letter of rows[7 - rank] as string) {
      const piece = PIECE_LETTERS.indexOf(letter);
      if (piece <= 0) {
        if (letter < "1" || letter > "8") return `"${excerpt(letter)}" is not a piece`;
        file += Number(letter);
        continue;
      }
      if (kindOf(piece) === PAWN && rank % 7 === 0) return `there is a pawn on rank ${rank + 1}`;
      if (kindOf(piece) === KING) {
        if (kings[sideOf(piece)] !== NO_SQUARE) return `${SIDE_NAMES[sideOf(piece)]} has two kings`;
        kings[sideOf(piece)] = squareAt(file, rank);
      }
      if (file < 8) board[squareAt(file, rank)] = piece;
      file++;
    }
    if (file !== 8) return `rank ${rank + 1} has ${file} squares, not 8`;
  }
  return kings.includes(NO_SQUARE) ? `${SIDE_NAMES[kings.indexOf(NO_SQUARE)]} has no king` : undefined;
}

/** The rook that `K` or `Q` stands for: the farthest from the king in one direction. */
function outerRook({ board, kings }: Position, side: Side, step: number): number {
  let found = NO_SQUARE;
  for (let square = kings[side]; !(square & OFF_BOARD); square += step) {
    if (board[square] === pieceOf(side, ROOK)) found = square;
  }
  return found;
}

function grantCastling(position: Position, field: string, chess960: boolean): string | undefined {
  if (field === "-") return undefined;
  if (!/^[KQA-Hkqa-h]{1,4}$/.test(field))
    return `"${excerpt(field)}" is not valid as castling rights, which look like KQkq, HAha or -`;
  const { board, kings, castling } = position;
  for (const letter of field) {
    const side = letter < "a" ? WHITE : BLACK;
    const [king, name] = [kings[side], letter.toLowerCase()];
    const onFile = squareAt(name.charCodeAt(0) - 97, homeRank(side));
    const rook = name > "h" ? outerRook(position, side, name === "k" ? 1 : -1) : onFile;
    if (rankOf(king) !== homeRank(side) || board[rook] !== pieceOf(side, ROOK)) {
      return `the castling right ${letter} has no matching king or rook`;
    }
    if (castling.some((other) => rankOf(other) === rankOf(rook) && other > king === rook > king)) {
      return `the castling rights ${field} name the same side twice`;
    }
    if (!chess960 && (fileOf(king) !== 4 || fileOf(rook) % 7 !== 0)) {
      return `the castling right ${letter} is only valid in Chess960, which needs the option chess960: true`;
    }
    castling.push(rook);
  }
  castling.sort((a, b) => rankOf(a) - rankOf(b) || b - a);
  return undefined;
}

function markEnPassant(position: Position, field: string): string | undefined {
  if (field === "-") return undefined;
  if (!/^[a-h][36]$/.test(field))
    return `"${excerpt(field)}" is not a valid en-passant square, which looks like e3 or -`;
  const { board, turn } = position;
  const [square, step] = [parseSquare(field), forward(opponent(turn))];
  const isBehindPawn =
    board[square + step] === pieceOf(opponent(turn), PAWN) && !board[square] && !board[square - step];
  if (!isBehindPawn || rankOf(square) !== (turn === WHITE ? 5 : 2)) return `no pawn has just passed over ${field}`;
  position.enPassant = square;
  return undefined;
}

/** The position, or why there is none. The two counters may be left out. */
export function parseFen(fen: string, chess960: boolean): Position | string {
  const fields = fen.trim().split(/\s+/);
  const [pieces = "", side = "", rights = "", passed = "", halfmoves = "0", fullmoves = "1"] = fields;
  if (fields.length < 4 || fields.length > 6) return `a FEN has 4 to 6 fields, not ${fields.length}`;
  if (!/^[wb]$/i.test(side)) return `the side to move is w or b, not "${excerpt(side)}"`;
  const odd = [halfmoves, fullmoves].find((counter) => !/^\d{1,6}$/.test(counter));
  if (odd !== undefined) return `"${excerpt(odd)}" is not a valid move count`;
  const position: Position = {
    board: EMPTY_BOARD.slice(),
    turn: side.toLowerCase() === "w" ? WHITE : BLACK,
    kings: [NO_SQUARE, NO_SQUARE],
    castling: [],
    enPassant: NO_SQUARE,
    halfmoves: Number(halfmoves),
    fullmoves: Math.max(1, Number(fullmoves)),
  };
  const problem =
    placePieces(position, pieces) ??
    grantCastling(position, rights, chess960) ??
    markEnPassant(position, passed.toLowerCase());
  if (problem) return problem;
  const waiting = opponent(position.turn);
  return isInCheck(position, waiting) ? `${SIDE_NAMES[waiting]} is in check, but is not the side to move` : position;
}

/** As in X-FEN: `KQkq`, and a file's letter only for a rook that is not the outermost. */
function castlingLetter(position: Position, rook: number): string {
  const side = rankOf(rook) === 0 ? WHITE : BLACK;
  const step = rook > position.kings[side] ? 1 : -1;
  const wing = step > 0 ? "k" : "q";
  const letter = outerRook(position, side, step) === rook ? wing : squareName(rook).charAt(0);
  return side === WHITE ? letter.toUpperCase() : letter;
}

/** The first four fields of a FEN, which are what a repetition compares. */
export function makeEpd(position: Position): string {
  const { board, turn, castling, enPassant } = position;
  const codes: number[] = [];
  for (let rank = 7; rank >= 0; rank--) {
    let gap = 0;
    for (let file = 0; file < 8; file++) {
      const piece = board[squareAt(file, rank)] as number;
      if (piece === 0) gap++;
      if (gap > 0 && (piece !== 0 || file === 7)) codes.push(48 + gap);
      if (piece === 0) continue;
      codes.push(PIECE_LETTERS.charCodeAt(piece));
      gap = 0;
    }
    if (rank > 0) codes.push(47);
  }
  let rights = "";
  for (const rook of castling) rights += castlingLetter(position, rook);
  const passed = enPassant === NO_SQUARE ? "-" : squareName(enPassant);
  return `${String.fromCharCode(...codes)} ${turn === WHITE ? "w" : "b"} ${rights || "-"} ${passed}`;
}

export function makeFen(position: Position, epd: string = makeEpd(position)): string {
  return `${epd} ${position.halfmoves} ${position.fullmoves}`;
}

/** The start with this number, from 0 to 959, in Scharnagl's order. The usual one is 518. */
export function chess960Fen(number: number): string {
  const row: string[] = Array.from({ length: 8 }, () => "");
  const freeFiles = (): number[] => [...row.keys()].filter((file) => row[file] === "");
  row[2 * (number % 4) + 1] = "b";
  row[2 * ((number >> 2) % 4)] = "b";
  row[freeFiles()[(number >> 4) % 6] as number] = "q";
  const rest = "nnrkr nrnkr nrknr nrkrn rnnkr rnknr rnkrn rknnr rknrn rkrnn".split(" ")[Math.floor(number / 96)] ?? "";
  for (const [place, file] of freeFiles().entries()) row[file] = rest.charAt(place);
  return `${row.join("")}/pppppppp/8/8/8/8/PPPPPPPP/${row.join("").toUpperCase()} w KQkq - 0 1`;
}
