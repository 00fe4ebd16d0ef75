import { createForwardModel } from "../forward-model.ts";

export const move = (unit_id, direction) => ({ type: "move", move: direction, unit_id });
export const bomb = (unit_id) => ({ type: "bomb", unit_id });
export const detonate = (unit_id, x, y) => ({ type: "detonate", coordinates: [x, y], unit_id });

const agentOf = (unit) => ("ceg".includes(unit) ? "a" : "b");

export function bombAt(x, y, unit, more = {}) {
  const owner = { owner_unit_id: unit, unit_id: unit, agent_id: agentOf(unit) };
  return { created: 1, x, y, type: "b", ...owner, expires: 11, hp: 1, blast_diameter: 3, ...more };
}

/** A state at tick 10 from rows, top first: c to h are units, m, w and o blocks, F fire, and + * ~ the pickups. */
export function stateOf(rows, { entities = [], units = {}, tick = 10 } = {}) {
  const state = {
    unit_state: {},
    entities: [],
    world: { width: rows[0].length, height: rows.length },
    tick,
    config: { tick_rate_hz: 10, game_duration_ticks: 300, fire_spawn_interval_ticks: 2 },
  };
  const pickup = (type) => ({ type, expires: 99, hp: 1 });
  const kinds = { m: { type: "m" }, w: { type: "w", hp: 1 }, o: { type: "o", hp: 3 }, F: { type: "x" } };
  Object.assign(kinds, { "+": pickup("a"), "*": pickup("bp"), "~": pickup("fp") });
  for (const [y, row] of rows.toReversed().entries()) {
    for (const [x, letter] of [...row].entries()) {
      if (kinds[letter]) state.entities.push({ created: 0, x, y, ...kinds[letter] });
      else if (letter !== ".") {
        const fresh = { hp: 3, inventory: { bombs: 3 }, blast_diameter: 3, invulnerability: 0 };
        const identity = { coordinates: [x, y], unit_id: letter, agent_id: agentOf(letter) };
        state.unit_state[letter] = { ...identity, ...fresh, ...units[letter] };
      }
    }
  }
  state.entities.push(...entities);
  return state;
}

/** One tick with no random events, unless `random` says otherwise. */
export function step(state, actions = [], options = {}, random = () => 0.99) {
  const sent = actions.map((action) => ({ agent_id: agentOf(action.unit_id), action }));
  const { next_state, tick_result, is_complete } = createForwardModel(options, random)(state, sent);
  const rows = Array.from({ length: state.world.height }, () => Array(state.world.width).fill("."));
  for (const { x, y, type, expires } of next_state.entities) {
    rows[y][x] = type === "x" && !expires ? "F" : ({ a: "+", bp: "*", fp: "~" }[type] ?? type);
  }
  for (const { coordinates, unit_id } of Object.values(next_state.unit_state))
    rows[coordinates[1]][coordinates[0]] = unit_id;
  const picture = rows.toReversed().map((row) => row.join(""));
  return { ...next_state, state: next_state, picture, events: tick_result.events, is_complete };
}
