import { type Position, type Size, soundDirection } from "./geometry.ts";
import { bct, enw, ppo } from "./lines.ts";
import { RESOURCES, resourceTargets } from "./tables.ts";
import type { Dice, Egg, Items, Player, Team, Tile, World } from "./types.ts";

export interface WorldPlan extends Size {
  teams: string[];
  eggsPerTeam: number;
  displayEggs: boolean;
}

export const noItems = (): Items => RESOURCES.map(() => 0);

export function createWorld({ width, height, teams, eggsPerTeam, displayEggs }: WorldPlan, dice: Dice): World {
  const world: World = {
    width,
    height,
    time: 0,
    tiles: Array.from({ length: width * height }, (_, index) => ({
      x: index % width,
      y: Math.floor(index / width),
      items: noItems(),
      players: 0,
      eggs: 0,
    })),
    ground: noItems(),
    teams: teams.map((name) => ({ name, eggs: [], players: 0, score: 0 })),
    players: new Map(),
    rituals: [],
    nextPlayer: 0,
    nextEgg: 0,
    maxPlayers: Infinity,
    displayEggs,
    noFood: false,
    noRefill: false,
    unscored: false,
    winner: null,
    told: [],
    events: [],
  };
  refill(world, dice);
  for (const team of teams.keys()) setEggCount(world, team, eggsPerTeam, dice);
  return world;
}

export const tileAt = (world: World, { x, y }: Position): Tile => world.tiles[y * world.width + x] as Tile;
export const teamOf = (world: World, team: number): Team => world.teams[team] as Team;
const randomTile = (world: World, dice: Dice): Tile => world.tiles[dice.int(world.tiles.length)] as Tile;
export const sameTile = (a: Position, b: Position): boolean => a.x === b.x && a.y === b.y;

export function playersAt(world: World, place: Position): Player[] {
  return [...world.players.values()].filter((player) => sameTile(player, place));
}

export function allEggs(world: World): Egg[] {
  return world.teams.flatMap((team) => team.eggs).sort((a, b) => a.id - b.id);
}

export function tell(world: World, player: Player, line: string): void {
  world.told.push({ player, line });
}

export function forgetNews(world: World): void {
  if (world.told.length > 0) world.told = [];
  if (world.events.length > 0) world.events = [];
}

export function addItems(items: Items, resource: number, count: number): void {
  items[resource] = (items[resource] ?? 0) + count;
}

export function addToTile(world: World, tile: Tile, resource: number, count: number): void {
  addItems(tile.items, resource, count);
  addItems(world.ground, resource, count);
}

export function refill(world: World, dice: Dice): void {
  const changed = new Set<Tile>();
  resourceTargets(world.tiles.length).forEach((target, resource) => {
    while ((world.ground[resource] ?? 0) < target) {
      const tile = randomTile(world, dice);
      addToTile(world, tile, resource, 1);
      changed.add(tile);
    }
  });
  for (const tile of changed) world.events.push(bct(tile));
}

export function layEgg(world: World, team: number, { x, y }: Position, parent: number): void {
  const egg = { id: world.nextEgg++, team, parent, x, y };
  teamOf(world, team).eggs.push(egg);
  tileAt(world, egg).eggs++;
  world.events.push(enw(egg));
}

export function breakEggs(world: World, eggs: Egg[]): void {
  const broken = new Set(eggs);
  for (const team of world.teams) team.eggs = team.eggs.filter((egg) => !broken.has(egg));
  for (const egg of eggs) {
    tileAt(world, egg).eggs--;
    world.events.push(`edi #${egg.id}`);
  }
}

/** Lays eggs on random tiles, or breaks the newest. */
export function setEggCount(world: World, team: number, count: number, dice: Dice): void {
  breakEggs(world, teamOf(world, team).eggs.slice(count).reverse());
  while (teamOf(world, team).eggs.length < count) layEgg(world, team, randomTile(world, dice), -1);
}

export function movePlayer(world: World, player: Player, to: Position): void {
  tileAt(world, player).players--;
  player.x = to.x;
  player.y = to.y;
  tileAt(world, player).players++;
  world.events.push(ppo(player));
}

export function spreadSound(world: World, source: Position, text: string, speaker?: Player): void {
  const lines: string[] = [];
  for (const listener of world.players.values()) {
    if (listener === speaker) continue;
    const direction = soundDirection(world, listener, source);
    lines[direction] ??= `message ${direction}, ${text}`;
    tell(world, listener, lines[direction]);
  }
}
