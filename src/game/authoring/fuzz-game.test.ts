import { expect, test } from "vitest";
import { createRandom, fuzzGame, playMoves, z } from "../index.ts";
import { coinFlip } from "../testing/coin-flip.ts";
import { schemaSampler } from "./schema-sample.ts";

const before = (spoil) => ({ turn: (...given) => [spoil(...given), coinFlip.turn(...given)][1] });
const empty = { width: 1, height: 1, shapes: [] };
let counter = 0;

test("passes a sound game, with the same report each time", () => {
  const report = fuzzGame(coinFlip);
  expect(report).toMatchObject({ games: 50, longest: 3 });
  expect(report.moves).toBeGreaterThan(50);
  expect(fuzzGame(coinFlip)).toEqual(report);
});

// biome-ignore format: a table
test.each([
  ["a crash on a missed turn", before((_, moves) => moves[0].length), /turn\(\) on turn \d: Cannot read/],
  ["a crash on a leave", { playerLeave: () => null.x }, /playerLeave\(\)/],
  ["endless play", { turn: (state, _, context) => ({ ...coinFlip.start({ ...state, public: { turn_number: 0 } }, context), state }) }, /has not ended by turn 40/],
  ["Math.random", before(() => Math.random()), /on turn \d: it used Math.random/],
  ["Date.now", before(() => Date.now()), /the clock/],
  ["new Date", before(() => new Date()), /the clock/],
  ["performance.now", before(() => performance.now()), /the clock/],
  ["module state", before((state) => { state.private.seen = new Set([counter++]); }), /same seed and moves differ/],
  ["module state that each game resets", { initialize: (options) => { counter = 0; return coinFlip.initialize(options); }, ...before((state) => { state.private.count = counter++; }) }, /same seed and moves differ/],
  ["module state in a view", { view: () => counter++ }, /view\(\).*differ/],
  ["a view that mutates", { view: (state) => state.public.turn_number++ }, /view\(\).*modified the state/],
  ["a check that mutates", { check: (state) => { state.private.checked = true; } }, /check\(\).*modified the state/],
  ["a draw that mutates", { draw: (view) => { view.drawn = true; return empty; } }, /draw\(\).*modified the view/],
  ["a Map in a view", { view: () => ({ cells: [new Map()] }) }, /view.cells.0 is a Map/],
  ["NaN in a scene", { draw: () => ({ ...empty, width: Number.NaN }) }, /scene.width is NaN/],
  ["an unknown colour", { drawSeat: () => ({ ...empty, notes: [{ text: "", color: "#fff" }] }) }, /scene.notes.0.color/],
  ["a refused random move", { randomMove: () => "edge" }, /randomMove\(\).*"edge" is not a valid move/],
  ["options that change when read again", { options: z.object({ max_turns: z.int().default(3).transform(String) }) }, /its own output/],
])("finds %s, and the seed that it names repeats it", (_name, flaw, message) => {
  const failure = (settings) => {
    try {
      fuzzGame({ ...coinFlip, ...flaw }, { maxTurns: 40, ...settings });
    } catch (error) {
      return error.message;
    }
  };
  const first = failure({});
  expect(first).toMatch(message);
  expect(failure({ seed: Number(/^Seed (\d+)/.exec(first)[1]), games: 1 })).toBe(first);
  expect(Math.random() + Date.now() + performance.now()).toBeGreaterThan(0);
});

test("does not pass a game in which it never moved", () => {
  expect(() => fuzzGame({ ...coinFlip, move: z.email() }, { games: 3 })).toThrow(/Give it a randomMove/);
});

const tree = z.object({ children: z.array(z.lazy(() => tree)).max(2) });

test.each([
  z.int().min(3).max(5),
  z.int().negative(),
  z.number().min(0).max(0.5),
  z.tuple([z.boolean(), z.string().min(2), z.null()]),
  z.array(z.strictObject({ to: z.enum(["a", "b"]), count: z.int().positive().optional() })).min(1),
  z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("pass") }),
    z.object({ kind: z.literal("go"), x: z.int() }),
  ]),
  z.record(z.string(), z.int().multipleOf(5)),
  tree,
])("makes varied moves that fit schema %#", (schema) => {
  const [sample, random] = [schemaSampler(schema), createRandom(1)];
  const moves = Array.from({ length: 100 }, () => schema.parse(sample(random)));
  expect(new Set(moves.map((move) => JSON.stringify(move))).size).toBeGreaterThan(2);
});

test.each([
  [["heads", "heads", "heads", "heads"], {}, /turn 4: the game is already complete/],
  [["heads"], { players: 2 }, /turn 1: expected a list of 2 moves/],
  [["heads", "edge"], {}, /turn 2: seat 0: "edge" is not a valid move/],
  [[], { players: 3 }, /for 1 to 2 players, not 3/],
])("playMoves refuses %j with %j", (turns, settings, message) => {
  expect(() => playMoves(coinFlip, turns, settings)).toThrow(message);
});
