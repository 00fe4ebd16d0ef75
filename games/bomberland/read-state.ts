// Reads a state that a client supplies. A tree search sends thousands a second, so this uses no schema library.
import type { EntityMemory } from "./entity-memory.ts";
import { MAX_SIDE, MAX_UNITS_PER_AGENT, type Options } from "./options.ts";
import type { AgentId, Entity } from "./packets.ts";
import { makeEntity } from "./rules/board.ts";
import { cellAt, type Size, type Unit, type World } from "./rules/world.ts";

/** Thrown when the state or the actions given to the forward model are invalid. */
export class InvalidRequest extends Error {
  override readonly name: string = "InvalidRequest";
}

type Fields = Record<string, unknown>;

type Rules = Options["rules"];

const SAFE: number = Number.MAX_SAFE_INTEGER;

/** A lookup is faster than a regular expression. */
const USUAL_IDS: ReadonlySet<string> = new Set("cdefgh");

function refuse(name: string, expected: string): never {
  throw new InvalidRequest(`${name} must be ${expected}`);
}

function fields(value: unknown, name: string): Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value)
    ? (value as Fields)
    : refuse(name, "an object");
}

function whole(value: unknown, name: string, least: number = -SAFE, most: number = SAFE): number {
  if (Number.isInteger(value) && (value as number) >= least && (value as number) <= most) return value as number;
  const range = most < SAFE ? ` from ${least} to ${most}` : least > -SAFE ? ` of at least ${least}` : "";
  return refuse(name, `a whole number${range}`);
}

function agentId(value: unknown, name: string): AgentId {
  return value === "a" || value === "b" ? value : refuse(name, '"a" or "b"');
}

function unitId(value: unknown, name: string): string {
  return typeof value === "string" && (USUAL_IDS.has(value) || /^[a-z\d]{1,16}$/i.test(value))
    ? value
    : refuse(name, "1 to 16 letters or digits");
}

/** Prefixes an error message with the path of the invalid part. */
function within(place: string, error: unknown): unknown {
  return error instanceof InvalidRequest ? new InvalidRequest(`${place}: ${error.message}`) : error;
}

/** A state from Sky has both spellings, and a client that edits it changes only the one that its kit knows. */
function eitherSpelling(rules: Rules, in2021: unknown, inV4: unknown): unknown {
  return rules === "v4" ? (inV4 ?? in2021) : (in2021 ?? inV4);
}

function readUnit(id: string, value: unknown, size: Size, rules: Rules): Unit {
  const unit = fields(value, "a unit");
  const place = Array.isArray(unit.coordinates) ? unit.coordinates : refuse("coordinates", "[x, y]");
  return {
    id,
    agent: agentId(unit.agent_id ?? unit.owner_id, "agent_id"),
    x: whole(place[0], "x", 0, size.width - 1),
    y: whole(place[1], "y", 0, size.height - 1),
    hp: whole(unit.hp, "hp"),
    bombs: whole(fields(unit.inventory, "inventory").bombs, "inventory.bombs"),
    diameter: whole(unit.blast_diameter, "blast_diameter", 1),
    invulnerable: whole(eitherSpelling(rules, unit.invulnerability, unit.invulnerable), "invulnerability"),
    stunned: whole(unit.stunned ?? 0, "stunned"),
  };
}

const byId = (one: string, other: string): number => one.length - other.length || (one < other ? -1 : 1);

function readUnits(value: unknown, size: Size, rules: Rules): Unit[] {
  const given = fields(value, "unit_state");
  const ids = Object.keys(given);
  if (ids.length > 2 * MAX_UNITS_PER_AGENT) refuse("unit_state", `at most ${2 * MAX_UNITS_PER_AGENT} units`);
  const units: Unit[] = [];
  // A client's language may not keep the order of an object's keys.
  if (ids.some((id, index) => index > 0 && byId(ids[index - 1] as string, id) > 0)) ids.sort(byId);
  for (const id of ids) {
    unitId(id, "each key of unit_state");
    try {
      const unit = readUnit(id, given[id], size, rules);
      if (units.some(({ x, y }) => x === unit.x && y === unit.y))
        refuse("coordinates", "different from those of every other unit");
      units.push(unit);
    } catch (error) {
      throw within(`unit_state.${id}`, error);
    }
  }
  return units;
}

function readOwned(entity: Fields, bare: Entity, units: Unit[], rules: Rules): Entity {
  const { type, created, x, y } = bare;
  const owner = eitherSpelling(rules, entity.owner_unit_id, entity.unit_id);
  if (type === "x" && !owner) return bare;
  const id = unitId(owner, "owner_unit_id");
  const agent = agentId(entity.agent_id || units.find((unit) => unit.id === id)?.agent, "agent_id");
  return makeEntity(type, created, x, y, { owner_unit_id: id, agent_id: agent });
}

/** A kit in a typed language may write a field that fire lacks as null, 0 or an empty string. */
function readEntity(value: unknown, size: Size, units: Unit[], rules: Rules): Entity {
  const given = fields(value, "an entity");
  const { type } = given;
  const created = whole(given.created, "created");
  const x = whole(given.x, "x", 0, size.width - 1);
  const y = whole(given.y, "y", 0, size.height - 1);
  switch (type) {
    case "m":
      return { created, x, y, type };
    case "w":
    case "o":
      return { created, x, y, type, hp: whole(given.hp, "hp") };
    case "a":
    case "bp":
    case "fp":
      return { created, x, y, type, expires: whole(given.expires, "expires"), hp: whole(given.hp ?? 1, "hp") };
    case "x": {
      const flame = readOwned(given, { created, x, y, type }, units, rules);
      if (given.expires) flame.expires = whole(given.expires, "expires");
      return flame;
    }
    case "b": {
      const bomb = readOwned(given, { created, x, y, type }, units, rules);
      bomb.expires = whole(given.expires, "expires");
      bomb.hp = whole(given.hp ?? 1, "hp");
      bomb.blast_diameter = whole(given.blast_diameter, "blast_diameter", 1);
      return bomb;
    }
    default:
      return refuse("type", "one of m, w, o, b, x, a, bp and fp");
  }
}

function readEntities(
  value: unknown,
  size: Size,
  units: Unit[],
  rules: Rules,
  memory?: EntityMemory,
): Map<number, Entity> {
  const list: unknown[] = Array.isArray(value) ? value : refuse("entities", "a list");
  const entities = new Map<number, Entity>();
  const known = memory?.recall(list, size) ?? [];
  for (const entity of known) entities.set(cellAt(size, entity.x, entity.y), entity);
  let index = known.length;
  try {
    for (; index < list.length; index++) {
      const entity = readEntity(list[index], size, units, rules);
      memory?.note(index, list[index], entity);
      // A starter kit's state holds both entities after a silent overwrite. The later one replaces the earlier one, at
      // its position.
      entities.set(cellAt(size, entity.x, entity.y), entity);
    }
  } catch (error) {
    throw within(`entities[${index}]`, error);
  }
  return entities;
}

/** Takes any of the original's spellings, ignores what it does not know, and shares nothing with `value`. */
export function readState(value: unknown, rules: Rules = "2021", memory?: EntityMemory): World {
  const state = fields(value, "state");
  const { width, height } = fields(state.world, "world");
  const size = { width: whole(width, "world.width", 2, MAX_SIDE), height: whole(height, "world.height", 2, MAX_SIDE) };
  const config = fields(state.config, "config");
  const rate = config.tick_rate_hz;
  const units = readUnits(state.unit_state, size, rules);
  return {
    gameId: typeof state.game_id === "string" ? state.game_id : "",
    width: size.width,
    height: size.height,
    tick: whole(state.tick, "tick", 0),
    config: {
      tick_rate_hz: Number.isFinite(rate) ? (rate as number) : refuse("config.tick_rate_hz", "a number"),
      game_duration_ticks: whole(config.game_duration_ticks, "config.game_duration_ticks", 0),
      fire_spawn_interval_ticks: whole(config.fire_spawn_interval_ticks, "config.fire_spawn_interval_ticks", 1),
    },
    units,
    entities: readEntities(state.entities, size, units, rules, memory),
  };
}
