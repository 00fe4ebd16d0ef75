import { Chess } from "chess.js";
import { createRandom } from "sky-arena/game";
import { expect, test } from "vitest";
import { chess960Fen, makeFen, parseFen, START_FEN } from "./fen.ts";
import { Line } from "./line.ts";
import { legalMoves, playMove } from "./moves.ts";

const KIWIPETE = "r3k2r/p1ppqpb1/bn2pnp1/3PN3/1p2P3/2N2Q1p/PPPBBPPP/R3K2R w KQkq - 0 1";
const PROMOTIONS = "r3k2r/Pppp1ppp/1b3nbN/nP6/BBP1P3/q4N2/Pp1P2PP/R2Q1RK1 w kq - 0 1";

function perft(position, depth: number) {
  const moves = legalMoves(position);
  if (depth === 1) return moves.length;
  let leaves = 0;
  for (const move of moves) {
    const next = { ...position, board: [...position.board], kings: [...position.kings] };
    playMove(next, move);
    leaves += perft(next, depth - 1);
  }
  return leaves;
}

function lineOf(fen: string, moves = "", chess960 = false) {
  const line = Line.from(fen, chess960) as Line;
  for (const text of moves.split(" ").filter(Boolean)) line.play(line.read(text) as number);
  return line;
}

test.each([
  [START_FEN, 4, 197_281],
  [KIWIPETE, 3, 97_862],
  ["8/2p5/3p4/KP5r/1R3p1k/8/4P1P1/8 w - - 0 1", 4, 43_238],
  [PROMOTIONS, 4, 422_333],
  ["1r2k1r1/8/8/8/8/8/8/RK5R w HAgb - 0 1", 4, 41_536],
])("perft of %s", (fen, depth, leaves) => {
  expect(perft(parseFen(fen, true), depth)).toBe(leaves);
});

test("random games agree with chess.js on every move, FEN, SAN and ending", () => {
  const random = createRandom(1);
  const endings = new Set();
  const starts = [
    START_FEN,
    KIWIPETE,
    PROMOTIONS,
    "8/8/3k4/8/8/2NK1b2/8/8 w - - 60 90",
    "7k/8/5K2/8/8/8/8/6Q1 w - - 0 1",
  ];
  for (const fen of [...starts, ...starts, ...starts.slice(3), ...starts.slice(3)]) {
    const [line, oracle] = [lineOf(fen), new Chess(fen)];
    while (!line.ending && line.moves.length < 200) {
      const sans = oracle.moves();
      expect(sans.map((san) => line.read(san)).sort()).toEqual(line.legal.toSorted());
      const move = random.pick(line.legal);
      const name = line.legalNames[line.legal.indexOf(move)];
      const { san } = oracle.move({ from: name.slice(0, 2), to: name.slice(2, 4), promotion: name[4] });
      expect([line.play(move), line.fen, Boolean(line.ending)]).toEqual([san, oracle.fen(), oracle.isGameOver()]);
    }
    endings.add(line.ending);
  }
  expect(endings.size).toBeGreaterThan(3);
});

test.each([
  ["checkmate", START_FEN, "f3 e5 g4 Qh4"],
  ["stalemate", "7k/8/5K2/8/8/8/8/6Q1 w - - 0 1", "Qg6"],
  ["repetition", START_FEN, "Nf3 Nf6 Ng1 Ng8 Nf3 Nf6 Ng1 Ng8"],
  ["repetition", START_FEN, "e4 Nf6 Nf3 Ng8 Ng1 Nf6 Nf3 Ng8 Ng1"],
  [undefined, "4k3/8/8/8/3p4/8/4P3/4K3 w - - 0 1", "e4 Kd8 Kd1 Ke8 Ke1 Kd8 Kd1 Ke8 Ke1"],
  [undefined, "4k3/8/8/8/8/8/8/4K2R w K - 0 1", "Rh2 Kd8 Rh1 Ke8 Rh2 Kd8 Rh1 Ke8"],
  ["fifty moves", "7k/8/6K1/8/8/8/8/R7 w - - 99 80", "Ra2"],
  ["checkmate", "7k/8/6K1/8/8/8/8/R7 w - - 99 80", "Ra8"],
  ["insufficient material", "4k3/8/8/8/8/8/3r4/2B1K1b1 w - - 0 1", "Kxd2"],
  [undefined, "4k3/8/8/8/8/8/3r4/1B2K1b1 w - - 0 1", "Kxd2"],
  [undefined, "4k3/8/8/8/8/8/3r4/NN2K3 w - - 0 1", "Kxd2"],
])("the ending is %s from %s after %s", (ending, fen, moves) => {
  expect(lineOf(fen, moves).ending).toBe(ending);
});

test("castling is the king's two steps, but in Chess960 it takes its rook", () => {
  expect(lineOf(KIWIPETE, "O-O 0-0-0").moves).toEqual(["e1g1", "e8c8"]);
  expect(lineOf(KIWIPETE, "O-O O-O-O", true).moves).toEqual(["e1h1", "e8a8"]);
  expect(lineOf("4k3/8/8/8/8/8/8/6KR w H - 0 1", "g1h1", true).fen).toBe("4k3/8/8/8/8/8/8/5RK1 b - - 1 1");
  expect(lineOf("4k3/8/8/8/8/8/8/rRK5 w B - 0 1", "", true).legalNames).not.toContain("c1b1");
  expect(lineOf("3k4/8/8/8/8/8/8/1K2R2R w E - 0 1", "", true).fen).toContain(" w E ");
});

test("there are 960 starts", () => {
  const fens = Array.from({ length: 960 }, (_, number) => makeFen(parseFen(chess960Fen(number), true)));
  expect([new Set(fens).size, fens[518], fens[0].slice(0, 8)]).toEqual([960, START_FEN, "bbqnnrkr"]);
});

test.each([
  ["8/8/8 w - -", "3 ranks"],
  ["4k3/9/8/8/8/8/8/4K3 w - -", '"9" is not a piece'],
  ["4k3/7pp/8/8/8/8/8/4K3 w - -", "rank 7 has 9 squares"],
  ["8/8/8/8/8/8/8/4K3 w - -", "Black has no king"],
  ["4k3/8/8/8/8/8/8/3KK3 w - -", "White has two kings"],
  ["P3k3/8/8/8/8/8/8/4K3 w - -", "there is a pawn on rank 8"],
  ["4k3/8/8/8/8/8/8/4K3 w K -", "has no matching king or rook"],
  ["4k3/8/8/8/8/8/8/1K5R w K -", "chess960: true"],
  ["4k3/8/8/8/8/8/8/4K2R w KH -", "the same side twice"],
  ["4k3/8/8/8/8/8/8/4K3 w - e6", "no pawn has just passed over e6"],
  ["4k3/8/8/8/8/8/4R3/4K3 w - -", "Black is in check"],
  ["4k3/8/8/8/8/8/8/4K3 w - - x 1", "not a valid move count"],
])("%s is refused", (fen, why) => {
  expect(parseFen(fen, false)).toContain(why);
});

test("a move that two pieces could make is ambiguous", () => {
  expect(lineOf(START_FEN, "d4 d5 Nf3 Nf6").read("Nd2")).toBe("3. Nd2 is ambiguous");
  expect(lineOf(START_FEN, "e4 d5").read("d5")).toBe("2. d5 is not a legal move");
});
