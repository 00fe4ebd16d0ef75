import { describe, expect, it } from "vitest";
import { bomb, bombAt, detonate, move, stateOf, step } from "../testing/scenario.ts";

const V4 = { rules: "v4" };
const types = ({ events }) => events.map(({ type }) => type);

describe("moves", () => {
  it.each([
    ["the edge and blocks stop them", ["cw", "dm"], [move("c", "up"), move("d", "right")], {}, ["cw", "dm"]],
    ["two units never swap", ["cd", ".."], [move("c", "right"), move("d", "left")], {}, ["cd", ".."]],
    ["a unit follows an earlier one", ["cd.", "..."], [move("d", "right"), move("c", "right")], {}, [".cd", "..."]],
    ["but not a later one", ["cd.", "..."], [move("c", "right"), move("d", "right")], {}, ["c.d", "..."]],
    ["2021: the first gets a cell", ["c.d", "..."], [move("d", "left"), move("c", "right")], {}, ["cd.", "..."]],
    ["v4: neither does", ["c.d", "..."], [move("d", "left"), move("c", "right")], V4, ["c.d", "..."]],
    ["v4: a step off the edge cancels", [".d.", "..c"], [move("c", "right"), move("d", "left")], V4, [".d.", "..c"]],
    ["the first action counts, even if it fails", ["c.", ".d"], [move("c", "up"), move("c", "down")], {}, ["c.", ".d"]],
  ])("%s", (_name, before, actions, options, after) => {
    expect(step(stateOf(before), actions, options).picture).toEqual(after);
  });

  it("are blocked by the dead, who do not act", () => {
    const state = stateOf(["cd.", "..f"], { units: { d: { hp: 0 } } });
    expect(step(state, [move("d", "right"), move("c", "right")]).events).toEqual([]);
  });

  it("count on tick 1 under the 2021 rules alone", () => {
    const state = stateOf(["c.", ".d"], { tick: 0 });
    expect(types(step(state, [move("c", "right")]))).toEqual(["unit"]);
    expect(types(step(state, [move("c", "right")], V4))).toEqual([]);
  });
});

describe("bombs", () => {
  it("stop at blocks, pass through units and wear ore down", () => {
    const next = step(stateOf(["..m..", "o..c.", "..w.d"], { entities: [bombAt(2, 1, "c", { blast_diameter: 5 })] }));
    expect(next.picture).toEqual(["..m..", "oxxcx", "....d"]);
    expect(next.entities.find(({ type }) => type === "o").hp).toBe(2);
    expect(next.unit_state.c).toMatchObject({ hp: 2, invulnerability: 16, invulnerable: 16 });
  });

  it("set off a chain of any length", () => {
    const rows = ["cd".padEnd(100, "."), ...Array(39).fill(".".repeat(100))];
    const entities = Array.from({ length: 3900 }, (_, index) =>
      bombAt(index % 100, Math.floor(index / 100), "c", { expires: index === 0 ? 11 : 50 }),
    );
    expect(new Set(step(stateOf(rows, { entities })).picture.slice(1).join(""))).toEqual(new Set("x"));
  });

  it("go off twice under v4 when due and caught in a chain", () => {
    const state = stateOf(["..o", "c.d"], { entities: [bombAt(0, 1, "c"), bombAt(1, 1, "c")] });
    const oreAfter = (options) => step(state, [], options).entities.find(({ type }) => type === "o").hp;
    expect([oreAfter({}), oreAfter(V4)]).toEqual([2, 1]);
  });

  it.each([
    ["too young", bombAt(0, 1, "c", { created: 6, expires: 46 }), [], "b"],
    ["armed", bombAt(0, 1, "c", { created: 5, expires: 45 }), ["unit"], "x"],
    ["another unit's", bombAt(0, 1, "e", { expires: 41 }), ["unit"], "b"],
  ])("detonating one that is %s", (_name, entity, reported, left) => {
    const next = step(stateOf(["....", ".cde"], { entities: [entity] }), [detonate("c", 0, 1)]);
    expect([types(next).slice(0, 1), next.picture[0][0]]).toEqual([reported, left]);
  });

  it("need ammunition, and under v4 a side has three at a time", () => {
    expect(step(stateOf(["c.", ".d"], { units: { c: { inventory: { bombs: 0 } } } }), [bomb("c")]).events).toEqual([]);
    const entities = [0, 1, 2].map((x) => bombAt(x, 1, "e", { expires: 40 }));
    const placed = step(stateOf(["...", "ced"], { entities }), [bomb("c"), bomb("d")], V4).events;
    expect(placed.filter(({ type }) => type === "unit")).toEqual([{ type: "unit", agent_id: "b", data: bomb("d") }]);
  });

  it("explode at once in fire, which stays", () => {
    const fire = { created: 0, x: 0, y: 0, type: "x" };
    const next = step(stateOf(["..d", "c.."], { entities: [fire] }), [bomb("c")]);
    expect(next.picture).toEqual(["x.d", "cx."]);
    expect(next.entities.at(-1)).toEqual({ ...fire, created: 11 });
  });
});

describe("pickups", () => {
  it("take effect a tick after the step", () => {
    const arrived = step(stateOf(["c+", "d*"]), [move("c", "right"), move("d", "right")]);
    expect(arrived.unit_state.c.inventory.bombs).toBe(3);
    const { c, d } = step(arrived.state).unit_state;
    expect([c.inventory.bombs, d.blast_diameter]).toEqual([4, 5]);
  });

  it("a freeze costs an enemy 16 ticks", () => {
    let { state } = step(step(stateOf(["c~", "d."]), [move("c", "right")], V4).state, [], V4);
    const frozenOn = state.tick;
    while (state.unit_state.d.coordinates[0] === 0) ({ state } = step(state, [move("d", "right")], V4));
    expect(state.tick - frozenOn).toBe(17);
  });

  it("fall on an empty cell, and drop from wood under v4", () => {
    expect(step(stateOf(["c.", "dm"]), [], {}, () => 0).picture).toEqual(["c+", "dm"]);
    const state = stateOf([".wc", "mmd"], { entities: [bombAt(0, 1, "c")] });
    expect(step(state, [], V4, () => 0).picture).toEqual(["x*c", "mmd"]);
  });
});

it("fire takes metal, hurts every sixth tick and ends the game", () => {
  let next = step(stateOf(["c.....", "d....m"], { tick: 299, units: { d: { hp: 9 } } }));
  const hits = [];
  for (; !next.is_complete; next = step(next.state)) {
    if (next.events.some(({ data }) => data.inventory && data.unit_id === "c")) hits.push(next.tick);
  }
  expect([hits, next.tick, next.picture[1][5]]).toEqual([[300, 306], 312, "F"]);
});
