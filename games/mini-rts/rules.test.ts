import { fuzzGame, playMoves } from "sky-arena/game";
import { expect, test } from "vitest";
import miniRts from "./index.ts";
import { spectate, spectatedResources } from "./views.ts";

const DUEL = { boardX: 2, boardY: 1, startResources: 0, resourceChance: 0, unitHp: 10 };
const BLOWS = [["a0 1"], ["a1 0"]];

test("the seats take turns at going first, and a match ends when one is left", () => {
  const duel = (turns) => playMoves(miniRts, turns, { options: DUEL, players: 2 });
  expect(duel([BLOWS])).toMatchObject({ complete: true, ranks: [1, 2], scores: [1, 0], defeated: [1] });
  expect(duel([[[], null], BLOWS])).toMatchObject({ complete: true, ranks: [2, 1], scores: [0, 1] });
});

test("a seat that lasts longer ranks higher", () => {
  const turns = [
    [[], ["a1 1"], []],
    [["a0 0"], null, []],
  ];
  expect(playMoves(miniRts, turns, { options: { ...DUEL, boardX: 3 }, players: 3 }).ranks).toEqual([2, 3, 1]);
});

test("reaching unitsToWin ends the game before the rest of the turn", () => {
  const options = { boardX: 2, boardY: 2, startResources: 4, resourceHp: 10, unitsToWin: 2 };
  const played = playMoves(miniRts, [[["d0"], ["d1"]]], { options, players: 2 });
  expect(played).toMatchObject({ complete: true, scores: [2, 1], ranks: [1, 2] });
  expect(played.scene.notes[0].text).toBe("Player 1 wins: 2 of 2 units");
});

test("at the turn limit equal armies draw, and one seat may play alone", () => {
  const options = { ticks: 2 };
  const passes = [[], []];
  expect(playMoves(miniRts, [passes, passes], { options, players: 2 }).ranks).toEqual([1, 1]);
  expect(playMoves(miniRts, [[[]]], { options, players: 1 }).complete).toBe(false);
});

test("an order that does nothing is explained in a bounded log, and the others still count", () => {
  const orders = ["nonsense", ...Array(50).fill("a1 0"), "a0 1\n"];
  const { logs, scores } = playMoves(miniRts, [[orders, []]], { options: DUEL, players: 2 });
  expect(scores).toEqual([1, 0]);
  expect(logs).toHaveLength(6);
  expect(logs[1]).toEqual({ turn: 1, seat: 0, text: '"a1 0" was ignored: you have no unit 1' });
});

test("too many seats for the room or the board are refused", () => {
  expect(() => playMoves(miniRts, [], { players: 17 })).toThrow("17 bots need maxPlayers of at least 17");
  expect(() => playMoves(miniRts, [], { options: DUEL, players: 3 })).toThrow("do not fit on a board of 2×1");
});

test("a spectator's terse view holds the same resources as a seat's", () => {
  const options = { boardX: 3, boardY: 2, startResources: 6 };
  const { state, views } = playMoves(miniRts, [[["d0"]]], { options });
  expect(views[0].resources.map(({ hp }) => hp)).toContain(90);
  expect(spectatedResources(spectate(state), state.public.settings)).toEqual(views[0].resources);
});

test("a person is offered just the orders that work", () => {
  const { views, state } = playMoves(miniRts, [], { options: { ...DUEL, startResources: 2 }, players: 2 });
  const { controls } = miniRts.drawSeat(views[0], 0, { options: state.public.settings, players: 2, turn: 0 });
  expect(controls.map(({ move, group }) => [group, move])).toEqual([
    ["Unit 0", "d0"],
    ["Unit 0", "a0 1"],
  ]);
});

test("random games end, repeat and draw", () => {
  const options = { boardX: 5, boardY: 4, resourceHp: 15, unitHp: 20, unitsToWin: 6, startResources: 8, ticks: 40 };
  expect(fuzzGame(miniRts, { options, games: 14 }).moves).toBeGreaterThan(200);
  expect(fuzzGame(miniRts, { options: { boardX: 1e6, boardY: 1e6, ticks: 3 }, games: 2 }).turns).toBeGreaterThan(0);
});
