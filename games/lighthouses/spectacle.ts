import type { Position } from "./geometry.ts";
import { type Action, incomes, MAX_CELL_ENERGY, type State, type World } from "./world.ts";

export const WATER: string = "#";
/** Shades run from 0, for a cell with no energy, to this, for a full one. */
export const BRIGHTEST: number = 9;

/** A replay holds one of these for every turn, so it is terse. Lighthouses are named by their place in the list. */
export interface Spectacle {
  round: number;
  /** The island as lines, top first: `#` for water, and for land the digit of its shade. */
  ground: string;
  lighthouses: [x: number, y: number, owner: number | null, energy: number][];
  links: [number, number][];
  triangles: [number, number, number, cells: number][];
  players: { position: Position; energy: number; keys: number[]; income: number }[];
  last: { seat: number; action: Action | null } | null;
}

export function shadeOf(energy: number): number {
  return Math.ceil((energy * BRIGHTEST) / MAX_CELL_ENERGY);
}

const DIGITS: Uint8Array = Uint8Array.from({ length: MAX_CELL_ENERGY + 1 }, (_, energy) => 0x30 + shadeOf(energy));

/** The ground changes once a round, and is asked for on every turn. */
const grounds: WeakMap<World, { round: number; bytes: Buffer; text: string }> = new WeakMap();

function groundOf(world: World): string {
  const { island, energy, growth, round } = world;
  const known = grounds.get(world);
  if (known?.round === round) return known.text;
  const { width, height } = island;
  const bare = (row: number[]): string => row.map((cell) => (cell ? "0" : WATER)).join("");
  const bytes = known?.bytes ?? Buffer.from(island.land.map(bare).reverse().join("\n"));
  for (let y = 0, cell = 0; y < height; y++) {
    const line = (height - 1 - y) * (width + 1);
    for (let x = 0; x < width; x++, cell++) {
      if (growth[cell] !== 0) bytes[line + x] = DIGITS[energy[cell] as number] as number;
    }
  }
  const text = bytes.toString("latin1");
  grounds.set(world, { round, bytes, text });
  return text;
}

export function spectacleOf({ private: world, public: { last } }: State): Spectacle {
  const links: Spectacle["links"] = [];
  const lighthouses: Spectacle["lighthouses"] = [];
  for (const { index, position, owner, energy, links: ends } of world.lighthouses) {
    lighthouses.push([position[0], position[1], owner, energy]);
    for (const far of ends) if (far.index > index) links.push([index, far.index]);
  }
  const income = incomes(world);
  return {
    round: world.round,
    ground: groundOf(world),
    lighthouses,
    links,
    triangles: world.triangles.map(({ corners: [a, b, c], cells }) => [a.index, b.index, c.index, cells]),
    players: world.players.map(({ position, energy, keys }, seat) => ({
      position,
      energy,
      keys: [...keys].map((key) => key.index),
      income: income[seat] as number,
    })),
    last,
  };
}
