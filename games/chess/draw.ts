import type { Color, Control, Point, Scene, Shape, ViewContext } from "sky-arena/game";
import { describeEnding, resultOf } from "./ending.ts";
import type { Options } from "./options.ts";
import { drawPiece } from "./pieces.ts";
import type { Spectacle, View } from "./play.ts";
import { parseFen, SIDE_NAMES } from "./rules/fen.ts";
import { Line } from "./rules/line.ts";
import { makeSan } from "./rules/notation.ts";
import type { Position } from "./rules/position.ts";
import {
  BLACK,
  fileOf,
  isInCheck,
  isLight,
  kindOf,
  PIECE_LETTERS,
  parseSquare,
  rankOf,
  SQUARES,
  sideOf,
  squareName,
} from "./rules/position.ts";

/** By piece, and by kind. */
const GLYPHS: string = " ♙♘♗♖♕♔  ♟♞♝♜♛♚";
const KIND_NAMES: readonly string[] = ["", "pawn", "knight", "bishop", "rook", "queen", "king"];

const TILES: Scene["tiles"] = {
  rows: Array.from({ length: 8 }, (_, row) => (row % 2 === 0 ? "ldldldld" : "dldldldl")),
  legend: { l: { color: "white", glyph: "  " }, d: { color: "brown", glyph: ". " } },
};

function cellOf(square: number, isFlipped: boolean): Point {
  return isFlipped ? [7 - fileOf(square), rankOf(square)] : [fileOf(square), 7 - rankOf(square)];
}

function tint([x, y]: Point, side: number, color: Color, opacity: number): Shape {
  const [left, top, right, bottom] = [x - 0.5, y - 0.5, x + side - 0.5, y + side - 0.5];
  // biome-ignore format: a point list reads best on one line
  const points: Point[] = [[left, top], [right, top], [right, bottom], [left, bottom]];
  return { kind: "polygon", points, color, opacity, glyph: "" };
}

function drawCoordinates(isFlipped: boolean): Shape[] {
  return SQUARES.flatMap((square): Shape[] => {
    const [x, y] = cellOf(square, isFlipped);
    const [file = "", rank = ""] = squareName(square);
    const look = { kind: "text", size: 0.25, color: isLight(square) ? "brown" : "white", glyph: "" } as const;
    return [
      ...(x === 0 ? [{ ...look, x: x - 0.4, y: y - 0.37, text: rank }] : []),
      ...(y === 7 ? [{ ...look, x: x + 0.4, y: y + 0.37, text: file }] : []),
    ];
  });
}

function drawPieces({ board }: Position, isFlipped: boolean): Shape[] {
  return SQUARES.filter((square) => board[square]).flatMap((square): Shape[] => {
    const piece = board[square] as number;
    const [x, y] = cellOf(square, isFlipped);
    const title = `${SIDE_NAMES[sideOf(piece)]} ${KIND_NAMES[kindOf(piece)]} on ${squareName(square)}`;
    // This is the piece in a terminal. In a browser it lies hidden under the drawing.
    const token: Shape = { kind: "circle", x, y, size: 0.01, color: "black", glyph: `${GLYPHS[piece]} `, title };
    return [token, ...drawPiece(PIECE_LETTERS.charAt(piece), x, y)];
  });
}

function drawBoard({ fen, last, ending }: Spectacle, isFlipped: boolean): Scene {
  const position = parseFen(fen, true);
  if (typeof position === "string") throw new Error(position);
  const shapes = [tint([0, 0], 8, "yellow", 0.12), tint([0, 0], 8, "brown", 0.14), tint([0, 0], 8, "white", 0.12)];
  for (const name of last ? [last.slice(0, 2), last.slice(2, 4)] : []) {
    shapes.push(tint(cellOf(parseSquare(name), isFlipped), 1, "yellow", 0.45));
  }
  const inCheck = isInCheck(position);
  if (inCheck) shapes.push(tint(cellOf(position.kings[position.turn], isFlipped), 1, "red", 0.65));
  shapes.push(...drawCoordinates(isFlipped), ...drawPieces(position, isFlipped));
  const status = ending
    ? { text: `${resultOf(ending)}: ${describeEnding(ending)}` }
    : { text: `${SIDE_NAMES[position.turn]} to move${inCheck ? ", in check" : ""}`, color: position.turn };
  return { width: 8, height: 8, tiles: TILES, shapes, notes: [status, { text: fen }] };
}

export const draw = (spectacle: Spectacle): Scene => drawBoard(spectacle, false);

function controlsOf({ fen }: View, isFlipped: boolean, chess960: boolean): Control[] {
  const line = Line.from(fen, chess960) as Line;
  const areaOf = (name: string): Control["area"] => {
    const [x, y] = cellOf(parseSquare(name), isFlipped);
    return { x, y, width: 1, height: 1 };
  };
  const controls = line.legal.map((move, index): Control => {
    const name = line.legalNames[index] as string;
    const label = makeSan(line.position, move, line.legal);
    return { label, move: name, from: areaOf(name), area: areaOf(name.slice(2)) };
  });
  // If several controls share their squares, the last one gets the click, and that should be promotion to a queen.
  const place = ({ label }: Control): string => label.replace("=Q", "=Z");
  return controls.sort((a, b) => (place(a) < place(b) ? -1 : 1));
}

export function drawSeat(view: View, seat: number, { options }: ViewContext<Options>): Scene {
  const isFlipped = seat === BLACK;
  const scene = drawBoard({ fen: view.fen, last: view.moves.at(-1), ending: view.ending ?? undefined }, isFlipped);
  const isToMove = !view.ending && view.fen.includes(isFlipped ? " b " : " w ");
  const notes = [{ text: `You play ${SIDE_NAMES[seat]}`, color: seat }, ...(scene.notes ?? [])];
  return { ...scene, notes, controls: isToMove ? controlsOf(view, isFlipped, options.chess960) : [] };
}
