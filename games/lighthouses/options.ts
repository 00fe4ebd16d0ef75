import { InvalidOptions, type Random, z } from "sky-arena/game";
import { generateIsland, type IslandSize } from "./generator.ts";
import { type Island, MAX_LIGHTHOUSES, MAX_SIDE, parseIsland } from "./island.ts";
import { MAPS } from "./maps.ts";

export const MAX_PLAYERS: number = 32;
export const MAX_ROUNDS: number = 1_000_000;
const GENERATED: string = "random";

/** The size is that of a generated map. */
export interface Options extends IslandSize {
  /** `random`, a bundled map's name, a path, or the text of a map. */
  map: string;
  rounds: number;
  /** Milliseconds that a classic bot is left alone between a result and its next state. */
  pause: number;
}

export const OPTIONS: z.ZodType<Options> = z.strictObject({
  map: z
    .string()
    .min(1)
    .default(GENERATED)
    .describe(
      "random, cove (11 × 7), atoll (25 × 15), skerries (43 × 23), or a map file. The bundled maps have 8 starting positions.",
    ),
  rounds: z.int().min(1).max(MAX_ROUNDS).default(500).describe("How many rounds are played. Bots are not told."),
  width: z.int().min(7).max(MAX_SIDE).default(43).describe("The width of a random map."),
  height: z.int().min(7).max(MAX_SIDE).default(23).describe("The height of a random map."),
  lighthouses: z.int().min(1).max(MAX_LIGHTHOUSES).default(20).describe("How many lighthouses a random map has."),
  pause: z
    .number()
    .min(0)
    .max(100)
    .default(0)
    .describe("Milliseconds between a classic bot's result line and its next state."),
});

const NAMES: readonly string[] = [GENERATED, ...MAPS.keys()];

export function bundledName(map: string): string | undefined {
  return NAMES.find((name) => name === map.trim().toLowerCase());
}

/** A name stays a name, and a path becomes the file's text. */
export function loadMap(map: string, readFile: (path: string) => string): string {
  if (map.trim().includes("\n")) return map;
  const name = bundledName(map);
  if (name) return name;
  let text: string;
  try {
    text = readFile(map);
  } catch (error) {
    if (/[./]/.test(map) || !(error instanceof Error)) throw error;
    throw new InvalidOptions(`${error.message} A map is a file, or one of: ${NAMES.join(", ")}.`);
  }
  parseIsland(text, map);
  return text;
}

/** The island of a map that has been loaded, or nothing for one that is yet to be generated. */
export function fixedIsland(map: string): Island | undefined {
  if (map === GENERATED) return undefined;
  if (!map.includes("\n") && !MAPS.has(map)) {
    throw new InvalidOptions(`no map is called ${JSON.stringify(map.slice(0, 80))}. There are: ${NAMES.join(", ")}.`);
  }
  return parseIsland(MAPS.get(map) ?? map, "the map");
}

export function islandFor(options: Options, players: number, random: Random): Island {
  const island = fixedIsland(options.map) ?? generateIsland(options, players, random);
  const { length } = island.starts;
  if (length < players) {
    throw new InvalidOptions(
      `the map has ${length} ${length === 1 ? "starting position" : "starting positions"} for ${players} players.`,
    );
  }
  return island;
}
