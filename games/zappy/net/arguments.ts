// The arguments of GUI requests and admin commands. Each reader gives nothing for a wrong one.
import type { Player, Tile, World } from "../rules/types.ts";
import { tileAt } from "../rules/world.ts";

export function readCount(word: string | undefined, least: number, most: number): number | undefined {
  const value = /^\d+$/.test(word ?? "") ? Number(word) : Number.NaN;
  return value >= least && value <= most ? value : undefined;
}

export function readId(word: string | undefined): number | undefined {
  return readCount(word?.replace(/^#/, ""), 0, Number.MAX_SAFE_INTEGER);
}

export function readPlayer(world: World, word: string | undefined): Player | undefined {
  return world.players.get(readId(word) ?? -1);
}

export function readTile(world: World, xWord: string | undefined, yWord: string | undefined): Tile | undefined {
  const x = readCount(xWord, 0, world.width - 1);
  const y = readCount(yWord, 0, world.height - 1);
  return x === undefined || y === undefined ? undefined : tileAt(world, { x, y });
}

/** -1 if there is none of that name. */
export const teamNamed = (world: World, word: string | undefined): number =>
  world.teams.findIndex(({ name }) => name === word);
