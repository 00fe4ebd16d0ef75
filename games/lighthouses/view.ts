import { farEndsOf } from "./actions.ts";
import type { Position } from "./geometry.ts";
import { playerOf, type World } from "./world.ts";

export const SIGHT: number = 3;

export interface LighthouseView {
  position: Position;
  owner: number | null;
  energy: number;
  connections: Position[];
  have_key: boolean;
}

/** The classic greeting and the classic turn message in one, so that a bot need remember nothing. */
export interface View {
  player_num: number;
  player_count: number;
  position: Position;
  score: number;
  energy: number;
  /** `view[dy + 3][dx + 3]` is the energy of a cell near the player, or -1 out of sight. */
  view: number[][];
  lighthouses: LighthouseView[];
  map: number[][];
}

/** Caches `encode` for each unowned lighthouse, with and without its key: nothing else about it varies. */
export function rememberingNeutral<Encoded>(
  encode: (lighthouse: LighthouseView) => Encoded,
): (lighthouse: LighthouseView) => Encoded {
  const [withKey, withoutKey] = [new WeakMap<Position, Encoded>(), new WeakMap<Position, Encoded>()];
  return (lighthouse) => {
    if (lighthouse.owner !== null) return encode(lighthouse);
    const known = lighthouse.have_key ? withKey : withoutKey;
    let encoded = known.get(lighthouse.position);
    if (encoded === undefined) {
      encoded = encode(lighthouse);
      known.set(lighthouse.position, encoded);
    }
    return encoded;
  };
}

function surroundings({ island, energy }: World, position: Position): number[][] {
  const rows: number[][] = [];
  for (let dy = -SIGHT; dy <= SIGHT; dy++) {
    const row: number[] = [];
    for (let dx = -SIGHT; dx <= SIGHT; dx++) {
      const x = position[0] + dx;
      const y = position[1] + dy;
      if (dx * dx + dy * dy > SIGHT * SIGHT) row.push(-1);
      else if (x < 0 || y < 0 || x >= island.width || y >= island.height) row.push(0);
      else row.push(energy[y * island.width + x] as number);
    }
    rows.push(row);
  }
  return rows;
}

export function viewOf(world: World, seat: number): View {
  const { position, score, energy, keys } = playerOf(world, seat);
  return {
    player_num: seat,
    player_count: world.players.length,
    position,
    score,
    energy,
    view: surroundings(world, position),
    lighthouses: world.lighthouses.map((lighthouse) => ({
      position: lighthouse.position,
      owner: lighthouse.owner,
      energy: lighthouse.energy,
      connections: farEndsOf(lighthouse),
      have_key: keys.has(lighthouse),
    })),
    map: world.island.land,
  };
}
