import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, it } from "vitest";
import { DEBIAN_PYTHON, hasPythonModule, sky } from "../../../src/testing/index.ts";
import { createForwardModel } from "../forward-model.ts";
import { applyTick } from "../testing/mirror.ts";
import { loadRecording, recordings } from "../testing/recordings.ts";
import { bomb, move } from "../testing/scenario.ts";
import { asFlags, KIT_AGENT, reportIn, SHORT_GAME, startHost } from "../testing/sockets.ts";

const TRAINING = { TRAINING_MODE_ENABLED: "1" };
const TICK = { type: "request_tick" };

it.skipIf(!hasPythonModule("websockets"))(
  "serves a game to Python agents, leaves both replays, and exits",
  async () => {
    const { server, folder, url, join: enter } = await startHost(asFlags(SHORT_GAME));
    const spectator = await enter("role=spectator");
    const { connection, ...state } = await spectator.next("game_state");
    expect(connection).toEqual({ id: 1, role: "spectator", agent_id: null });
    const agents = ["agentA", "agentB"].map((secret) => {
      const env = { GAME_CONNECTION_STRING: `${url}?role=agent&agentId=${secret}&name=${secret}` };
      return execa(DEBIAN_PYTHON, [KIT_AGENT], { env });
    });
    const end = await spectator.next("endgame_state");
    const ticks = spectator.packets.filter(({ type }) => type === "tick").map(({ payload }) => payload);
    expect(end.initial_state).toEqual(state);
    expect(end.history).toEqual(ticks.filter(({ events }) => events.length > 0));
    for (const tick of ticks) applyTick(state, tick);
    for (const { stdout } of await Promise.all(agents)) {
      expect(reportIn(stdout)).toMatchObject({ state: { unit_state: state.unit_state }, winner: end.winning_agent_id });
    }

    const { payload } = JSON.parse(readFileSync(join(folder, "logs", "replay.json"), "utf8"));
    expect(payload).toEqual(end);
    expect((await sky(["replay", "--verify"], { cwd: folder })).exitCode).toBe(0);
    expect(await spectator.closed).toMatchObject({ code: 1000 });
    const { exitCode, stdout } = await server;
    const summary = JSON.parse(readFileSync(join(/Replay: (.*)/.exec(stdout)[1], "summary.json"), "utf8"));
    expect([exitCode, summary.turns, summary.bots.map(({ name }) => name)]).toEqual([
      0,
      ticks.length,
      ["agentA", "agentB"],
    ]);
  },
);

it.skipIf(recordings.length === 0)("sends a recorded game's packets when its actions come over the wire", async () => {
  const entry = recordings.find(({ file }) => file === "v4/01.json.gz");
  const { initial_state, ticks } = loadRecording(entry);
  const { fill, folder, join: enter } = await startHost({ ...TRAINING, ...entry.env }, ["--rules", "v4"]);
  const { admin, ...agents } = await fill();
  const first = await admin.next("game_state");
  expect(first).toMatchObject({ ...initial_state, game_id: expect.any(String) });
  for (const { tick, actions, events } of ticks) {
    for (const { agent_id, action } of actions) {
      // The order between two sockets matters.
      await agents[agent_id].send(action);
      await agents[agent_id].heard();
    }
    await admin.send(TICK);
    expect(await agents.a.next("tick")).toEqual({ tick, events });
  }
  await admin.send(TICK);
  expect(await agents.b.next("endgame_state")).toMatchObject({ winning_agent_id: entry.winning_agent_id });
  expect(await (await enter("role=spectator")).next("endgame_state")).toMatchObject({ initial_state: { tick: 0 } });
  expect(existsSync(join(folder, "replay.json"))).toBe(true);
});

it("ticks on request once both seats are filled, and resets", async () => {
  const { join: enter, folder, server } = await startHost(TRAINING);
  const [admin, a] = [await enter("role=admin"), await enter("agentId=agentA")];
  const start = await a.next("game_state");
  expect(start.connection).toEqual({ id: 2, role: "agent", agent_id: "a" });
  await admin.send(TICK);
  for (const action of [bomb("d"), bomb("c"), move("c", "up"), bomb("e"), bomb("g")]) await a.send(action);
  await Promise.all([a.heard(), admin.heard()]);
  while (!(await admin.next("info")).message.includes("1 of 2"));
  expect(a.packets).toHaveLength(1);

  const b = await enter("role=agent&agentId=agentB");
  for (const id of "dfh") await b.send(bomb(id));
  await admin.send(TICK);
  const { tick, events } = await b.next("tick");
  expect([tick, events.slice(0, 6).map(({ data }) => data)]).toEqual([1, [..."cegdfh"].map(bomb)]);

  a.socket.close();
  await a.closed;
  const again = await enter("agentId=agentA");
  expect(await again.next("game_state")).toMatchObject({ tick: 1, game_id: start.game_id });

  await admin.send({ type: "request_game_reset", world_seed: 14, prng_seed: null });
  expect((await again.next("game_state")).entities).not.toEqual(start.entities);
  await admin.send({ type: "request_game_reset" });
  await admin.send(TICK);
  const fresh = await again.next("game_state");
  expect(fresh).toMatchObject({ tick: 0, entities: start.entities, unit_state: start.unit_state });
  expect(fresh.game_id).not.toBe(start.game_id);
  expect(await again.next("tick")).toMatchObject({ tick: 1 });
  expect(readdirSync(join(folder, "logs"))).toHaveLength(2);
  server.kill("SIGINT");
  expect([(await again.closed).code, (await server).exitCode]).toEqual([1000, 130]);
});

it("ignores a tick that was asked for before the second agent came, however busy the first is", async () => {
  const { join: enter, server } = await startHost(TRAINING);
  const [admin, a] = [await enter("role=admin"), await enter("agentId=agentA")];
  // Stopped, the server finds all of this waiting at once.
  server.kill("SIGSTOP");
  for (let count = 0; count < 100; count++) await a.send(bomb("c"));
  await admin.send(TICK);
  const entering = enter("agentId=agentB");
  server.kill("SIGCONT");
  const b = await entering;
  await admin.send({ type: "request_game_reset" });
  await b.next("game_state");
  await b.next("game_state");
  expect(b.packets.map(({ type }) => type)).toEqual(["game_state", "game_state"]);
});

it("evaluates states the same with and without a running game", async () => {
  const {
    join: enter,
    fill,
    folder,
  } = await startHost({ ENTITY_SPAWN_PROBABILITY_PER_TICK: "0", GAME_START_DELAY_MS: "0" });
  const admin = await enter("role=admin");
  const state = await admin.next("game_state");
  const actions = [{ agent_id: "b", action: bomb("d") }];
  const expected = createForwardModel({ entity_spawn_probability_per_tick: 0 })(state, actions);
  async function expectAnswers() {
    await admin.send({ type: "evaluate_next_state", sequence_id: 1, state, actions });
    await admin.send({ type: "next_game_state", sequence_id: 2, state, actions });
    await admin.send({ type: "evaluate_next_state", sequence_id: 3, state: { ...state, tick: -1 }, actions });
    for (const sequence_id of [1, 2]) expect(await admin.next("next_game_state")).toEqual({ sequence_id, ...expected });
    while (!(await admin.next("info")).message.startsWith("Cannot evaluate request 3: tick must be"));
  }
  await expectAnswers();
  expect(readdirSync(folder)).toEqual([]);
  await (await fill()).a.next("tick");
  await expectAnswers();
  expect((await admin.next("tick")).events).toEqual([]);
});

it("refuses wrong roles and secrets with the reason, and ends when the grace period does", async () => {
  const env = {
    ADMIN_ROLE_ENABLED: "0",
    AGENT_SECRET_ID_MAP: "x,y",
    TOURNAMENT_AGENT_CONNECTION_GRACE_PERIOD_MS: "600000",
  };
  const { join: enter } = await startHost(env);
  await enter("agentId=y");
  for (const [query, reason] of [
    ["role=admin", "the admin role is turned off"],
    ["role=king", "the role must be agent, spectator or admin"],
    ["agentId=agentA", "unknown agentId"],
    ["agentId=y", "this seat is taken"],
  ]) {
    const client = await enter(query);
    expect([await client.closed, client.packets]).toEqual([{ code: 1008, reason }, []]);
  }
  const { server } = await startHost({ TOURNAMENT_AGENT_CONNECTION_GRACE_PERIOD_MS: "1" });
  expect(await server).toMatchObject({ exitCode: 0, stdout: expect.stringContaining("in time: a draw") });
});

it("names the cause of a wrong call", async () => {
  const tiny = await sky(["host", "bomberland"], { env: { PORT: "0", MAP_WIDTH: "2", MAP_HEIGHT: "2" } });
  expect(tiny).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("too little room") });
});
