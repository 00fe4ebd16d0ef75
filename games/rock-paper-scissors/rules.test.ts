import fc from "fast-check";
import { fuzzGame, playMoves } from "sky-arena/game";
import { expect, test } from "vitest";
import game from "./index.ts";

test.each([
  ["rock", "scissors", [1, 0]],
  ["scissors", "paper", [1, 0]],
  ["paper", "rock", [1, 0]],
  ["rock", "paper", [0, 1]],
  ["rock", "rock", [0, 0]],
  ["scissors", null, [1, 0]],
  [null, null, [0, 0]],
])("%s against %s scores %j", (first, second, scores) => {
  const played = playMoves(game, [[first, second]]);
  expect(played.scores).toEqual(scores);
  expect(played.views).toEqual([{ last: [first, second] }, { last: [first, second] }]);
});

test("starts with no last round, and lasts 100 rounds", () => {
  expect(playMoves(game, []).views[0]).toEqual({ last: null });
  expect(playMoves(game, Array(99).fill(["rock", "paper"])).complete).toBe(false);
  expect(playMoves(game, Array(100).fill(["rock", "paper"])).ranks).toEqual([2, 1]);
});

test("refuses other hands and options", () => {
  expect(() => playMoves(game, [["lizard", "rock"]])).toThrow(/"lizard" is not a valid move/);
  expect(() => playMoves(game, [], { options: { rounds: 0 } })).toThrow(/options.rounds/);
  expect(() => playMoves(game, [], { options: { round: 3 } })).toThrow(/round/);
});

test("each unequal round gives one point, whichever the seats", () => {
  const hand = fc.constantFrom("rock", "paper", "scissors", null);
  const property = fc.property(fc.array(fc.tuple(hand, hand)), (rounds) => {
    const [first, second] = playMoves(game, rounds).scores;
    const swapped = rounds.map(([a, b]) => [b, a]);
    expect(first + second).toBe(rounds.filter(([a, b]) => a !== b).length);
    expect(playMoves(game, swapped).scores).toEqual([second, first]);
  });
  fc.assert(property, { seed: 1 });
});

test("survives fuzzing", () => {
  expect(fuzzGame(game, { games: 10, options: { rounds: 20 } }).longest).toBe(20);
});
