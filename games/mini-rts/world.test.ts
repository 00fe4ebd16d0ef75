import fc from "fast-check";
import { createRandom } from "sky-arena/game";
import { expect, test } from "vitest";
import { cellOf, distance, nearestFreePlace, placeOf } from "./board.ts";
import { parseCommand } from "./command.ts";
import { optionsSchema } from "./options.ts";
import { scriptedRandom } from "./testing/scripted-random.ts";
import { World } from "./world.ts";

/** Resources, and a seat for each unit, on the cells given as x, y, x, y. */
function setUp(options: object, resources: number[], units: number[]) {
  const { random } = scriptedRandom([...resources, ...units]);
  const world = new World(optionsSchema.parse({ startResources: resources.length / 2, ...options }), random);
  for (let seat = 0; seat < units.length / 2; seat++) world.enter(seat, random);
  return {
    world,
    act: (seat: number, line: string) => world.act(seat, parseCommand(line)),
    tick: () => world.tick(random),
  };
}

test.each([
  ["m1 2 0", "you have no unit 1"],
  ["m9 0 1", "you have no unit 9"],
  ["m0 1 0", "a unit stands on that cell"],
  ["m0 1 1", "that cell is not next to the unit"],
  ["m0 0 0", "that cell is not next to the unit"],
  ["m0 0 2", "that cell is off the board"],
  ["a0 2", "the target is out of reach"],
  ["a0 9", "there is no unit 9"],
  ["d0", "there is no resource under the unit"],
])("%s is refused and costs no action", (line, why) => {
  const { act } = setUp({ boardY: 2 }, [], [0, 0, 1, 0, 1, 1]);
  expect([act(0, line), act(0, "m0 0 1")]).toEqual([why, undefined]);
});

test("a unit has one action a tick, and a cell is free as soon as it is left", () => {
  const { act, tick } = setUp({}, [], [0, 0, 1, 0]);
  expect([act(1, "m1 2 0"), act(0, "m0 1 0"), act(0, "a0 1")]).toEqual([
    undefined,
    undefined,
    "the unit has already acted in this tick",
  ]);
  tick();
  expect(act(0, "a0 1")).toBeUndefined();
});

test("stepping away dodges a blow only from the next tick on", () => {
  const { world, act, tick } = setUp({}, [], [0, 0, 1, 0]);
  act(1, "m1 2 0");
  act(0, "a0 1");
  tick();
  expect([act(0, "a0 1"), world.units.get(1).hp]).toEqual(["the target is out of reach", 90]);
});

test("a resource keeps its damage, and goes to whoever strikes last", () => {
  const { world, act, tick } = setUp({ resourceHp: 15 }, [1, 1], [1, 1, 1, 2]);
  act(0, "d0");
  tick();
  act(0, "m0 0 1");
  act(1, "m1 1 1");
  tick();
  act(1, "d1");
  expect(world.events.slice(-2)).toEqual([
    { kind: "mined", id: 1, hp: 0 },
    { kind: "born", seat: 1, id: 2, x: 1, y: 0 },
  ]);
  expect(act(1, "m2 0 0")).toBeUndefined();
});

test("a full board gives no unit for a resource, and takes no more resources than it has cells", () => {
  const random = createRandom(1);
  const options = { boardX: 1, boardY: 1, startResources: 9, resourceHp: 1, maxResourceSpawn: 9, resourceChance: 1 };
  const world = new World(optionsSchema.parse(options), random);
  world.enter(0, random);
  world.act(0, { kind: "mine", id: 0 });
  expect([world.units.size, world.resources.size]).toEqual([1, 0]);
  world.tick(random);
  expect(world.resources.size).toBe(1);
});

test("the nearest free cell is the one that a scan of the board finds", () => {
  const side = fc.integer({ min: 1, max: 5 });
  fc.assert(
    fc.property(side, side, fc.nat(), fc.nat(), (boardX, boardY, seed, fullness) => {
      const [board, random] = [{ boardX, boardY }, createRandom(seed)];
      const places = Array.from({ length: boardX * boardY }, (_, cell) => placeOf(board, cell));
      const from = random.pick(places);
      const free = places.filter((place) => place !== from && random.int((fullness % 8) + 1) === 0);
      const taken = new Set(places.filter((place) => !free.includes(place)).map((place) => cellOf(board, place)));
      const [best] = free.toSorted((a, b) => distance(a, from) - distance(b, from) || a.x - b.x || a.y - b.y);
      expect(nearestFreePlace(board, taken, from)).toEqual(best);
    }),
    { seed: 1, numRuns: 300 },
  );
});
