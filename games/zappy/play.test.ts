import { fuzzGame, playMoves } from "sky-arena/game";
import { describe, expect, test } from "vitest";
import { GameRun, parseOptions } from "../../src/game/game-run.ts";
import zappy from "./index.ts";

const begin = (options = {}, players = 2) => new GameRun(zappy, parseOptions(zappy, options), players, 1);
const say = (player: number, ...commands: string[]) => commands.map((command) => ({ player, command }));

describe("in lockstep", () => {
  test("the teams hatch in turn, and each sees its own players alone", () => {
    const { views, next } = playMoves(zappy, [], { players: 2, options: { clients: 2, teams: ["rouge-é"] } });
    const newborn = (player) => ({ player, level: 1, queued: 0, lines: [], look: null, inventory: null });
    expect(next).toEqual([0, 1]);
    expect(views).toEqual([
      { time: 0, team: "rouge-é", width: 10, height: 10, players: [newborn(0), newborn(2)] },
      { time: 0, team: "team2", width: 10, height: 10, players: [newborn(1), newborn(3)] },
    ]);
  });

  test("a turn lasts until there is news, and an egg hatches by itself", () => {
    const { views } = playMoves(zappy, [[say(0, "Fork", "Look")]], { options: { clients: 1 } });
    expect(views[0]).toMatchObject({ time: 42, players: [{ lines: ["ok"], queued: 1 }, { player: 1 }] });
  });

  test("eggs wait while the team is at max_players", () => {
    const { views } = playMoves(zappy, [[say(0, "Connect_nbr")]], { options: { clients: 5, max_players: 2 } });
    expect(views[0].players.map(({ lines }) => lines)).toEqual([["0"], []]);
  });

  test("max_players is named once, to the team that meets it, and max_units at the end", () => {
    const run = begin({ clients: 2, max_players: 2, max_units: 60 });
    expect(run.takeLogs()).toEqual([]);
    run.play([say(0, "Fork"), []]);
    while (!run.complete) run.play([[], []]);
    expect(run.takeLogs()).toEqual([
      { seat: 0, text: expect.stringContaining("`options.max_players`") },
      { text: expect.stringContaining("`options.max_units`") },
    ]);
  });

  test("Help takes no time, and is one line with every command", () => {
    const { views } = playMoves(zappy, [[say(0, "Help")]], { options: { clients: 1 } });
    expect(views[0]).toMatchObject({ time: 1, players: [{ lines: [expect.stringMatching(/Forward.*Incantation/)] }] });
  });

  test("only a team with news or an idle player is asked", () => {
    const run = begin({ clients: 1, width: 1, height: 1 });
    run.play([say(0, "Fork"), say(1, "Inventory", "Broadcast 👋 é")]);
    expect(run.toMove).toEqual([1]);
    run.play([null, []]);
    expect([run.toMove, run.view(0).time]).toEqual([[0, 1], 8]);
    expect(run.view(0).players[0].lines).toEqual(["message 0, 👋 é"]);
  });

  test("the seats take turns at going first", () => {
    const initiator = (passes: number) => {
      const run = begin({ clients: 1, width: 1, height: 1 });
      for (let pass = 0; pass < passes; pass++) run.play([[], []]);
      run.play([say(0, "Incantation"), say(1, "Incantation")]);
      return run.step.state.private.rituals[0].initiator.team;
    };
    expect([0, 1, 2].map(initiator)).toEqual([0, 1, 0]);
  });

  test("a move for another's player, or with two lines in a command, is refused", () => {
    const run = begin({ clients: 2 });
    expect(run.judge(0, say(1, "Look")).why).toBe("Player 1 is not in your team, whose players are 0, 2.");
    expect(run.judge(0, say(0, "Broadcast a\ndead")).why).toContain("a single line");
    expect(run.judge(0, say(1e30, "Look")).accepted).toBe(false);
  });

  test("teams that pass starve, are told so, and draw", () => {
    const run = begin();
    while (!run.complete) run.play([[], []]);
    expect([run.turn, run.step.scores, run.view(1).time]).toEqual([180, [6, 6], 1260]);
    expect(run.view(1).players.map(({ lines }) => lines)).toEqual(Array(6).fill(["dead"]));
  });

  test("at max_units the best six levels that a team ever held decide", () => {
    const run = begin({ clients: 1, max_units: 400 });
    const { x, y } = run.step.state.private.players.get(1);
    run.order(["tile", x, y, [1], 1]);
    run.play([[], say(1, "Incantation")]);
    while (!run.complete) run.play([null, null]);
    expect([run.step.scores, run.step.state.private.time]).toEqual([[1, 2], 400]);
  });

  test("a seat that leaves loses its players and its eggs, and the rest play on", () => {
    const run = begin({ max_players: 2 });
    run.leave(0);
    expect([[...run.defeated], run.complete]).toEqual([[0], false]);
    expect([
      ...run.spectate().players.map((player) => player[1]),
      ...run.spectate().eggs.map(([team]) => team),
    ]).not.toContain(0);
  });

  test.each([
    [{ teams: ["a b"] }, "must be one word"],
    [{ teams: ["GRAPHIC"] }, "cannot be a team name"],
    [{ teams: ["team2"] }, "used twice"],
    [{ width: 0 }, "options.width"],
  ])("the options %j are refused", (options, message) => expect(() => begin(options)).toThrow(message));
});

test("in real time a sky seat keeps its view until it answers, and loses no line", () => {
  const run = begin({ clients: 1, tcp_seats: [1], width: 1, height: 1 });
  run.order(["join", 1]);
  run.order(["do", 1, "Broadcast hi"]);
  for (let tick = 0; tick < 20; tick++) run.play([null, null]);
  expect([run.toMove, run.view(0).time]).toEqual([[0], 0]);
  run.play([[], null]);
  expect(run.view(0)).toMatchObject({ time: 21, players: [{ lines: ["message 0, hi"] }] });
});

test("random play ends, repeats from its seed, and shows only JSON", () => {
  const options = { width: 3, height: 2, clients: 2, max_units: 1400 };
  expect(fuzzGame(zappy, { options, players: 2, games: 7 }).moves).toBeGreaterThan(1000);
});

describe("drawing", () => {
  test("shows stones, eggs, rituals and players with team, level and facing", () => {
    const run = begin({ clients: 1, tcp_seats: [0, 1], teams: ["red", "blue"] });
    for (const order of [
      ["join", 1],
      ["move", 0, 4, 5],
      ["tile", 4, 5, [1], 12],
      ["do", 0, "Incantation"],
    ])
      run.order(order);
    run.step.state.private.players.get(0).facing = 4;
    const { shapes, notes } = run.draw();
    const titles = shapes.map(({ title }) => title);
    expect(titles).toEqual(expect.arrayContaining(["12 linemate", "1 egg of red", "Ritual from level 1 to 2"]));
    expect(shapes.at(-1)).toMatchObject({ x: 4, y: 5, color: 1, label: "1", glyph: "1<" });
    expect(notes.slice(1, 3).map(({ text }) => text)).toEqual(["red: no players, 1 egg", "blue: 1×L1"]);
  });

  test("a seat sees its last Look, and each of its controls is a move", () => {
    const run = begin({ clients: 1, width: 1, height: 1 }, 1);
    run.play([say(0, "Look")]);
    const { shapes, controls } = run.drawSeat(0);
    expect(shapes.filter(({ title }) => title === "1 thystame")).toHaveLength(4);
    expect(controls.map(({ label }) => label)).toContain("Take thystame");
    expect(controls.filter(({ move }) => !run.judge(0, [move]).accepted)).toEqual([]);
  });

  test("a hosted world at rest has one view, which a replay then stores once", () => {
    const run = begin({ tcp_seats: [0, 1], hosted: true });
    const before = run.spectate();
    for (let tick = 0; tick < 50; tick++) run.play([null, null]);
    expect(run.spectate()).toEqual(before);
  });
});
