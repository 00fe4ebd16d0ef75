import { enqueue } from "./commands.ts";
import { checkVictory, hatch, kill } from "./life.ts";
import { bct, enw, pin, plv } from "./lines.ts";
import { beginRitual } from "./ritual.ts";
import type { Dice, Player, World } from "./types.ts";
import { addToTile, allEggs, breakEggs, layEgg, movePlayer, setEggCount, spreadSound, tileAt } from "./world.ts";

type PlayerOrder =
  | [kind: "do", player: number, line: string]
  | [kind: "kill", player: number]
  | [kind: "move", player: number, x: number, y: number]
  | [kind: "level", player: number, level: number]
  | [kind: "inventory", player: number, resources: number[], count: number];

/**
 * What a server does to a world between time units. Replays store these, many thousands a second, so they are compact.
 */
export type Order =
  | PlayerOrder
  | [kind: "join", team: number]
  | [kind: "slots", team: number, count: number]
  | [kind: "egg", team: number, x: number, y: number]
  | [kind: "tile", x: number, y: number, resources: number[], count: number]
  | [kind: "ritual", x: number, y: number, level: number]
  | [kind: "sound", x: number, y: number, text: string]
  | [kind: "switch", name: "noFood" | "noRefill", on: boolean]
  /** Restarting takes two orders: one empties the old world, and the other makes a new world continue from its ids. */
  | [kind: "wipe"]
  | [kind: "succeed", nextPlayer: number, nextEgg: number];

export function obey(world: World, order: Order, dice: Dice): void {
  switch (order[0]) {
    case "join":
      hatch(world, order[1], dice);
      break;
    case "slots":
      setEggCount(world, order[1], order[2], dice);
      break;
    case "egg":
      layEgg(world, order[1], { x: order[2], y: order[3] }, -1);
      break;
    case "tile": {
      const [, x, y, resources, count] = order;
      const tile = tileAt(world, { x, y });
      for (const resource of resources) addToTile(world, tile, resource, count - (tile.items[resource] ?? 0));
      world.events.push(bct(tile));
      break;
    }
    case "ritual":
      beginRitual(world, { x: order[1], y: order[2] }, order[3]);
      break;
    case "sound":
      spreadSound(world, { x: order[1], y: order[2] }, order[3]);
      break;
    case "switch":
      world[order[1]] = order[2];
      break;
    case "wipe":
      for (const { x, y } of world.rituals.splice(0)) world.events.push(`pie ${x} ${y} 0`);
      for (const player of world.players.values()) kill(world, player);
      breakEggs(world, allEggs(world));
      break;
    case "succeed":
      succeed(world, order[1], order[2]);
      break;
    default: {
      const player = world.players.get(order[1]);
      if (player) obeyAbout(world, player, order);
    }
  }
  checkVictory(world);
}

function obeyAbout(world: World, player: Player, order: PlayerOrder): void {
  switch (order[0]) {
    case "do":
      enqueue(world, player, order[2]);
      break;
    case "kill":
      kill(world, player);
      break;
    case "move":
      movePlayer(world, player, { x: order[2], y: order[3] });
      break;
    case "level":
      player.level = order[2];
      world.unscored = true;
      world.events.push(plv(player));
      break;
    case "inventory":
      for (const resource of order[2]) player.items[resource] = order[3];
      world.events.push(pin(player));
  }
}

function succeed(world: World, nextPlayer: number, nextEgg: number): void {
  world.nextPlayer = nextPlayer;
  world.nextEgg = nextEgg;
  for (const tile of world.tiles) world.events.push(bct(tile));
  for (const egg of allEggs(world)) {
    egg.id = world.nextEgg++;
    world.events.push(enw(egg));
  }
}
