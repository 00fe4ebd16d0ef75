import fc from "fast-check";
import { createRandom, fuzzGame } from "sky-arena/game";
import { describe, expect, test } from "vitest";
import { sceneProblem } from "../../src/game/scene-check.ts";
import { ruleOn } from "./actions.ts";
import { randomAction } from "./choices.ts";
import { coveredCells } from "./geometry.ts";
import game from "./index.ts";
import { begin, mapOf, send } from "./testing/table.ts";
import { incomes, lighthouseAt, link } from "./world.ts";

const PASS = { command: "pass" };
const move = (x, y) => ({ command: "move", x, y });
const attack = (energy) => ({ command: "attack", energy });
const connect = (destination) => ({ command: "connect", destination });

/** Seat 0 stands on (1, 1), owns every lighthouse and holds every key. */
function empire(rows: string[], players = 1) {
  const run = begin({ map: mapOf(...rows) }, players);
  const world = run.step.state.private;
  for (const lighthouse of world.lighthouses) Object.assign(lighthouse, { owner: 0, energy: 500 });
  Object.assign(world.players[0], { position: [1, 1], keys: new Set(world.lighthouses) });
  const at = (x, y) => lighthouseAt(world, [x, y]);
  return { run, world, at };
}

describe("a round", () => {
  test("energy falls off with distance, passes over water, adds up and stops at 100", () => {
    const run = begin({ map: mapOf("!#   A  !!") });
    expect(run.view(0).view[3]).toEqual([3, 2, 2, 0, 5, 7, 9]);
    expect(run.view(0).energy).toBe(3);
    for (let round = 0; round < 39; round++) send(run, PASS);
    expect(run.view(0).view[3]).toEqual([100, 80, 80, 0, 100, 100, 100]);
    expect(run.view(0).view[0]).toEqual([-1, -1, -1, 0, -1, -1, -1]);
  });

  test("a full cell grows again after a harvest", () => {
    const run = begin({ map: mapOf("A!") });
    for (let round = 0; round < 30; round++) send(run, PASS);
    const before = run.view(0).energy;
    send(run, move(1, 0));
    send(run, PASS);
    expect(run.view(0).energy).toBe(before + 100 + 5);
  });

  test("players on one cell share its energy, lose the remainder, and each get the key", () => {
    const run = begin({ map: mapOf("A!B") }, 2);
    send(run, move(1, 0));
    expect(run.view(0).lighthouses[0].have_key).toBe(false);
    for (const command of [move(-1, 0), PASS, PASS]) send(run, command);
    for (const seat of [0, 1])
      expect(run.view(seat)).toMatchObject({ energy: 4 + 5 + 2, lighthouses: [{ have_key: true }] });
  });

  test("a lighthouse scores until it has decayed, even for a seat that has left", () => {
    const { run, at } = empire(["!A"]);
    at(1, 1).energy = 25;
    run.leave(0);
    for (let round = 0; round < 5; round++) send(run, null);
    expect(run.step.scores).toEqual([6]);
    expect(at(1, 1)).toMatchObject({ owner: null, energy: 0 });
  });

  test("a bot is told neither the rounds nor the map's starts", () => {
    expect(begin({ map: "cove" }).viewOptions()).toEqual({});
  });
});

describe("actions", () => {
  test.each([
    [30, { owner: 1, energy: 20 }, 70],
    [50, { owner: null, energy: 0 }, 50],
    [80, { owner: 0, energy: 30 }, 20],
    [1e12, { owner: 0, energy: 50 }, 0],
    [0, { owner: 1, energy: 50 }, 100],
  ])("an attack of %d on an enemy's 50", (energy, after, left) => {
    const { run, world, at } = empire(["!AB"], 2);
    Object.assign(at(1, 1), { owner: 1, energy: 50 });
    world.players[0].energy = 100;
    expect(send(run, attack(energy))).toBeUndefined();
    expect(at(1, 1)).toMatchObject(after);
    expect(run.view(0).energy).toBe(left);
  });

  test.each([
    [{ command: "move", x: 1 }, "Move command requires x, y"],
    [move(true, 0), "Delta must be 1 cell away"],
    [move(-1, 0), "Target pos is not in island"],
    [attack(true), "Attack command requires integer energy"],
    [attack(-1), "Strength must be positive"],
    [{ command: "connect" }, "Connect command requires destination"],
    [connect([[3, 1]]), "Destination must be a coordinate pair"],
    [connect([10, 0]), "Destination must be an existing lighthouse"],
    [connect([1, 1]), "Cannot connect lighthouse to itself"],
    [connect([3, 1]), "Connection already exists"],
    [connect([5, 1]), "Connection cannot intersect a lighthouse"],
    [connect([3, 3]), "Connection cannot intersect another connection"],
    [{ command: "Pass" }, "Invalid command 'Pass'"],
  ])("%j is refused", (command, why) => {
    const { run, world, at } = empire(["! !  ", "    A", "! ! !"]);
    link(world, at(1, 1), at(3, 1));
    link(world, at(1, 3), at(3, 1));
    expect(send(run, command)).toBe(why);
  });

  test("a link spends the far key, a triangle scores its land, and a lost corner takes it away", () => {
    const { run, world, at } = empire(["!   B", "     ", " #   ", "    A", "!   !"], 2);
    link(world, at(1, 1), at(5, 1));
    link(world, at(1, 5), at(5, 1));
    send(run, connect([1, 5]));
    expect(run.view(0).lighthouses.map((each) => each.have_key)).toEqual([true, true, false]);
    expect(incomes(world)).toEqual([3 * 2 + 3 * 2 + 5, 0]);
    Object.assign(world.players[1], { position: [5, 1], energy: 600 });
    send(run, attack(600));
    expect(run.step.scores).toEqual([2 * 2 + 2, 2]);
  });

  test("any JSON gets a ruling and changes nothing", () => {
    const { run, world } = empire(["!A!"]);
    const before = structuredClone(run.spectate());
    const value = fc.oneof(fc.jsonValue(), fc.integer({ min: -2, max: 3 }));
    const command = fc.oneof(fc.constantFrom("move", "attack", "connect"), fc.jsonValue());
    const commands = fc.record({ command, x: value, y: value, energy: value, destination: value });
    fc.assert(
      fc.property(commands, (sent) => Boolean(ruleOn(world, 0, sent))),
      { seed: 1, numRuns: 500 },
    );
    expect(run.spectate()).toEqual(before);
  });
});

describe("triangles", () => {
  test("cells on an edge go to its left or upper side", () => {
    expect(coveredCells([1, 1], [3, 1], [1, 3])).toEqual([[1, 2]]);
    expect(coveredCells([3, 3], [3, 1], [1, 3]).join(" ")).toBe("2,2 1,3 2,3");
  });

  test("the two halves of a parallelogram cover its area, each cell once", () => {
    const point = fc.tuple(fc.nat(12), fc.nat(12));
    const property = fc.property(point, point, point, (a, b, c) => {
      const area = Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
      fc.pre(area > 0);
      const cells = [...coveredCells(a, b, c), ...coveredCells(b, c, [b[0] + c[0] - a[0], b[1] + c[1] - a[1]])];
      expect([cells.length, new Set(cells.map(String)).size]).toEqual([area, area]);
    });
    fc.assert(property, { seed: 1 });
  });
});

test("it survives fuzzing", () => {
  expect(
    fuzzGame(game, { games: 7, options: { rounds: 15, width: 15, height: 11, lighthouses: 7 } }).moves,
  ).toBeGreaterThan(100);
});

test("the drawings are scenes, show triangles, and offer only what the rules accept", () => {
  const run = begin({ map: mapOf("!A!", "!B!"), rounds: 150 }, 1);
  const random = createRandom(1);
  const seen = new Set();
  while (!run.complete) {
    const own = run.drawSeat(0);
    for (const scene of [run.draw(), own]) expect(sceneProblem(scene)).toBeUndefined();
    for (const { kind } of run.draw().shapes) seen.add(kind);
    for (const control of own.controls) {
      expect(run.judge(0, control.move).accepted).toBe(true);
      seen.add(control.move.command);
    }
    run.step.state.players[0].energy += 200;
    expect(send(run, randomAction(run.view(0), random))).toBeUndefined();
  }
  expect([...seen]).toEqual(expect.arrayContaining(["polygon", "move", "attack", "connect", "pass"]));
});
