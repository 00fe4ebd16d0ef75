import { createRandom } from "sky-arena/game";
import { describe, expect, test } from "vitest";
import { recorded, stage } from "../testing/stage.ts";
import { createWorld } from "./world.ts";

const FACINGS = [1, 2, 3, 4];

const CHECKS = {
  vision({ map, at, facing, level, tiles }) {
    const { world, add, ask } = stage(map);
    // Each tile is known by the food on it.
    for (const [index, tile] of world.tiles.entries()) tile.items[0] = index;
    const [look] = ask(add(...at, { facing, level }), "Look");
    const seen = look.split(",").map((words) => words.split("food").length - 1);
    expect(seen.map((index) => [index % map[0], Math.floor(index / map[0])])).toEqual(tiles);
  },
  broadcast({ map, receiver, sender, k }) {
    const { add, ask, heard } = stage(map);
    const hearers = FACINGS.map((facing) => add(...receiver, { facing }));
    expect(ask(add(...sender), "Broadcast hi")).toEqual(["ok"]);
    expect(hearers.map(heard)).toEqual(k.map((direction) => [`message ${direction}, hi`]));
  },
  eject({ map, at, facing, to, k }) {
    const { add, ask, heard } = stage(map);
    const victims = FACINGS.map((own) => add(...at, { facing: own }));
    expect(ask(add(...at, { facing }), "Eject")).toEqual(["ok"]);
    expect(victims.map(heard)).toEqual(k.map((direction) => [`eject: ${direction}`]));
    expect(victims.map((victim) => [victim.x, victim.y, victim.facing])).toEqual(FACINGS.map((own) => [...to, own]));
  },
  resources({ map: [width, height], counts }) {
    const { tiles } = createWorld({ width, height, teams: ["a"], eggsPerTeam: 1, displayEggs: false }, createRandom(1));
    expect(counts.map((_, index) => tiles.reduce((sum, tile) => sum + tile.items[index], 0))).toEqual(counts);
  },
};

describe("cases of our own", () => {
  test.each([
    {
      kind: "vision",
      map: [4, 3],
      at: [0, 2],
      facing: 2,
      level: 1,
      tiles: [
        [0, 2],
        [1, 1],
        [1, 2],
        [1, 0],
      ],
    },
    { kind: "vision", map: [1, 1], at: [0, 0], facing: 4, level: 1, tiles: Array(4).fill([0, 0]) },
    { kind: "broadcast", map: [20, 20], receiver: [1, 1], sender: [19, 7], k: [5, 7, 1, 3] },
    { kind: "broadcast", map: [20, 20], receiver: [1, 1], sender: [19, 6], k: [4, 6, 8, 2] },
    { kind: "broadcast", map: [4, 4], receiver: [3, 3], sender: [1, 1], k: [2, 4, 6, 8] },
    { kind: "eject", map: [1, 1], at: [0, 0], facing: 2, to: [0, 0], k: [3, 5, 7, 1] },
    { kind: "resources", map: [7, 9], counts: [31, 18, 9, 6, 6, 5, 3] },
    { kind: "resources", map: [1, 1], counts: [1, 1, 1, 1, 1, 1, 1] },
  ])("$kind on $map", (given) => CHECKS[given.kind](given));
});

describe.skipIf(!recorded)("recorded cases", () => {
  test.each(recorded?.cases ?? [{ id: "none" }])("$id", (given) => CHECKS[given.kind](given));
});
