import fc from "fast-check";
import { expect, it } from "vitest";
import { optionsSchema } from "../options.ts";
import { makeMap } from "./map.ts";
import { spiralOf } from "./spiral.ts";
import { createTwister } from "./twister.ts";
import { cellAt, isOnMap, placeOf, STEPS } from "./world.ts";

const mapOf = (seed, options = {}) => makeMap(optionsSchema.parse(options), seed, "id").world;
const count = (world, type) => [...world.entities.values()].filter((entity) => entity.type === type).length;

function expectValid(world, unitsPerAgent) {
  const mirror = (x) => world.width - 1 - x;
  const isFree = (x, y) =>
    isOnMap(world, x, y) &&
    !world.entities.has(cellAt(world, x, y)) &&
    !world.units.some((unit) => unit.x === x && unit.y === y);
  const freeAround = (x, y) =>
    Object.values(STEPS)
      .map(([dx, dy]) => [x + dx, y + dy])
      .filter((place) => isFree(...place));
  const lopsided = [...world.entities.values()].filter(
    ({ x, y, type }) => x === mirror(x) || world.entities.get(cellAt(world, mirror(x), y))?.type !== type,
  );
  const misplaced = world.units.filter(({ x, y }, index) => {
    const twin = world.units[index ^ 1];
    const canWalk = freeAround(x, y).some((place) => freeAround(...place).length > 0);
    return twin.x !== mirror(x) || twin.y !== y || !canWalk || world.entities.has(cellAt(world, x, y));
  });
  expect([world.units.length, lopsided, misplaced]).toEqual([2 * unitsPerAgent, [], []]);
}

it("draws from MT19937", () => {
  const outputs = (seed, length) => Array.from({ length }, createTwister(seed)).map((drawn) => drawn * 2 ** 32);
  expect(outputs(1234, 2)).toEqual([822569775, 2137449171]);
  expect(outputs(2 ** 52 + 1234, 2)).toEqual([822569775, 2137449171]);
  // The value that the C++ standard requires of mt19937.
  expect(outputs(5489, 10_000).at(-1)).toBe(4123659995);
});

it("makes the original's map from its seed", () => {
  const world = mapOf(1234);
  const places = world.units.filter(({ agent }) => agent === "a").map(({ id, x, y }) => `${id} ${x},${y}`);
  expect(places).toEqual(["c 3,10", "e 1,9", "g 12,7"]);
  expect([...world.entities.values()][0]).toEqual({ created: 0, x: 11, y: 7, type: "m" });
  expect([..."mwo"].map((type) => count(world, type))).toEqual([50, 56, 14]);
  expect([..."mwo"].map((type) => count(mapOf(1234, { rules: "v4" }), type))).toEqual([28, 44, 82]);
});

it("makes a valid map for every seed, also for those on which the original fails", () => {
  for (let seed = 0; seed < 500; seed++) expectValid(mapOf(seed), 3);
  const side = fc.integer({ min: 6, max: 24 });
  const property = fc.property(
    fc.maxSafeNat(),
    side,
    side,
    fc.integer({ min: 1, max: 4 }),
    (seed, width, height, units) =>
      expectValid(mapOf(seed, { rules: "v4", map_width: width, map_height: height, units_per_agent: units }), units),
  );
  fc.assert(property, { seed: 6, numRuns: 200 });
});

it("refuses a map with no room for its units", () => {
  expect(() => mapOf(1, { map_width: 2, map_height: 2 })).toThrow("a 2×2 map has too little room for 3 units");
});

it("keeps the units and their names on a map that is not mirrored", () => {
  const world = mapOf(7, { symmetrical_map_enabled: false, units_per_agent: 13 });
  expect(world.units.map(({ id }) => id).slice(-4)).toEqual(["y", "z", "aa", "ab"]);
  const cells = [...world.entities.keys(), ...world.units.map(({ x, y }) => cellAt(world, x, y))];
  expect(new Set(cells).size).toBe(50 + 56 + 14 + 26);
});

it("lays the fire over every cell of any map", () => {
  const size = { width: 15, height: 15 };
  const places = spiralOf(size).map((cell) => placeOf(size, cell).join());
  expect([...places.slice(0, 4), ...places.slice(-3)].join(" ")).toBe("0,14 14,0 1,14 13,0 8,7 6,7 7,7");
  for (const width of [2, 3, 4, 5, 16, 99, 100]) {
    for (const height of [2, 3, 4, 5, 17, 100]) {
      const cells = spiralOf({ width, height });
      expect([new Set(cells).size, Math.min(...cells), Math.max(...cells) + 1]).toEqual([
        width * height,
        0,
        width * height,
      ]);
    }
  }
});
