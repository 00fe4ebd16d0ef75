import { once } from "node:events";
import type { ServerResponse } from "node:http";
import { connect } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { createServer, listen } from "../http/server.ts";
import { listenTo } from "../testing/events.ts";
import { eventually } from "../testing/index.ts";
import { Broadcast } from "./broadcast.ts";

async function serve(broadcast: Broadcast) {
  const app = await createServer({ site: { kind: "viewer", title: "Test" } });
  const responses: ServerResponse[] = [];
  app.get("/api/events", (request, reply) => {
    responses.push(reply.raw);
    broadcast.join(request, reply);
  });
  const { url, close } = await listen(app, { port: 0 });
  onTestFinished(close);
  return { url: `${url}/api/events`, responses };
}

async function joinWithoutReading(url: string, broadcast: Broadcast) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1").pause();
  onTestFinished(() => void socket.destroy());
  socket.write("GET /api/events HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n");
  await eventually(() => broadcast.spectators).toBe(1);
  return socket;
}

/** More than the kernel will hold for one connection. */
const FLOOD = { events: 200, filler: "x".repeat(100_000) };

function flood(broadcast: Broadcast) {
  for (let id = 1; id <= FLOOD.events; id++) {
    broadcast.append("rows", FLOOD.filler, id);
    broadcast.send("now", { id }, id === FLOOD.events);
  }
}

test("an event is serialised once, however many watch", async () => {
  const broadcast = new Broadcast();
  const { url } = await serve(broadcast);
  const early = await Promise.all([1, 2, 3].map(() => listenTo(url)));
  let serialised = 0;
  const data = { toJSON: () => ++serialised };
  broadcast.append("rows", data, 1);
  broadcast.send("now", data, true);
  for (const spectator of [...early, await listenTo(url)]) {
    await spectator.ended;
    expect(spectator.events.map((event) => event.data)).toEqual([1, 2]);
  }
});

test("a spectator who does not read has little queued, delays nobody, and loses no history", async () => {
  const broadcast = new Broadcast();
  const { url, responses } = await serve(broadcast);
  const sleeper = await joinWithoutReading(url, broadcast);
  const reader = await listenTo(url);
  flood(broadcast);
  await reader.ended;
  expect(reader.now()).toEqual({ id: FLOOD.events });
  expect(responses[0].writableEnded).toBe(false);
  expect(responses[0].writableLength).toBeLessThan(2 * FLOOD.filler.length);

  const chunks: Buffer[] = [];
  await once(sleeper.on("data", (chunk) => chunks.push(chunk)).resume(), "end");
  const text = Buffer.concat(chunks).toString();
  expect(text.match(/^event: rows$/gm)).toHaveLength(FLOOD.events);
  expect(text.match(/^event: now$/gm)?.length).toBeLessThan(FLOOD.events);
});

test("a spectator who never reads again is let go", async () => {
  const broadcast = new Broadcast(20);
  await joinWithoutReading((await serve(broadcast)).url, broadcast);
  flood(broadcast);
  await eventually(() => broadcast.spectators).toBe(0);
});

test.each([
  ["2", [4, 6]],
  ["3", [4, 6]],
  ["6", []],
  ["nonsense", [2, 4, 6]],
])("after Last-Event-ID %s come %j", async (id, expected) => {
  const broadcast = new Broadcast();
  for (const id of [2, 4, 6]) broadcast.append("rows", id, id);
  broadcast.send("now", "last", true);
  const spectator = await listenTo((await serve(broadcast)).url, { "last-event-id": id });
  await spectator.ended;
  expect(spectator.events.map(({ data }) => data)).toEqual([...expected, "last"]);
});
