import { createServer } from "node:net";
import { setImmediate as nextPass } from "node:timers/promises";
import { listen } from "sky-arena/host";
import { expect, onTestFinished, test } from "vitest";
import { connectClient } from "../../../src/host/testing/client.ts";
import { acceptClient, type Client } from "./client.ts";
import { parseConfig } from "./config.ts";

async function connect(request: (client: Client) => void = () => {}) {
  const [clients, reasons] = [[] as Client[], [] as string[]];
  const handler = { request, gone: (_client, reason) => reasons.push(reason) };
  const server = createServer((socket) => clients.push(acceptClient(socket, parseConfig("", ""), handler)));
  const listener = await listen(server, { port: 0 });
  onTestFinished(() => listener.close());
  const peer = await connectClient(listener.port);
  await peer.line();
  return { peer, client: clients[0], reasons };
}

test("a client that never reads is dropped", async () => {
  const { peer, client, reasons } = await connect();
  peer.socket.pause();
  for (let megabytes = 0; megabytes < 200 && reasons.length === 0; megabytes++) {
    client.send("t\n".repeat(500_000));
    await nextPass();
  }
  expect(reasons).toEqual(["not-reading"]);
});

test("joins in one packet are each paid for before the next is read", async () => {
  let joins = 0;
  const { peer } = await connect((client) => {
    joins++;
    client.admit(`${"r".repeat(5_000_000)}\n`);
  });
  peer.send("j".repeat(200));
  await peer.until(1);
  expect(joins).toBe(1);
});
