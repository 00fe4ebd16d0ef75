import fc from "fast-check";
import { createRandom, fuzzGame, playMoves } from "sky-arena/game";
import { expect, test } from "vitest";
import { cellsWith, createBoard, FOOD, put } from "./board.ts";
import game from "./index.ts";
import { moveSnakes } from "./rules.ts";

/** "11 21" is the cells [1, 1] and [2, 1]. */
const cells = (text: string) => text.match(/\d\d/g)?.map((cell) => [...cell].map(Number)) ?? [];

// biome-ignore format: a table
test.each([
  ["food is eaten", ["00 01 02", "50 51 52"], "03", ["right", "right"], [1, 0], [4, 3]],
  ["the wall kills", ["00 01 02", "50 51 52"], "", ["up", "right"], [0, 5], [0, 3]],
  ["no move kills", ["00 01 02", "50 51 52"], "", [null, "right"], [0, 5], [0, 3]],
  ["reversing kills, and scores", ["00 01 02", "50 51 52"], "", ["left", "right"], [1, 5], [0, 3]],
  ["one target kills both", ["00 01 02", "06 05 04"], "03", ["right", "left"], [0, 0], [0, 0]],
  ["swapping heads kills both", ["00 01 02", "05 04 03"], "", ["right", "left"], [1, 1], [0, 0]],
  ["a tail may be followed", ["00 01 02", "03 04 05"], "", ["right", "right"], [0, 0], [3, 3]],
  ["so may one's own", ["00 01 11 10", "50 51 52"], "", ["up", "right"], [0, 0], [4, 3]],
  ["but not an eater's", ["00 01 02", "03 04 05"], "06", ["right", "right"], [0, 7], [0, 4]],
  ["nor that of one that hit the wall", ["00 01 02", "03 04 05"], "", ["right", "up"], [0, 1], [0, 0]],
  ["that of one that hit a snake is gone", ["00 01 02", "03 04 05"], "", ["right", "left"], [5, 1], [3, 0]],
  ["each death scores", ["00 01 02", "06 05 04", "50 51 52"], "", ["right", "left", "up"], [0, 0, 10], [0, 0, 3]],
])("%s", (_name, snakes, food, moves, scores, lengths) => {
  const board = createBoard({ size: [8, 8], food: 0, snakes: snakes.map(cells) });
  for (const cell of cells(food)) put(board.grid, cell, FOOD);
  moveSnakes(board, moves, createRandom(1));
  expect(board.snakes.map(({ score }) => score)).toEqual(scores);
  expect(snakes.map((_, seat) => cellsWith(board.grid, seat + 1).length)).toEqual(lengths);
});

test("three in ten of a dead snake's cells become food", () => {
  const snakes = Array.from({ length: 8 }, (_, row) => Array.from({ length: 200 }, (_, col) => [row, col]));
  const { views } = playMoves(game, [null], { players: 8, options: { size: [8, 200], snakes } });
  expect(cellsWith(views[0].grid, FOOD).length / 1600).toBeCloseTo(0.3, 1);
});

// biome-ignore format: a table
test.each([
  [2, {}, 10, 3, ["[[1,1],[2,1],[3,1]]", "[[8,8],[7,8],[6,8]]"]],
  [2, { size: [50, 50], food: 10 }, 50, 10, ["[[1,1],[2,1],[3,1]]", "[[48,48],[47,48],[46,48]]"]],
  [4, {}, 25, 8, ["[[1,1],[2,1],[3,1],[4,1]]", "[[23,23],[22,23],[21,23],[20,23]]", "[[23,1],[23,2],[23,3],[23,4]]", "[[1,23],[1,22],[1,21],[1,20]]"]],
])("the setup for %i with %j", (players, options, side, food, bodies) => {
  const { state, views } = playMoves(game, [], { players, options });
  expect(state.private.snakes.map(({ body }) => JSON.stringify(body))).toEqual(bodies);
  const [row, col] = JSON.parse(bodies[1]).at(-1);
  expect(views[1]).toEqual({ snake_id: 2, grid: views[0].grid, head: { row, col } });
  expect([views[0].grid.length, cellsWith(views[0].grid, FOOD).length]).toEqual([side, food]);
});

const circling = (turns: number, second = true) =>
  Array.from({ length: turns }, (_, turn) => [
    ["right", "up", "left", "down"][turn % 4],
    second ? ["left", "down", "right", "up"][turn % 4] : null,
  ]);

test.each([
  ["51 quiet turns", 51, true, {}],
  ["10 turns alone", 11, false, {}],
  ["the turn limit", 7, true, { max_turns: 7 }],
])("ends after %s", (_name, turns, second, options) => {
  expect(playMoves(game, circling(turns, second), { options: { food: 0, ...options } }).complete).toBe(true);
});

test.each([
  [{ size: [3, 3] }, /3 by 3 is too small/],
  [{ snakes: [cells("00")] }, /places 1 of the 2/],
  [{ snakes: [cells("00"), cells("00")] }, /taken already/],
  [{ snakes: [cells("00 11"), cells("55")] }, /not next to/],
  [{ size: [5, 5], snakes: [cells("00"), cells("55")] }, /off the board/],
])("refuses %j", (options, message) => expect(() => playMoves(game, [], { options })).toThrow(message));

test("the grid always shows exactly the living bodies, and no score falls", () => {
  const property = fc.property(fc.nat(), (seed) => {
    const random = createRandom(seed);
    const board = createBoard({ size: [6, 6], food: 0, snakes: ["00 01 02", "55 54 53", "20 30 40"].map(cells) });
    for (let turn = 0; turn < 30; turn++) {
      const before = board.snakes.map(({ score }) => score);
      const move = ({ head: [row, col] }) => game.randomMove({ grid: board.grid, head: { row, col } }, 0, { random });
      moveSnakes(board, board.snakes.map(move), random);
      for (const [seat, { body, score }] of board.snakes.entries()) {
        expect(cellsWith(board.grid, seat + 1).join()).toBe(body.toSorted().join());
        expect(score).toBeGreaterThanOrEqual(before[seat]);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("survives fuzzing", () => {
  expect(fuzzGame(game, { games: 7, options: { size: [13, 13], max_turns: 30 } }).longest).toBe(30);
});
