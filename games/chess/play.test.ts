import { fuzzGame, playMoves } from "sky-arena/game";
import { expect, test } from "vitest";
import chess from "./index.ts";

const SHUFFLE = "g1f3 g8f6 b1c3 b8c6 f3h4 f6h5 c3a4 c6a5 h4f5 h5f4 a4c5 a5c4".split(" ");

/** Plays a move for each score, of which null is none, and says how the game stands. */
function scored(options, scores: (number | null | { mate: number })[], moves = SHUFFLE) {
  const turns = scores.map((score, ply) => ({
    move: moves[ply],
    ...(typeof score === "number" ? { score } : score),
  }));
  return playMoves(chess, turns, { options }).views[0].ending;
}

test("a mate wins, and a missed move loses", () => {
  expect(playMoves(chess, ["f2f3", "e7e5", "g2g4", "d8h4"])).toMatchObject({ scores: [0, 1], ranks: [2, 1] });
  expect(playMoves(chess, ["e2e4", null])).toMatchObject({ complete: true, ranks: [1, 2] });
});

test("an illegal move is refused, and one in the wrong notation is put right", () => {
  expect(() => playMoves(chess, ["e2e5"])).toThrow('"e2e5" is not a legal move in rnbqkbnr/');
  expect(() => playMoves(chess, ["Nf3"])).toThrow("Write it as g1f3");
});

test("an opening is played in either notation, and Black may be first", () => {
  for (const moves of ["1. e4 e5 2.Nf3", ["e2e4", "e5", "g1f3"]]) {
    const { next, views } = playMoves(chess, [], { options: { moves } });
    expect([next, views[1].moves]).toEqual([[1], ["e2e4", "e7e5", "g1f3"]]);
  }
  expect(() => playMoves(chess, [], { options: { moves: "e4 e4" } })).toThrow("1... e4 is not a legal move");
  expect(() => playMoves(chess, [], { options: { moves: "f3 e5 g4 Qh4#" } })).toThrow("already over in this position");
});

test("the seed chooses a start of Chess960", () => {
  const start = (seed) => playMoves(chess, [], { options: { chess960: true }, seed }).views[0].fen;
  expect(new Set([1, 1, 2].map(start)).size).toBe(2);
});

test("a side resigns on its own run of losing scores", () => {
  const options = { resign: { score: 500, movecount: 2 } };
  expect(scored(options, [0, -500, 0, { mate: -3 }])).toEqual({ reason: "resignation", winner: 0 });
  expect(scored(options, [0, -500, 0, null, 0, -500, 0, -499])).toBeNull();
  expect(scored(options, [900, 0, 900, 0, 900])).toBeNull();
});

test("a two-sided resignation needs both engines", () => {
  const options = { resign: { score: 500, movecount: 2, twosided: true } };
  expect(scored(options, [-500, 0, -500, 0, -500])).toBeNull();
  expect(scored(options, [-500, 500, -500, 500, -500])).toEqual({ reason: "resignation", winner: 1 });
});

test("a draw needs level scores, late enough, with no capture or pawn move between", () => {
  const draw = { movenumber: 0, movecount: 2, score: 10 };
  expect(scored({ draw }, [10, -10, 0, 0])).toEqual({ reason: "level scores", winner: null });
  expect(scored({ draw }, [10, -11, 0, 0, 0])).toBeNull();
  expect(scored({ draw }, [0, 0, 0, 0, 0], ["g1f3", "g8f6", "e2e3", "b8c6", "b1c3"])).toBeNull();
  expect(scored({ draw: { ...draw, movenumber: 3 } }, [0, 0, 0, 0, 0])).toBeNull();
  expect(scored({ draw: { ...draw, movenumber: 3 } }, [0, 0, 0, 0, 0, 0])?.reason).toBe("level scores");
});

test("the move limit leaves the opening out, and a mate comes before it", () => {
  expect(scored({ maxmoves: 1, moves: "e3 e6" }, [null])).toBeNull();
  expect(scored({ maxmoves: 1, moves: "e3 e6" }, [null, null])?.reason).toBe("move limit");
  expect(scored({ maxmoves: 1, moves: "f3 e5" }, [0, 0], ["g2g4", "d8h4"])?.reason).toBe("checkmate");
});

test.each([false, true])("it survives fuzzing, with chess960: %s", (chess960) => {
  expect(fuzzGame(chess, { games: 3, options: { chess960, maxmoves: 15 } }).moves).toBeGreaterThan(0);
});
