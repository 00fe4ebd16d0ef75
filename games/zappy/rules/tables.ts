/** In the order of their indexes on the wire. */
export const RESOURCES: readonly string[] = [
  "food",
  "linemate",
  "deraumere",
  "sibur",
  "mendiane",
  "phiras",
  "thystame",
];
export const FOOD: number = 0;
const DENSITY_PERCENT: readonly number[] = [50, 30, 15, 10, 10, 8, 5];

export const REFILL_UNITS: number = 20;
export const MEAL_UNITS: number = 126;
export const RITUAL_UNITS: number = 300;
/** What a newborn holds after its first meal. */
export const BIRTH_FOOD: number = 9;
/** The running command included. */
export const QUEUE_LENGTH: number = 10;
export const TOP_LEVEL: number = 8;
export const PLAYERS_TO_WIN: number = 6;
/** For each team. Eggs never age, so forking forever would fill the memory. */
export const MAX_EGGS: number = 10_000;

export interface Recipe {
  players: number;
  /** By resource index. */
  items: readonly number[];
}

/** Indexed by the players' current level. */
export const RECIPES: Readonly<Record<number, Recipe>> = {
  1: { players: 1, items: [0, 1, 0, 0, 0, 0, 0] },
  2: { players: 2, items: [0, 1, 1, 1, 0, 0, 0] },
  3: { players: 2, items: [0, 2, 0, 1, 0, 2, 0] },
  4: { players: 4, items: [0, 1, 1, 2, 0, 1, 0] },
  5: { players: 4, items: [0, 1, 2, 1, 3, 0, 0] },
  6: { players: 6, items: [0, 1, 2, 3, 0, 1, 0] },
  7: { players: 6, items: [0, 2, 2, 2, 2, 2, 1] },
};

/** How many of each resource a refill leaves on a map of this many tiles. */
export function resourceTargets(tiles: number): number[] {
  return DENSITY_PERCENT.map((percent) => Math.max(1, Math.floor((tiles * percent) / 100)));
}
