import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createConnection, createServer } from "node:net";
import { join } from "node:path";
import { execa } from "execa";
import { expect, it, onTestFinished } from "vitest";
import { temporaryFolder } from "../../../src/testing/index.ts";
import { optionsSchema } from "../options.ts";
import { stateOf } from "../testing/scenario.ts";
import { connect } from "../testing/sockets.ts";
import { MAX_BOT_CONNECTIONS, makePacket } from "./client.ts";
import { readRequest } from "./handshake.ts";
import { ModelEndpoint } from "./model-endpoint.ts";

const request = (sequence_id) => ({
  type: "evaluate_next_state",
  sequence_id,
  state: stateOf(["c.", ".d"]),
  actions: [],
});
const children = () => readFileSync("/proc/thread-self/children", "utf8").split(" ").filter(Boolean).map(Number);
const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
const PATIENCE = { timeout: 20_000 };

async function startEndpoint(afterHandOver = (_socket) => {}) {
  const before = children();
  const notices = [];
  const settings = { options: optionsSchema.parse({}), greeting: makePacket("game_state", "{}") };
  const endpoint = new ModelEndpoint(settings, (text) => notices.push(text));
  const [pid] = children().filter((child) => !before.includes(child));
  const server = createServer((socket) =>
    readRequest(socket, ({ bytes }) => {
      endpoint.handOver(socket, bytes);
      afterHandOver(socket);
    }),
  );
  onTestFinished(() => {
    endpoint.close();
    server.close();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  return { endpoint, notices, pid, port, url: `ws://127.0.0.1:${port}/` };
}

async function evaluate(client, id) {
  await client.send(request(id));
  return (await client.next("next_game_state")).sequence_id;
}

/** Another process, which asks on a signal and leaves the answer in a file. */
function startCaller(url, file) {
  const code = `
    const socket = new (require("ws"))(process.argv[1]);
    process.on("SIGUSR2", () => socket.send(process.argv[3]));
    socket.on("message", (answer) => {
      if (!String(answer).includes("next_game_state")) return console.log("greeted");
      require("fs").writeFileSync(process.argv[2], answer);
      process.exit();
    });`;
  const caller = execa(process.execPath, ["-e", code, url, file, JSON.stringify(request(7))], { reject: false });
  onTestFinished(() => void caller.kill());
  return caller;
}

it("answers while the thread that ticks is busy", async () => {
  const file = join(temporaryFolder(), "answer");
  const caller = startCaller((await startEndpoint()).url, file);
  await once(caller.stdout, "data");
  process.kill(caller.pid, "SIGUSR2");
  for (let waited = 0; !existsSync(file) && waited < PATIENCE.timeout; waited += 10) block(10);
  expect(existsSync(file)).toBe(true);
  await caller;
  expect(JSON.parse(readFileSync(file, "utf8")).payload.sequence_id).toBe(7);
});

it("closes its own copy of a connection before the client can send on it", async () => {
  const copies = [];
  const client = await connect((await startEndpoint((socket) => copies.push(socket))).url);
  expect(copies.map(({ destroyed }) => destroyed)).toEqual([true]);
  expect(await evaluate(client, 1)).toBe(1);
});

it("keeps connections apart, also around some that close on the way", async () => {
  let count = 0;
  const { url } = await startEndpoint((socket) => count++ % 2 === 0 && socket.destroy());
  const outcomes = await Promise.allSettled(
    Array.from({ length: 12 }, async (_, id) => expect(await evaluate(await connect(url), id)).toBe(id)),
  );
  const failures = outcomes.flatMap(({ reason }) => reason ?? []);
  expect(failures.length).toBeLessThanOrEqual(6);
  for (const { message } of failures) expect(message).toMatch(/hang up|ECONNRESET/);
});

it("bounds connections, and frees the place of one that has closed or is no WebSocket", async () => {
  const { url, port } = await startEndpoint();
  const plain = createConnection(port, "127.0.0.1");
  plain.write("GET / HTTP/1.1\r\n\r\n");
  expect(String((await once(plain, "data"))[0])).toContain("400 Bad Request");
  await once(plain, "close");
  const clients = await Promise.all(Array.from({ length: MAX_BOT_CONNECTIONS }, () => connect(url)));
  await expect(connect(url)).rejects.toThrow(/hang up|ECONNRESET/);
  clients[0].socket.terminate();
  await expect.poll(async () => evaluate(await connect(url), 3), PATIENCE).toBe(3);
});

it("says that its process has died, and starts another", async () => {
  const { url, pid, notices } = await startEndpoint();
  const client = await connect(url);
  process.kill(pid, "SIGKILL");
  await client.closed;
  await expect.poll(() => notices, PATIENCE).toEqual(["The forward model failed: it ended with SIGKILL."]);
  expect(await evaluate(await connect(url), 4)).toBe(4);
});

it.each(["before it has started", "while a client holds on"])("leaves no process when closed %s", async (when) => {
  const { endpoint, url, pid, notices } = await startEndpoint();
  const clients = when.startsWith("while") ? [await connect(url), await connect(url)] : [];
  clients[1]?.socket.pause();
  endpoint.close();
  if (clients[0]) expect(await clients[0].closed).toMatchObject({ code: 1000 });
  await expect.poll(children, PATIENCE).not.toContain(pid);
  expect(notices).toEqual([]);
});
