import { expect, it } from "vitest";
import { readSettings } from "./flags.ts";

const read = (env, rules = "2021") => readSettings(env, rules, () => 77);

it("has the original's defaults for each rule set", () => {
  expect(read({})).toMatchObject({
    options: { world_seed: 77, prng_seed: 77, max_ticks: null, game_start_delay_ms: 2000 },
    port: 3000,
    adminEnabled: true,
    training: false,
    graceMs: undefined,
    saveReplay: true,
    shutDownAtEnd: true,
  });
  expect(read({}, "V4")).toMatchObject({ options: { rules: "v4", maximum_concurrent_bombs: 3 }, shutDownAtEnd: false });
});

it("reads flags as people save them, and takes only 1 for on", () => {
  const env = { MAP_WIDTH: " 9\r", WOOD_BLOCK_FREQUENCY: "0,25", PRNG_SEED: "", WORLD_SEED: "9007199254740991" };
  const switches = { SYMMETRICAL_MAP_ENABLED: "0", TRAINING_MODE_ENABLED: "1\r", ADMIN_ROLE_ENABLED: "true" };
  expect(read({ ...env, ...switches, AGENT_ID_MAPPING: "x", UI_ENABLED: "1" })).toMatchObject({
    options: {
      map_width: 9,
      wood_block_frequency: 0.25,
      prng_seed: 77,
      world_seed: 2 ** 53 - 1,
      symmetrical_map_enabled: false,
    },
    training: true,
    adminEnabled: false,
  });
});

it.each(["x, y", '{"y":"b","x":"a"}'])("reads the secrets %s", (AGENT_SECRET_ID_MAP) => {
  expect(Object.fromEntries(read({ AGENT_SECRET_ID_MAP }).seats)).toEqual({ x: 0, y: 1 });
});

it.each([
  ["MAP_WIDTH", "wide"],
  ["MAP_HEIGHT", "1"],
  ["INITIAL_HP", "2.5"],
  ["WORLD_SEED", "-1"],
  ["TICK_RATE_HZ", "0"],
  ["AMMO_SPAWN_WEIGHTING", "0.5"],
  ["PORT", "70000"],
  ["TOTAL_AGENTS", "3"],
  ["TOURNAMENT_AGENT_CONNECTION_GRACE_PERIOD_MS", "soon"],
  ...["same,same", "one", "x,y,z", ",y", "{", '{"x":"a","y":"c"}'].map((text) => ["AGENT_SECRET_ID_MAP", text]),
])("names %s when it is %s", (name, text) => {
  expect(() => read({ [name]: text })).toThrow(
    expect.objectContaining({ name: "InputError", message: expect.stringContaining(name) }),
  );
});
