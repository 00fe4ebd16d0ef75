import type { Options } from "../options.ts";
import type { AgentId, Coordinates, Direction, Entity, StatePacket, UnitPacket } from "../packets.ts";

export interface Size {
  width: number;
  height: number;
}

export interface Unit {
  id: string;
  agent: AgentId;
  x: number;
  y: number;
  hp: number;
  bombs: number;
  diameter: number;
  /** The last tick on which it cannot be hurt. */
  invulnerable: number;
  stunned: number;
}

export interface World extends Size {
  gameId: string;
  /** The last finished tick, or the one being run. */
  tick: number;
  config: StatePacket["config"];
  /** In the order of their ids. The dead stay. */
  units: Unit[];
  /** By cell. The rules depend on the order in which a Map keeps them. */
  entities: Map<number, Entity>;
}

/** In the order in which a blast sends its rays. */
export const STEPS: Readonly<Record<Direction, Readonly<Coordinates>>> = {
  up: [0, 1],
  down: [0, -1],
  left: [-1, 0],
  right: [1, 0],
};
export const DIRECTIONS: readonly Direction[] = Object.keys(STEPS) as Direction[];

/** Like the original, it does no bounds check, which affects two of the rules. */
export const cellAt = (size: Size, x: number, y: number): number => x + y * size.width;
export const placeOf = (size: Size, cell: number): Coordinates => [cell % size.width, Math.floor(cell / size.width)];
export const isOnMap = (size: Size, x: number, y: number): boolean =>
  x >= 0 && y >= 0 && x < size.width && y < size.height;

export const blocksMoves = ({ type }: Entity): boolean => type === "m" || type === "w" || type === "o" || type === "b";

/** The length, in cells, of each ray of a bomb's blast. */
export const reachOf = (diameter: number): number => Math.ceil((diameter - 1) / 2);

export function configOf({ tick_rate_hz, game_duration_ticks, fire_spawn_interval_ticks }: Options): World["config"] {
  return { tick_rate_hz, game_duration_ticks, fire_spawn_interval_ticks };
}

/** The winner, null for a draw, or undefined while both agents have a living unit. */
export function winnerOf(world: World): AgentId | null | undefined {
  const first = world.units.find((unit) => unit.hp > 0);
  if (!first) return null;
  return world.units.some((unit) => unit.hp > 0 && unit.agent !== first.agent) ? undefined : first.agent;
}

export function makeUnitPacket(unit: Unit): UnitPacket {
  return {
    coordinates: [unit.x, unit.y],
    hp: unit.hp,
    inventory: { bombs: unit.bombs },
    blast_diameter: unit.diameter,
    unit_id: unit.id,
    agent_id: unit.agent,
    owner_id: unit.agent,
    invulnerability: unit.invulnerable,
    invulnerable: unit.invulnerable,
    stunned: unit.stunned,
  };
}

/** It shares the entities, which are replaced but never modified, so later ticks do not affect it. */
export function makeStatePacket(world: World): StatePacket {
  const agents: StatePacket["agents"] = { a: { agent_id: "a", unit_ids: [] }, b: { agent_id: "b", unit_ids: [] } };
  const units: StatePacket["unit_state"] = {};
  for (const unit of world.units) {
    agents[unit.agent].unit_ids.push(unit.id);
    units[unit.id] = makeUnitPacket(unit);
  }
  return {
    game_id: world.gameId,
    agents,
    unit_state: units,
    entities: [...world.entities.values()],
    world: { width: world.width, height: world.height },
    tick: world.tick,
    config: world.config,
  };
}
