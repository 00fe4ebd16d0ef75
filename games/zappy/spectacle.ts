// What a spectator sees. A replay stores it for thousands of turns, hence tuples and a string for the floor.
import type { Facing, Size } from "./rules/geometry.ts";
import { FOOD, RITUAL_UNITS } from "./rules/tables.ts";
import type { Items, World } from "./rules/types.ts";

export type ShownPlayer = [
  id: number,
  /** -1 if it is not known. */
  team: number,
  x: number,
  y: number,
  facing: Facing,
  level: number,
  food: number,
  /** 1 just after a broadcast. */
  calling: 0 | 1,
];
export type ShownEggs = [team: number, x: number, y: number, count: number];
/** The progress is in twelfths. */
export type ShownRitual = [x: number, y: number, level: number, progress: number];

export interface Spectacle extends Size {
  /** Omitted if it follows from the turn, so that the view of an idle world does not change. */
  time?: number;
  /** The tiles row by row, between commas: the initial of each resource there, and its count if above 1. */
  floor: string;
  players: ShownPlayer[];
  eggs: ShownEggs[];
  rituals: ShownRitual[];
  winner: number | null;
}

const INITIALS: string = "fldsmpt";
export const RITUAL_STEPS: number = 12;
/** How long a broadcast stays visible. */
export const CALL_UNITS: number = 10;

export function makeTileCode(items: Items): string {
  let code = "";
  for (let resource = 0; resource < INITIALS.length; resource++) {
    const count = items[resource] ?? 0;
    if (count > 0) code += count > 1 ? `${INITIALS[resource]}${count}` : INITIALS[resource];
  }
  return code;
}

export function parseTileCode(code: string): Items {
  const items = Array.from(INITIALS, () => 0);
  for (const [, initial = "", count] of code.matchAll(/([a-z])(\d*)/g))
    items[INITIALS.indexOf(initial)] = Number(count || 1);
  return items;
}

export function countEggs(eggs: Iterable<{ team: number; x: number; y: number }>): ShownEggs[] {
  const nests = new Map<string, ShownEggs>();
  for (const { team, x, y } of eggs) {
    const key = `${team} ${x} ${y}`;
    const nest = nests.get(key);
    if (nest) nest[3]++;
    else nests.set(key, [team, x, y, 1]);
  }
  return [...nests.values()];
}

export function ritualProgress(unitsPassed: number): number {
  return Math.min(RITUAL_STEPS, Math.floor((unitsPassed * RITUAL_STEPS) / RITUAL_UNITS));
}

export function spectate(world: World, withTime: boolean): Spectacle {
  const { width, height, time, winner } = world;
  return {
    ...(withTime && { time }),
    width,
    height,
    floor: world.tiles.map((tile) => makeTileCode(tile.items)).join(","),
    players: Array.from(world.players.values(), ({ id, team, x, y, facing, level, items, calledAt }): ShownPlayer => {
      const calling = calledAt !== null && time - calledAt < CALL_UNITS;
      return [id, team, x, y, facing, level, items[FOOD] ?? 0, calling ? 1 : 0];
    }),
    eggs: countEggs(world.teams.flatMap((team) => team.eggs)),
    rituals: world.rituals.map(({ x, y, level, endsAt }) => [
      x,
      y,
      level,
      ritualProgress(time + RITUAL_UNITS - endsAt),
    ]),
    winner,
  };
}
