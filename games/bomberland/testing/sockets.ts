import { once } from "node:events";
import { onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { sky, temporaryFolder } from "../../../src/testing/index.ts";

/** A client that keeps what it is sent. `next` gives the payload of the next packet of a type, and skips the others. */
export async function connect(url, options = {}) {
  const socket = new WebSocket(url, options);
  onTestFinished(() => socket.terminate());
  const packets = [];
  let read = 0;
  let wake = () => {};
  socket.on("message", (data, isBinary) => {
    packets.push(isBinary ? { type: "binary" } : JSON.parse(data));
    wake();
  });
  socket.on("error", () => {});
  const closed = new Promise((resolve) =>
    socket.on("close", (code, reason) => {
      resolve({ code, reason: String(reason) });
      wake();
    }),
  );
  await once(socket, "open");
  async function next(type) {
    for (;;) {
      while (read < packets.length) if (packets[read++].type === type) return packets[read - 1].payload;
      if (socket.readyState === WebSocket.CLOSED) throw new Error(`Closed while waiting for ${type}`);
      await new Promise((resolve) => {
        wake = resolve;
      });
    }
  }
  const send = (packet) => new Promise((resolve) => socket.send(JSON.stringify(packet), resolve));
  /** Settles once the server has read all that was sent. */
  const heard = () => new Promise((resolve) => socket.once("pong", resolve).ping());
  return { socket, packets, closed, next, send, heard };
}

/** Starts `sky host bomberland` on a free port, in a folder of its own. */
export async function startHost(env = {}, args = []) {
  const folder = temporaryFolder();
  const server = sky(["host", "bomberland", ...args], {
    cwd: folder,
    env: { PORT: "0", WORLD_SEED: "1234", PRNG_SEED: "1234", ...env },
  });
  const failed = server.then(({ stderr }) => [`The host has stopped: ${stderr}`]);
  const line = String((await Promise.race([once(server.stdout, "data"), failed]))[0]);
  const url = /ws:\S+/.exec(line)?.[0];
  if (!url) throw new Error(line);
  const join = (query, options) => connect(`${url}?${query}`, options);
  /** Seats both agents and an admin. */
  async function fill() {
    const a = await join("role=agent&agentId=agentA&name=one");
    const b = await join("role=agent&agentId=agentB&name=two");
    return { a, b, admin: await join("role=admin") };
  }
  return { server, folder, url, join, fill };
}

/** A game that the fire ends within a few seconds. */
export const SHORT_GAME = {
  map_width: 8,
  map_height: 6,
  initial_hp: 2,
  game_duration_ticks: 10,
  fire_spawn_interval_ticks: 1,
  bomb_duration_ticks: 8,
  tick_rate_hz: 25,
  game_start_delay_ms: 0,
  entity_spawn_probability_per_tick: 0,
};

export const asFlags = (options) =>
  Object.fromEntries(Object.entries(options).map(([name, value]) => [name.toUpperCase(), String(value)]));

export const KIT_AGENT = new URL("fixtures/kit_agent.py", import.meta.url).pathname;

/** What the kit agent printed at the end. */
export const reportIn = (text) => JSON.parse(/REPORT (.*)/.exec(text)[1]);
