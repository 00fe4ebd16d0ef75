import { readFileSync } from "node:fs";
import { createRandom } from "sky-arena/game";
import { testData } from "../../../src/testing/index.ts";
import { passUnit } from "../rules/clock.ts";
import type { Facing } from "../rules/geometry.ts";
import { type Order, obey } from "../rules/orders.ts";
import { RESOURCES } from "../rules/tables.ts";
import type { Player } from "../rules/types.ts";
import { addToTile, createWorld, forgetNews, tileAt } from "../rules/world.ts";

const casesFile = testData("games", "zappy", "cases.json");
/** Undefined without the recorded data. */
export const recorded = casesFile ? JSON.parse(readFileSync(casesFile, "utf8")) : undefined;

/** A bare world with the teams red and blue, no eggs and no refill, which keeps all that it says until it is taken. */
export function stage([width, height] = [10, 10], displayEggs = false) {
  const dice = createRandom("stage");
  const world = createWorld({ width, height, teams: ["red", "blue"], eggsPerTeam: 0, displayEggs }, dice);
  world.noRefill = true;
  for (const tile of world.tiles)
    for (const [index, count] of tile.items.entries()) addToTile(world, tile, index, -count);
  forgetNews(world);
  const told = new Map<Player, string[]>();
  const events: string[] = [];

  function collect() {
    for (const { player, line } of world.told) told.set(player, [...(told.get(player) ?? []), line]);
    events.push(...world.events);
    forgetNews(world);
  }
  function order(given: Order) {
    obey(world, given, dice);
    collect();
  }
  function wait(units: number) {
    for (let unit = 0; unit < units; unit++) passUnit(world, dice);
    collect();
  }
  const heard = (player: Player) => told.get(player)?.splice(0) ?? [];
  function send(player: Player, ...lines: string[]) {
    for (const line of lines) order(["do", player.id, line]);
  }
  return {
    world,
    order,
    wait,
    heard,
    send,
    events: () => events.splice(0),
    add(x: number, y: number, { facing = 1, level = 1, team = 0 } = {}) {
      order(["egg", team, x, y]);
      order(["join", team]);
      events.length = 0;
      return Object.assign(world.players.get(world.nextPlayer - 1) as Player, { facing: facing as Facing, level });
    },
    put(x: number, y: number, words: string) {
      for (const word of words.match(/\w+/g) ?? [])
        addToTile(world, tileAt(world, { x, y }), RESOURCES.indexOf(word), 1);
    },
    /** Sends a command of 7 units, and returns what the player has heard by its end. */
    ask(player: Player, line: string) {
      send(player, line);
      wait(7);
      return heard(player);
    },
  };
}
