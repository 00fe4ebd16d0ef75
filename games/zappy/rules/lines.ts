// The lines that describe a world, without their newlines.
import { RESOURCES } from "./tables.ts";
import type { Egg, Items, Player, Tile, World } from "./types.ts";

export const toWire = (text: string): string => Buffer.from(text).toString("latin1");
export const fromWire = (bytes: string): string =>
  /[\x80-\xff]/.test(bytes) ? Buffer.from(bytes, "latin1").toString() : bytes;

export const bct = (tile: Tile): string => `bct ${tile.x} ${tile.y} ${tile.items.join(" ")}`;
export const ppo = (player: Player): string => `ppo #${player.id} ${player.x} ${player.y} ${player.facing}`;
export const plv = (player: Player): string => `plv #${player.id} ${player.level}`;
export const pin = (player: Player): string => `pin #${player.id} ${player.x} ${player.y} ${player.items.join(" ")}`;
export const enw = (egg: Egg): string => `enw #${egg.id} #${egg.parent} ${egg.x} ${egg.y}`;

export function pnw(world: World, player: Player): string {
  return `pnw #${player.id} ${player.x} ${player.y} ${player.facing} ${player.level} ${world.teams[player.team]?.name}`;
}

/** As in `food 9, linemate 0, ...`. */
export const itemList = (items: Items): string =>
  items.map((count, index) => `${RESOURCES[index]} ${count}`).join(", ");

/** One tile of a `Look`. */
export function tileWords(tile: Tile, displayEggs: boolean): string {
  let words = " player".repeat(tile.players);
  tile.items.forEach((count, index) => {
    if (count > 0) words += ` ${RESOURCES[index]}`.repeat(count);
  });
  return displayEggs ? words + " egg".repeat(tile.eggs) : words;
}
