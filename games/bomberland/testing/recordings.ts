import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { testData } from "../../../src/testing/index.ts";

const folder = testData("games", "bomberland", "data");

/** Empty without the recorded data. */
export const recordings = folder ? JSON.parse(readFileSync(join(folder, "index.json"), "utf8")) : [];

/** Adds the spellings that the recording's engine did not have. */
function withAliases(_key, value) {
  if (value?.inventory) {
    const protection = value.invulnerability ?? value.invulnerable;
    return { stunned: 0, ...value, owner_id: value.agent_id, invulnerability: protection, invulnerable: protection };
  }
  const owner = value?.created === undefined ? undefined : (value.owner_unit_id ?? value.unit_id);
  return owner ? { ...value, owner_unit_id: owner, unit_id: owner } : value;
}

/** Gives both kinds of file in the shape of the v4 ones. Those of 2021 hold no states after the first. */
export function loadRecording({ file, rules, last_tick }) {
  const data = JSON.parse(gunzipSync(readFileSync(join(folder, file))).toString(), withAliases);
  if (rules === "v4") return data;
  const history = new Map(data.payload.history.map(({ tick, events }) => [tick, events]));
  const ticks = Array.from({ length: last_tick }, (_, index) => {
    const events = history.get(index + 1) ?? [];
    const actions = events
      .filter(({ type }) => type === "unit")
      .map(({ agent_id, data }) => ({ agent_id, action: data }));
    const spawn = events.find(({ type, data }) => type === "entity_spawned" && ["a", "bp"].includes(data.type))?.data;
    return { tick: index + 1, actions, spawn, drops: [], freezes: [], events };
  });
  return { initial_state: data.payload.initial_state, ticks };
}

/** Repeats the random events of one known tick. */
export function scriptedRandom(width, { spawn, drops, freezes }) {
  const frozen = [...freezes];
  const left = [...drops];
  return {
    free: { take() {}, takeEvery() {}, giveBack() {} },
    spawn: () => (spawn ? { cell: spawn.x + spawn.y * width, type: spawn.type } : undefined),
    drop: (cell) => (left[0] && left[0].x + left[0].y * width === cell ? left.shift().type : undefined),
    freeze(enemies) {
      const id = frozen.shift();
      return enemies.find((unit) => unit.id === id);
    },
  };
}
