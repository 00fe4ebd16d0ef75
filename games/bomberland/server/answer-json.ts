// Returns what `JSON.stringify` would, but more quickly. The model's ids hold only letters and digits.
import type { Evaluation } from "../forward-model.ts";
import type { Entity, StatePacket, TickEvent, UnitPacket } from "../packets.ts";

/** The entities come first, so that those shared with the last answer can be reused as a ready-made prefix. */
const OPENING: string = '{"type":"next_game_state","payload":{"next_state":{"entities":[';

/** The last answer's entities, its bytes up to the end of them, and the offset at which each one ends. */
const last: { entities: Entity[]; opening: Buffer; ends: number[] } = {
  entities: [],
  opening: Buffer.from(OPENING),
  ends: [],
};

function updateOpening(entities: readonly Entity[]): void {
  const { entities: known, ends } = last;
  let index = 0;
  while (index < known.length && entities[index] === known[index]) index++;
  if (index === known.length && index === entities.length) return;
  known.length = ends.length = index;
  const kept = ends.at(-1) ?? OPENING.length;
  let added = "";
  for (const entity of entities.slice(index)) {
    added += `${known.length > 0 ? "," : ""}${encodeEntity(entity)}`;
    known.push(entity);
    ends.push(kept + added.length);
  }
  if (added !== "" || kept < last.opening.length) last.opening = join(last.opening.subarray(0, kept), added);
}

function encodeEntity({ created, x, y, type, owner_unit_id, agent_id, expires, hp, blast_diameter }: Entity): string {
  let text = `{"created":${created},"x":${x},"y":${y},"type":"${type}"`;
  if (owner_unit_id)
    text += `,"owner_unit_id":"${owner_unit_id}","unit_id":"${owner_unit_id}","agent_id":"${agent_id}"`;
  if (expires !== undefined) text += `,"expires":${expires}`;
  if (hp !== undefined) text += `,"hp":${hp}`;
  return blast_diameter === undefined ? `${text}}` : `${text},"blast_diameter":${blast_diameter}}`;
}

function encodeUnits(units: StatePacket["unit_state"]): string {
  let text = "";
  for (const id in units) {
    const unit = units[id] as UnitPacket;
    const { unit_id, agent_id, coordinates, invulnerable } = unit;
    text +=
      `${text && ","}"${unit_id}":{"coordinates":[${coordinates[0]},${coordinates[1]}],"hp":${unit.hp},` +
      `"inventory":{"bombs":${unit.inventory.bombs}},"blast_diameter":${unit.blast_diameter},"unit_id":"${unit_id}",` +
      `"agent_id":"${agent_id}","owner_id":"${agent_id}","invulnerability":${invulnerable},` +
      `"invulnerable":${invulnerable},"stunned":${unit.stunned}}`;
  }
  return `{${text}}`;
}

function encodeAgent({ agent_id, unit_ids }: StatePacket["agents"]["a"]): string {
  let list = "";
  for (const id of unit_ids) list += `${list && ","}"${id}"`;
  return `"${agent_id}":{"agent_id":"${agent_id}","unit_ids":[${list}]}`;
}

function encodeEvent(event: TickEvent): string {
  if (event.type !== "unit" || event.data.type !== "move") return JSON.stringify(event);
  const { move, unit_id } = event.data;
  return `{"type":"unit","agent_id":"${event.agent_id}","data":{"type":"move","move":"${move}","unit_id":"${unit_id}"}}`;
}

let lastGame: { id: string; json: string } = { id: "", json: '""' };

function encodeGameId(id: string): string {
  if (id !== lastGame.id) lastGame = { id, json: JSON.stringify(id) };
  return lastGame.json;
}

function join(opening: Buffer, rest: string): Buffer {
  const bytes = Buffer.allocUnsafe(opening.length + Buffer.byteLength(rest));
  bytes.set(opening);
  bytes.write(rest, opening.length);
  return bytes;
}

/** The whole `next_game_state` packet. */
export function encodeAnswer(sequence_id: number, { next_state, is_complete, tick_result }: Evaluation): Buffer {
  const { entities, game_id, agents, unit_state, world, tick, config } = next_state;
  updateOpening(entities);
  let events = "";
  for (const event of tick_result.events) events += `${events && ","}${encodeEvent(event)}`;
  const rest =
    `],"game_id":${encodeGameId(game_id)},"agents":{${encodeAgent(agents.a)},${encodeAgent(agents.b)}},` +
    `"world":{"width":${world.width},"height":${world.height}},"tick":${tick},` +
    `"config":{"tick_rate_hz":${config.tick_rate_hz},"game_duration_ticks":${config.game_duration_ticks},` +
    `"fire_spawn_interval_ticks":${config.fire_spawn_interval_ticks}},"unit_state":${encodeUnits(unit_state)}},` +
    `"sequence_id":${Number.isFinite(sequence_id) ? sequence_id : null},"is_complete":${is_complete},` +
    `"tick_result":{"tick":${tick_result.tick},"events":[${events}]}}}`;
  return join(last.opening, rest);
}
