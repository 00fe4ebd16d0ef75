import { createConnection } from "node:net";
import { expect, it } from "vitest";
import { bomb, move } from "../testing/scenario.ts";
import { startHost } from "../testing/sockets.ts";
import { MAX_PACKET_BYTES, MAX_UNSENT_BYTES } from "./client.ts";

it("ignores wrong packets, and drops a client whose message is too long", async () => {
  const { fill, join } = await startHost({ TRAINING_MODE_ENABLED: "1", ENTITY_SPAWN_PROBABILITY_PER_TICK: "0" });
  const { a, b, admin } = await fill();
  const spectator = await join("role=spectator");
  const wrong = [
    null,
    7,
    [bomb("c")],
    { type: "bomb" },
    { ...bomb("c"), more: 1 },
    move("c", "north"),
    bomb("__proto__"),
  ];
  for (const client of [a, spectator]) {
    for (const packet of [...wrong, { type: "request_tick" }, { type: "request_game_reset" }])
      await client.send(packet);
  }
  for (const client of [a, admin])
    for (const text of ["", "{", "[".repeat(9000), Buffer.of(255)]) client.socket.send(text);
  for (const packet of [...wrong, bomb("c"), { type: "request_game_reset", world_seed: -1 }]) await admin.send(packet);
  await a.send(bomb("e"));
  await admin.send({ type: "request_tick" });
  const { tick, events } = await a.next("tick");
  expect([tick, events.filter(({ type }) => type === "unit").map(({ data }) => data)]).toEqual([1, [bomb("e")]]);
  expect(a.packets.map(({ type }) => type)).toEqual(["game_state", "tick"]);

  b.socket.send("x".repeat(MAX_PACKET_BYTES + 1));
  expect(await b.closed).toMatchObject({ code: 1009 });
});

it("turns away what is no WebSocket", async () => {
  const { url, join } = await startHost();
  async function answerTo(bytes) {
    const socket = createConnection(new URL(url).port, "127.0.0.1");
    let answer = "";
    socket.on("data", (chunk) => {
      answer += chunk;
    });
    socket.on("error", () => {}).write(bytes);
    await new Promise((resolve) => socket.on("close", resolve));
    return answer.split("\r\n")[0];
  }
  expect(await answerTo("GET / HTTP/1.1\r\n\r\n".repeat(100))).toBe("HTTP/1.1 400 Bad Request");
  expect(await answerTo("\xff\0:\r\n\r\n")).toBe("HTTP/1.1 405 Method Not Allowed");
  expect(await answerTo("x".repeat(20_000))).toBe("");
  expect(await (await join("role=spectator")).next("game_state")).toMatchObject({ tick: 0 });
});

it("goes on ticking and hearing the other agent during a flood", async () => {
  const { a, b } = await (
    await startHost({ GAME_START_DELAY_MS: "0", TICK_RATE_HZ: "50", GAME_DURATION_TICKS: "99999" })
  ).fill();
  await b.next("tick");
  // A minute's worth, with an action at its end that must not have been reached.
  for (let count = 0; count < 120_000; count++) a.socket.send("{");
  a.send(bomb("c"));
  await b.send(bomb("d"));
  let actions = [];
  while (actions.length === 0) actions = (await b.next("tick")).events.filter(({ type }) => type === "unit");
  expect(actions.map(({ data }) => data)).toEqual([bomb("d")]);
});

it("cuts off a client that does not read", async () => {
  const { fill, join } = await startHost({ TRAINING_MODE_ENABLED: "1", MAP_WIDTH: "100", MAP_HEIGHT: "100" });
  const { admin, a, b } = await fill();
  const state = await admin.next("game_state");
  const request = JSON.stringify({ type: "evaluate_next_state", sequence_id: 1, state, actions: [] });
  const deaf = await join("role=admin");
  deaf.socket.pause();
  let sent = 0;
  for (let error = null; !error; sent += request.length) {
    expect(sent).toBeLessThan(MAX_UNSENT_BYTES + 64e6);
    error = await new Promise((resolve) => deaf.socket.send(request, resolve));
  }
  expect(sent).toBeGreaterThan(MAX_UNSENT_BYTES);
  await admin.send({ type: "request_tick" });
  for (const agent of [a, b]) expect(await agent.next("tick")).toMatchObject({ tick: 1 });
});
