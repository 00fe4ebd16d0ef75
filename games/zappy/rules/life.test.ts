import fc from "fast-check";
import { expect, test } from "vitest";
import { stage } from "../testing/stage.ts";
import { RESOURCES } from "./tables.ts";
import { playersAt, sameTile } from "./world.ts";

test("a newborn hatches on its egg, and unfed lives exactly 1260 units", () => {
  const { world, order, wait, send, heard, events } = stage();
  wait(5);
  order(["egg", 1, 4, 7]);
  order(["join", 1]);
  const player = world.players.get(0);
  expect(events()).toEqual([
    "enw #0 #-1 4 7",
    `pnw #0 4 7 ${player.facing} 1 blue`,
    "pin #0 4 7 9 0 0 0 0 0 0",
    "ebo #0",
  ]);
  wait(125);
  expect(events()).toEqual([]);
  wait(1);
  expect(events()).toEqual(["pin #0 4 7 8 0 0 0 0 0 0"]);
  wait(1259 - 126);
  send(player, "Look");
  expect([heard(player), events().at(-1)]).toEqual([[], "pin #0 4 7 0 0 0 0 0 0 0"]);
  wait(20);
  expect([heard(player), events()]).toEqual([["dead"], ["pdi #0"]]);
  expect(world.teams[1].eggs).toEqual([]);
});

test("food taken in the very unit of the fatal meal saves a player", () => {
  const { add, put, wait, ask } = stage();
  const player = add(0, 0);
  put(0, 0, "food");
  wait(1253);
  expect(ask(player, "Take food")).toEqual(["ok"]);
});

test("without hunger the meal timer stands still", () => {
  const { add, order, wait } = stage();
  const player = add(0, 0);
  wait(125);
  order(["switch", "noFood", true]);
  wait(2000);
  order(["switch", "noFood", false]);
  expect(player.items[0]).toBe(9);
  wait(1);
  expect(player.items[0]).toBe(8);
});

test("every 20 units the ground is topped up, and a surplus stays", () => {
  const { world, order, wait, events } = stage();
  order(["tile", 0, 0, [1], 99]);
  order(["switch", "noRefill", false]);
  events();
  wait(19);
  expect(events()).toEqual([]);
  wait(1);
  const changed = events();
  expect(RESOURCES.map((_, index) => world.tiles.reduce((sum, { items }) => sum + items[index], 0))).toEqual([
    50, 99, 15, 10, 10, 8, 5,
  ]);
  const stocked = world.tiles.filter(({ items }) => items.some((count, index) => count > 0 && index !== 1));
  expect(changed.sort()).toEqual(stocked.map(({ x, y, items }) => `bct ${x} ${y} ${items.join(" ")}`).sort());
});

test("whatever players do, the counts that the world keeps stay true and every queue runs dry", () => {
  const command = fc.constantFrom("Forward", "Left", "Eject", "Fork", "Take 0", "Take 1", "Set 1", "Incantation", "?");
  const acts = fc.array(fc.tuple(fc.nat(3), command, fc.nat(30)), { maxLength: 60, size: "max" });
  fc.assert(
    fc.property(acts, (script) => {
      const { world, add, order, send, wait, heard } = stage([2, 2]);
      const players = [0, 1, 0, 1].map((team) => add(0, 0, { team }));
      order(["switch", "noRefill", false]);
      order(["switch", "noFood", true]);
      for (const [index, line, pause] of script) {
        send(players[index], line);
        wait(pause);
      }
      wait(3000);
      for (const player of players) {
        expect([player.queue, player.frozen]).toEqual([[], false]);
        expect(heard(player).filter((line) => line.startsWith("Current"))).toHaveLength(player.level - 1);
      }
      for (const tile of world.tiles) {
        expect(tile.players).toBe(playersAt(world, tile).length);
        expect(tile.eggs).toBe(world.teams.flatMap(({ eggs }) => eggs).filter((egg) => sameTile(egg, tile)).length);
        expect(Math.min(...tile.items)).toBeGreaterThanOrEqual(0);
      }
      expect(world.ground).toEqual(
        RESOURCES.map((_, at) => world.tiles.reduce((sum, { items }) => sum + items[at], 0)),
      );
    }),
    { seed: 7, numRuns: 60 },
  );
});
