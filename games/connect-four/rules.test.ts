import fc from "fast-check";
import { fuzzGame, playMoves } from "sky-arena/game";
import { expect, test } from "vitest";
import game from "./index.ts";

const play = (columns: string) => playMoves(game, [...columns].map(Number));

test("discs fall, and the seats alternate", () => {
  const { views, next } = play("334");
  expect(Object.keys(views[1])).toEqual(["board"]);
  expect(views[1].board.slice(4)).toEqual([
    [null, null, null, 1, null, null, null],
    [null, null, null, 0, 0, null, null],
  ]);
  expect(next).toEqual([1]);
});

test.each([
  ["across", "0011223", [1, 2]],
  ["down", "01010161", [2, 1]],
  ["rising", "01122323363", [1, 2]],
  ["falling", "65544343303", [1, 2]],
  ["a full board", "010101101010232323323232454545545454666666", [1, 1]],
])("%s ends the game", (_name, columns, ranks) => expect(play(columns).ranks).toEqual(ranks));

test("a missed turn loses, but column 0 is a move", () => {
  expect(playMoves(game, [0, null])).toMatchObject({ turn: 2, ranks: [1, 2], scores: [1, 0] });
});

test.each([7, -1, 1.5, "3"])("refuses %j", (move) => expect(() => playMoves(game, [move])).toThrow(/not a valid move/));

test("refuses a full column, and offers a person no control for it", () => {
  expect(() => play("0000000")).toThrow(/column 0 is full/);
  expect(game.drawSeat(play("000000").views[0], 0).controls.map(({ move }) => move)).toEqual([1, 2, 3, 4, 5, 6]);
});

test("ends exactly when a search of the board's text finds four", () => {
  const property = fc.property(fc.array(fc.nat(41), { minLength: 42, maxLength: 42 }), (choices) => {
    const columns = [];
    for (let played = play(""); !played.complete; ) {
      const open = [0, 1, 2, 3, 4, 5, 6].filter((column) => played.views[0].board[0][column] === null);
      columns.push(open[choices[columns.length] % open.length]);
      played = playMoves(game, columns);
      const text = played.views[0].board.map((row) => row.map((disc) => disc ?? ".").join("")).join("|");
      const four = [0, 6, 7, 8].some((gap) => new RegExp(`([01])(.{${gap}}\\1){3}`).test(text));
      expect(played.complete).toBe(four || columns.length === 42);
      expect(played.scores[(columns.length - 1) % 2]).toBe(Number(four));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test("survives fuzzing", () => expect(fuzzGame(game, { games: 14 }).longest).toBeGreaterThan(7));
