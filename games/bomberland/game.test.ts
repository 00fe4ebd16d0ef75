import { describe, expect, it } from "vitest";
import { fuzzGame } from "../../src/game/authoring/fuzz-game.ts";
import { GameRun, parseOptions } from "../../src/game/game-run.ts";
import game from "./index.ts";
import { bomb, move } from "./testing/scenario.ts";

const begin = (options = {}, seed = 1) => new GameRun(game, parseOptions(game, options), 2, seed);
const actors = (run) => run.view(0).events.flatMap((event) => event.agent_id ?? []);

it.each(["2021", "v4"])("survives fuzzing under the %s rules", (rules) => {
  const options = { rules, map_width: 7, map_height: 6, game_duration_ticks: 20, fire_spawn_interval_ticks: 1 };
  expect(fuzzGame(game, { options, games: 7 }).moves).toBeGreaterThan(100);
});

describe("options", () => {
  it("take the rules as YAML reads them, and accept their own output", () => {
    const options = parseOptions(game, { rules: 2021, initial_hp: 5 });
    expect(options).toMatchObject({ rules: "2021", initial_hp: 5, bomb_duration_ticks: 40, max_ticks: 880 });
    expect(parseOptions(game, JSON.parse(JSON.stringify(options)))).toEqual(options);
    expect(parseOptions(game, { rules: "v4" })).toMatchObject({ bomb_duration_ticks: 30, initial_ammunition: 9999 });
  });

  it.each([
    [{ rules: "v3" }, "options.rules: the rules must be 2021 or v4"],
    [{ rules: "v4", ammo_spawn_weighting: 0.5 }, "must add up to 1, but are 0.5 + 0.5 + 0.5"],
    [{ map_width: 3, map_height: 3 }, "too little room"],
  ])("refuse %j", (options, message) => expect(() => begin(options)).toThrow(message));

  it("fix the map by world_seed, which bots are not told", () => {
    const [one, other] = [1, 2].map((seed) => begin({ world_seed: 1234, prng_seed: 4321 }, seed));
    expect(one.spectate()).toEqual(other.spectate());
    expect(one.view(0).game_id).not.toBe(other.view(0).game_id);
    expect(begin({}, 1).spectate()).not.toEqual(begin({}, 2).spectate());
    expect(JSON.stringify(one.viewOptions())).not.toContain("seed");
  });
});

it("lets the seats take turns at going first, also against a WebSocket agent", () => {
  const [lockstep, mixed] = [begin(), begin()];
  for (const [units, expected] of [
    ["cd", ["a", "b"]],
    ["ef", ["b", "a"]],
  ]) {
    lockstep.play([[bomb(units[0])], [bomb(units[1])]]);
    mixed.order({ agent_id: "a", action: bomb(units[0]) });
    mixed.play([null, [bomb(units[1])]]);
    expect([actors(lockstep), actors(mixed)]).toEqual([expected, expected]);
  }
});

it("tells a bot why an action was dropped, and plays the rest", () => {
  const run = begin();
  run.play([[bomb("d"), bomb("c"), move("c", "up")], []]);
  expect(actors(run)).toEqual(["a"]);
  expect(run.takeLogs()).toEqual([
    { seat: 0, text: 'Dropped an action of "d": it is not one of your units.' },
    { seat: 0, text: 'Dropped an action of "c": it already has an action for this tick.' },
  ]);
});

it("gives the game to the healthier side at the tick limit, and to the one that stays", () => {
  const run = begin({ max_ticks: 41 });
  run.play([[bomb("c")], []]);
  while (!run.complete) run.play([[], []]);
  expect([run.turn, run.step.scores, run.step.ranks]).toEqual([41, [8, 9], [2, 1]]);
  const left = begin();
  left.leave(1);
  expect(left.step).toMatchObject({ status: "complete", ranks: [1, 2] });
});

it("offers a person controls that work, where they are drawn", () => {
  const run = begin({ world_seed: 1234 });
  const control = (label) =>
    run.drawSeat(0).controls.find((one) => one.group === "Unit c" && one.label.startsWith(label));
  expect(control("bomb")).toMatchObject({ key: "q", area: { x: 3, y: 4 } });
  run.play([[control("bomb").move], []]);
  const away = run.drawSeat(0).controls[0];
  run.play([[away.move], []]);
  expect(run.spectate().units[0].slice(0, 2)).toEqual([away.area.x, away.area.y]);
  while (!control("detonate")) run.play([[], []]);
  run.play([[control("detonate").move], []]);
  expect([run.turn, run.spectate().bombs, run.spectate().blasts[0]]).toEqual([7, [], [3, 4, 17]]);
});
