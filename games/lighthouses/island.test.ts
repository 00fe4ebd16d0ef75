import { join } from "node:path";
import fc from "fast-check";
import { createRandom, InvalidOptions } from "sky-arena/game";
import { describe, expect, test } from "vitest";
import { temporaryFolder } from "../../src/testing/index.ts";
import { generateIsland } from "./generator.ts";
import { type Island, parseIsland } from "./island.ts";
import { MAPS } from "./maps.ts";
import { begin, mapOf } from "./testing/table.ts";

const MAP = mapOf("!b A", "A #!");

function islandOfFile(content: string | Uint8Array) {
  return begin({ map: join(temporaryFolder({ "bay.txt": content }), "bay.txt") }).step.state.private.island;
}

function expectFair({ width, height, land, lighthouses, starts }: Island) {
  const reached = new Map([[String(starts[0]), starts[0]]]);
  for (const [x, y] of reached.values()) {
    for (const cell of [
      [x + 1, y],
      [x - 1, y],
      [x, y + 1],
      [x, y - 1],
    ]) {
      if (land[cell[1]][cell[0]]) reached.set(String(cell), cell);
    }
  }
  expect(reached.size).toBe(land.flat().filter(Boolean).length);
  expect([...reached.values()].every(([x, y]) => x > 0 && y > 0 && x < width - 1 && y < height - 1)).toBe(true);
  const places = [...lighthouses, ...starts].map(String);
  expect(new Set(places.filter((place) => reached.has(place))).size).toBe(places.length);

  const opposite = ([x, y]) => [width - 1 - x, height - 1 - y];
  expect(
    land
      .map((row) => row.toReversed())
      .toReversed()
      .join(),
  ).toBe(land.join());
  if (lighthouses.length % 2 === 0) expect(lighthouses.map(opposite).toReversed()).toEqual(lighthouses);
  for (let seat = 1; seat < starts.length; seat += 2) expect(starts[seat]).toEqual(opposite(starts[seat - 1]));
}

describe("a map file", () => {
  test("counts y from its last line, and sorts starts by character, x and y", () => {
    const { land, lighthouses, starts } = islandOfFile(MAP);
    expect(land[1]).toEqual([0, 1, 1, 0, 1, 0]);
    expect(lighthouses.join(" ")).toBe("4,1 1,2");
    expect(starts.join(" ")).toBe("1,1 4,2 2,2");
    expect(parseIsland(mapOf("😀é"), "map").starts.join(" ")).toBe("2,1 1,1");
  });

  test.each([
    ["CRLF", MAP.replaceAll("\n", "\r\n")],
    ["a BOM", `\ufeff${MAP}`],
    ["UTF-16", Buffer.from(`\ufeff${MAP}`, "utf16le")],
    ["no last newline", MAP.trimEnd()],
    ["a blank line after it", `${MAP}\n`],
    ["many blank lines around it", `${" \r\n".repeat(300)}${MAP}${"\t\n".repeat(300)}`],
    ["spaces after each line", MAP.replaceAll("\n", " \t\n")],
    ["an indent", MAP.replace(/^/gm, "    ")],
    ["Ctrl-Z at the end", `${MAP}\x1a`],
  ])("reads the same with %s", (_, content) => {
    expect(islandOfFile(content)).toEqual(parseIsland(MAP, "map"));
  });

  test.each([
    ["", "is empty"],
    [MAP.replace("\n", "\n\n"), "line 2: it is a blank line inside"],
    [`\n\n${MAP.replace("#!b", " !b").replace(/^/gm, "  ")}`, "line 4: column 3 is land"],
    [MAP.replace("A #!", "A#!"), "line 3: it has 5 cells, and the first line has 6"],
    [MAP.replace("#!b", "!!b"), "line 2: column 1 is land"],
    [MAP.replace(/###\n$/, "# #"), "line 4: column 5 is land"],
    [MAP.replace("b A", "b\tA"), "line 2: column 4 contains a tab"],
    [MAP.replace("b A", "b\u00a0A"), "line 2: column 4 contains the invisible character U+00A0"],
    [mapOf("! !"), "has no starting positions"],
    [mapOf("A".repeat(300)), "at most 256 lines of 256 cells"],
    [mapOf(...Array(5).fill(`A${"!".repeat(250)}`)), "1250 lighthouses, and the limit is 1000"],
  ])("is refused with its name, line and cause (%#)", (content, cause) => {
    expect(() => islandOfFile(content)).toThrow(/bay\.txt/);
    expect(() => islandOfFile(content)).toThrow(cause);
  });

  test("needs a start for each player", () => {
    expect(() => begin({ map: MAP }, 4)).toThrow("the map has 3 starting positions for 4 players");
  });

  test("any text is an island or a refusal", () => {
    const property = fc.property(fc.string({ unit: fc.constantFrom(..."####\n\n !A\r\t") }), (text) => {
      try {
        expect(parseIsland(text, "map").starts.length).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InvalidOptions);
      }
    });
    fc.assert(property, { seed: 1 });
  });
});

test.each([...MAPS.keys()])("the bundled map %s is connected and fair to eight", (name) => {
  const { island } = begin({ map: name.toUpperCase() }, 8).step.state.private;
  expectFair(island);
});

test("an unknown name gets the list of maps", () => {
  expect(() => begin({ map: "attol" })).toThrow("one of: random, cove, atoll, skerries");
});

describe("the generator", () => {
  test("gives a connected, symmetrical island for every seed and size", () => {
    const side = fc.integer({ min: 9, max: 40 });
    const size = fc.record({ width: side, height: side, lighthouses: fc.integer({ min: 1, max: 20 }) });
    const property = fc.property(size, fc.integer({ min: 1, max: 8 }), fc.nat(), (wanted, players, seed) => {
      const island = generateIsland(wanted, players, createRandom(seed));
      expect([island.lighthouses.length, island.starts.length]).toEqual([wanted.lighthouses, players]);
      expectFair(island);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test("follows the seed", () => {
    const [first, again, other] = [1, 1, 2].map((seed) => begin({}, 2, seed).step.state.private.island);
    expect(again).toEqual(first);
    expect(other.land).not.toEqual(first.land);
  });

  test("says when there is no room", () => {
    expect(() => begin({ width: 7, height: 7, lighthouses: 30 })).toThrow("no room for 30 lighthouses");
  });
});
