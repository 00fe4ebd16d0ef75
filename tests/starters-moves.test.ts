import { expect, test } from "vitest";
import { defineGame, InvalidOptions, z } from "../src/game/index.ts";
import { BUILT_IN_GAMES } from "../src/match/games/built-in-games.ts";
import { loadGame } from "../src/match/games/game-source.ts";
import { findRepertoire } from "../src/starters/repertoire.ts";
import { starterBot } from "../src/starters/starter-bot.ts";
import { play } from "../src/testing/match.ts";

test.each(BUILT_IN_GAMES)("starters play %s without a fault", async (name) => {
  const game = await loadGame({ kind: "built-in", name });
  const [python, javascript] = [await starterBot(game, "python"), await starterBot(game, "javascript")];
  expect(python.caveat).toBeUndefined();
  const files = { "bots/a.py": python.source, "bots/b.js": javascript.source };
  const { summary, log } = await play({ game: name, files, bots: ["a", "b"] }, { maxTurns: 60 });
  for (const [seat, bot] of summary.bots.entries()) {
    expect(bot, log(seat)).toMatchObject({ status: "finished", invalid_moves: 0, no_moves: 0 });
    expect(log(seat)).not.toContain("[move-errors]");
  }
});

/** Thirty turns in which two seats take turns, and the state counts how often each move was made. */
function counting(fields) {
  const step = (state, { turn, players }) => {
    const common = { state, scores: Array(players).fill(0) };
    return turn < 30 ? { ...common, status: "await_turn", next: [turn % players] } : { ...common, status: "complete" };
  };
  return defineGame({
    name: "counting",
    players: { min: 2, max: 2 },
    options: z.object({}),
    move: z.int().min(0).max(9),
    initialize: () => ({ private: null, public: { made: Array(10).fill(0) }, players: [] }),
    start: step,
    turn(state, moves, context) {
      for (const move of moves) if (typeof move === "number") state.public.made[move]++;
      return step(state, context);
    },
    ...fields,
  });
}

const movesOf = (fields) => findRepertoire(counting(fields), {}).moves.map(({ move }) => move);
const onlyOnce = (state, _seat, move) => (state.public.made[move] > 0 ? "used" : undefined);

test("a move is dropped if a late turn, another seat or its own overuse can refuse it", () => {
  const refusals = ({ public: { made } }, seat, move, { turn }) => [turn === 30, seat === 1, made[2] >= 20][move];
  expect(movesOf({ check: (...given) => (refusals(...given) ? "no" : undefined) })).toEqual([3, 4, 5, 6, 7, 8, 9]);
});

test("where any list is accepted, the starter passes", () => {
  expect(movesOf({ move: z.array(z.string()) })).toEqual([[]]);
});

test("numbers of seats for which the options have no room are left out", () => {
  const initialize = (_options, { players }) => {
    if (players !== 3) throw new InvalidOptions("the map is for three");
    return { private: null, public: { made: [] }, players: [] };
  };
  expect(movesOf({ players: { min: 2, max: 8 }, initialize })).toHaveLength(10);
});

test.each([
  ["no move is always legal", { check: onlyOnce }, "will be refused"],
  ["no legal move turns up", { move: z.string().regex(/^open sesame$/) }, "No legal move of counting was found"],
  ["the game needs options", { options: z.object({ map: z.string() }) }, "cannot be tried without options"],
  [
    "its own moves are refused",
    { check: onlyOnce, starterMoves: () => [{ move: 1 }] },
    "offer an illegal move on turn 2",
  ],
  [
    "its own moves run out",
    { starterMoves: () => [{ move: 1, when: { path: ["made", 1], equals: 0 } }] },
    "offer no move on turn 2",
  ],
])("the starter says so where %s", async (_case, fields, words) => {
  const { caveat, source } = await starterBot(counting(fields), "python");
  expect(caveat).toContain(words);
  expect(source.replaceAll("\n#", "")).toContain(words);
});

test("a starter follows the options that it is given", async () => {
  const game = counting({ check: (_state, _seat, move, { options }) => (move === options.only ? undefined : "no") });
  for (const only of [4, 7]) expect((await starterBot(game, "python", { only })).source).toContain(`moves = [${only}]`);
});
