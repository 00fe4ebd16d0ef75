import { InvalidOptions } from "sky-arena/game";
import type { Options } from "../options.ts";
import type { BlockType, Entity } from "../packets.ts";
import { Pool, shuffle } from "./pool.ts";
import { createTwister } from "./twister.ts";
import { cellAt, configOf, isOnMap, placeOf, type Size, STEPS, type Unit, type World } from "./world.ts";

/**
 * The original gives up after 3 tries, which is too few for about one seed in 125. Only a map with no room uses up this
 * many.
 */
const ATTEMPTS: number = 2000;

/** A unit's cell, then the two steps that are kept free for it. */
type Path = [start: number, first: number, second: number];

function mirrorOf(size: Size, cell: number): number {
  const [x, y] = placeOf(size, cell);
  return cellAt(size, size.width - 1 - x, y);
}

function pickMirrorable(size: Size, pool: Pool): number | undefined {
  return size.width % 2 === 0 ? pool.cells.at(-1) : pool.find((cell) => mirrorOf(size, cell) !== cell);
}

function freeNeighbours(size: Size, pool: Pool, cell: number): number[] {
  const [x, y] = placeOf(size, cell);
  return [STEPS.left, STEPS.right, STEPS.down, STEPS.up]
    .filter(([dx, dy]) => isOnMap(size, x + dx, y + dy))
    .map(([dx, dy]) => cellAt(size, x + dx, y + dy))
    .filter((neighbour) => pool.cells.includes(neighbour));
}

/** The paths of all units in the order of their ids, or nothing if this shuffle leaves no room. */
function reservePaths(size: Size, pairs: number, pool: Pool, draw: () => number): Path[] | undefined {
  const paths: Path[] = [];
  for (let pair = 0; pair < pairs; pair++) {
    const start = pickMirrorable(size, pool);
    if (start === undefined) return undefined;
    pool.take(start);
    const choices = freeNeighbours(size, pool, start).flatMap((first) =>
      freeNeighbours(size, pool, first).map((second): Path => [start, first, second]),
    );
    const path = shuffle(choices, draw).at(-1);
    if (!path) return undefined;
    for (const cell of path) pool.take(cell);
    const mirrored = path.map((cell) => mirrorOf(size, cell)) as Path;
    if (!mirrored.every((cell) => pool.take(cell))) {
      // The original consumes these before it starts again.
      for (let wasted = 0; wasted < 4; wasted++) draw();
      return undefined;
    }
    paths.push(path, mirrored);
  }
  return paths;
}

function placeBlocks(size: Size, options: Options, pool: Pool): Map<number, Entity> {
  const kinds: [type: BlockType, frequency: number, hp?: number][] = [
    ["m", options.steel_block_frequency],
    ["w", options.wood_block_frequency, 1],
    ["o", options.ore_block_frequency, 3],
  ];
  const mirrored = options.symmetrical_map_enabled;
  const entities = new Map<number, Entity>();
  for (const [type, frequency, hp] of kinds) {
    for (let left = Math.round(size.width * size.height * frequency); left > 0; left -= mirrored ? 2 : 1) {
      const picked = mirrored ? pickMirrorable(size, pool) : pool.cells.at(-1);
      if (picked === undefined) break;
      for (const cell of mirrored ? [picked, mirrorOf(size, picked)] : [picked]) {
        const [x, y] = placeOf(size, cell);
        entities.set(cell, hp === undefined ? { created: 0, x, y, type } : { created: 0, x, y, type, hp });
        pool.take(cell);
      }
    }
  }
  return entities;
}

interface Layout {
  pool: Pool;
  starts: number[];
  entities: Map<number, Entity>;
}

function mirroredLayout(size: Size, options: Options, draw: () => number): Layout | undefined {
  if (options.units_per_agent * 3 > Math.floor(size.width / 2) * size.height) return undefined;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const pool = new Pool(size.width * size.height, draw);
    const paths = reservePaths(size, options.units_per_agent, pool, draw);
    if (!paths) continue;
    const entities = placeBlocks(size, options, pool);
    // The starting cell goes back into the pool twice, which is how a pickup can later land on fire.
    for (const path of paths) for (const cell of [path[0], ...path]) pool.giveBack(cell);
    return { pool, starts: paths.map(([start]) => start), entities };
  }
  return undefined;
}

function scatteredLayout(size: Size, options: Options, draw: () => number): Layout | undefined {
  if (options.units_per_agent * 2 > size.width * size.height) return undefined;
  const pool = new Pool(size.width * size.height, draw);
  const starts = pool.cells.splice(-2 * options.units_per_agent).reverse();
  return { pool, starts, entities: placeBlocks(size, options, pool) };
}

/** a, b, ... z, aa, ab, ... */
function letters(index: number): string {
  return (index < 26 ? "" : letters(Math.floor(index / 26) - 1)) + String.fromCharCode(97 + (index % 26));
}

/** The world at tick 0, and the pool of free cells for the rest of the game. */
export function makeMap(options: Options, worldSeed: number, gameId: string): { world: World; pool: Pool } {
  const size = { width: options.map_width, height: options.map_height };
  const makeLayout = options.symmetrical_map_enabled ? mirroredLayout : scatteredLayout;
  const layout = makeLayout(size, options, createTwister(worldSeed));
  if (!layout) {
    const map = `${size.width}×${size.height}`;
    throw new InvalidOptions(`a ${map} map has too little room for ${options.units_per_agent} units on each side`);
  }
  const units = layout.starts.map((cell, index): Unit => {
    const [x, y] = placeOf(size, cell);
    return {
      id: letters(index + 2),
      agent: index % 2 === 0 ? "a" : "b",
      x,
      y,
      hp: options.initial_hp,
      bombs: options.initial_ammunition,
      diameter: options.initial_blast_diameter,
      invulnerable: 0,
      stunned: 0,
    };
  });
  const world = { gameId, ...size, tick: 0, config: configOf(options), units, entities: layout.entities };
  return { world, pool: layout.pool };
}
