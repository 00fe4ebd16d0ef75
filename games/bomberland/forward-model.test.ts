import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { GameRun, parseOptions } from "../../src/game/game-run.ts";
import { createRandom } from "../../src/game/random.ts";
import { createForwardModel, evaluate } from "./forward-model.ts";
import game from "./index.ts";
import { InvalidRequest } from "./read-state.ts";
import { makeStatePacket } from "./rules/world.ts";
import { scriptedRandom } from "./testing/recordings.ts";
import { bomb, bombAt, detonate, move, stateOf, step } from "./testing/scenario.ts";

const overWire = (value) => JSON.parse(JSON.stringify(value));

/** Also actions that fail, come twice or are for the other side's units. */
function wildActions(state, random) {
  const bombs = state.entities.filter(({ type }) => type === "b");
  return Array.from({ length: 8 }, () => {
    const { unit_id, agent_id } = random.pick(Object.values(state.unit_state));
    const { x, y } = random.pick([{ x: -1, y: 3 }, ...bombs]);
    const moves = ["up", "down", "left", "right"].map((direction) => move(unit_id, direction));
    const action = random.pick([...moves, bomb(unit_id), detonate(unit_id, x, y)]);
    return { agent_id: random.next() < 0.9 ? agent_id : "a", action };
  });
}

/** Plays a whole game, and compares each tick with what `foresee` made of the state before it. */
function expectForeseen(chosen, seed, foresee, played = game) {
  const options = parseOptions(game, {
    map_width: 9,
    map_height: 8,
    initial_hp: 8,
    game_duration_ticks: 30,
    ...chosen,
  });
  const run = new GameRun(played, options, 2, seed);
  const { world } = run.step.state.public;
  const random = createRandom(seed);
  while (!run.complete) {
    const before = overWire(run.view(0));
    const actions = wildActions(before, random);
    for (const action of actions) run.order(action);
    run.play([null, null]);
    const { events } = run.step.state.public;
    const real = {
      next_state: makeStatePacket(world),
      is_complete: run.complete,
      tick_result: { tick: run.turn, events },
    };
    const foreseen = foresee(before, actions, options);
    if (!isDeepStrictEqual(foreseen, real)) expect(foreseen).toStrictEqual(real);
  }
}

describe("equals the real next tick", () => {
  const games = [fc.constantFrom("2021", "v4"), fc.nat()];

  it("where nothing is random", () => {
    const certain = { entity_spawn_probability_per_tick: 0, object_destruction_item_drop_probability: 0 };
    const property = fc.property(...games, (rules, seed) => {
      const model = createForwardModel({ rules, ...certain });
      expectForeseen({ rules, initial_ammunition: 30, ...certain }, seed, model);
    });
    fc.assert(property, { seed: 6, numRuns: 25 });
  });

  it("where its random events are those of the game", () => {
    const seen = { spawn: 0, drops: 0, freezes: 0 };
    const property = fc.property(...games, (rules, seed) => {
      let outcomes = {};
      const spied = {
        ...game,
        turn(state, moves, context) {
          const { chance: randomness } = state.private;
          outcomes = { spawn: undefined, drops: [], freezes: [] };
          const place = (cell, type) => ({ x: cell % 9, y: Math.floor(cell / 9), type });
          const noting = (kind, call, note) => (argument) => {
            const result = call(argument);
            if (result) seen[kind]++;
            if (result) note(result, argument);
            return result;
          };
          state.private.chance = {
            free: randomness.free,
            spawn: noting("spawn", randomness.spawn, ({ cell, type }) =>
              Object.assign(outcomes, { spawn: place(cell, type) }),
            ),
            drop: noting("drops", randomness.drop, (type, cell) => outcomes.drops.push(place(cell, type))),
            freeze: noting("freezes", randomness.freeze, ({ id }) => outcomes.freezes.push(id)),
          };
          const next = game.turn(state, moves, context);
          state.private.chance = randomness;
          return next;
        },
      };
      const foresee = (state, actions, options) => evaluate(state, actions, options, () => scriptedRandom(9, outcomes));
      expectForeseen({ rules, entity_spawn_probability_per_tick: 0.3 }, seed, foresee, spied);
    });
    fc.assert(property, { seed: 6, numRuns: 25 });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
  });
});

describe("a client's state", () => {
  const sample = () => step(stateOf(["c.o*", "F.wd"], { entities: [bombAt(1, 0, "d", { expires: 12 })] })).state;

  it("is left as it was, and every field is kept", () => {
    const state = sample();
    state.entities.find(({ type }) => type === "o").hp = 1;
    state.entities.find(({ type }) => type === "b").expires = 13;
    const copy = overWire(state);
    expect(step(state).state).toEqual({ ...copy, tick: 12 });
    step(state, [bomb("c"), move("d", "up")]);
    expect(state).toEqual(copy);
  });

  it.each([
    ["the published reference", ["agent_id", "invulnerable", "stunned"], ["unit_id", "agent_id"]],
    ["the 2021 engine", ["owner_id", "invulnerable", "stunned"], ["unit_id"]],
    ["the v4 engine", ["owner_id", "invulnerability"], ["owner_unit_id"]],
  ])("may be spelt as in %s", (_name, unitLacks, entityLacks) => {
    const state = { ...overWire(sample()), game_id: undefined, connection: { id: 1 } };
    for (const unit of Object.values(state.unit_state)) for (const key of unitLacks) delete unit[key];
    for (const entity of state.entities) for (const key of entityLacks) delete entity[key];
    expect(step(state)).toEqual(step(sample()));
  });

  it.each([
    ["2021", "invulnerability", "owner_unit_id"],
    ["v4", "invulnerable", "unit_id"],
  ])("may be edited in the spelling of %s alone", (rules, protection, owner) => {
    const state = overWire(step(stateOf(["c..", "..d"], { entities: [bombAt(1, 0, "d", { expires: 50 })] })).state);
    state.unit_state.c[protection] = 99;
    Object.assign(state.entities[0], { [owner]: "c", agent_id: "a" });
    const { unit_state, entities } = createForwardModel({ rules }, () => 0.5)(state, []).next_state;
    expect(unit_state.c).toMatchObject({ invulnerability: 99, invulnerable: 99 });
    expect(entities).toMatchObject([{ owner_unit_id: "c", unit_id: "c" }]);
  });

  it.each([
    { expires: null, unit_id: null },
    { expires: 0, unit_id: "" },
  ])("may give fire %j", (blanks) => {
    const state = stateOf(["c.", ".d"], { entities: [{ created: 2, x: 0, y: 0, type: "x", ...blanks }] });
    expect(step(state).entities).toEqual([{ created: 2, x: 0, y: 0, type: "x" }]);
  });

  it("may hold two entities in a cell, of which the later wins", () => {
    const state = stateOf(["cF", "wd"], { entities: [{ created: 9, x: 1, y: 1, type: "a", expires: 49, hp: 1 }] });
    expect(step(state).picture).toEqual(["c+", "wd"]);
  });

  it.each([
    [(state) => Object.assign(state.world, { width: 1e9 }), "world.width must be a whole number from 2 to 100"],
    [(state) => Object.assign(state.entities[1], { x: 4 }), "entities[1]: x must be a whole number from 0 to 3"],
    [
      (state) => Object.assign(state.unit_state.d, { coordinates: [0, 1] }),
      "unit_state.d: coordinates must be different from those",
    ],
    [(state) => Object.assign(state, { config: null }), "config must be an object"],
    [
      (state) => {
        state.world = { width: 100, height: 100 };
        state.entities = Array.from({ length: 101 }, (_, n) => bombAt(n % 100, n >> 6, "c", { blast_diameter: 999 }));
      },
      "the bombs may burn at most 20000 cells",
    ],
  ])("is refused with the cause: %#", (spoil, message) => {
    const state = sample();
    spoil(state);
    expect(() => createForwardModel()(state, [])).toThrow(message);
  });

  it.each([{ move: "north" }, { move: "toString" }, { unit_id: 3 }, { speed: 2 }, { type: "walk" }])(
    "ignores a move with %j, as the server does",
    (change) => {
      const moves = (action) =>
        createForwardModel({}, () => 0.5)(stateOf(["..", "cd"]), [{ agent_id: "a", action }]).tick_result.events;
      expect(moves(move("c", "up"))).toHaveLength(1);
      expect(moves({ ...move("c", "up"), ...change })).toEqual([]);
    },
  );

  it("is played or refused, whatever is put into it", () => {
    const model = createForwardModel({ rules: "v4" }, () => 0);
    const property = fc.property(fc.array(fc.nat(), { minLength: 5 }), fc.jsonValue({ maxDepth: 2 }), (path, junk) => {
      const request = overWire({ state: sample(), actions: [{ agent_id: "a", action: bomb("c") }] });
      let [parent, key] = [request, path[0] % 5 ? "state" : "actions"];
      for (const choice of path.slice(1, 2 + (path[4] % 4))) {
        const keys = typeof parent[key] === "object" ? Object.keys(parent[key]) : [];
        if (keys.length > 0) [parent, key] = [parent[key], keys[choice % keys.length]];
      }
      parent[key] = junk;
      let answer = null;
      try {
        answer = model(request.state, request.actions);
      } catch (error) {
        expect(error).toBeInstanceOf(InvalidRequest);
        return;
      }
      expect(model(overWire(answer.next_state), []).next_state.tick).toBe(answer.next_state.tick + 1);
    });
    fc.assert(property, { seed: 6, numRuns: 1000 });
  });
});
