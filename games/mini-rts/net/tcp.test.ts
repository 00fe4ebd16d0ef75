import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { GameRun, parseOptions } from "../../../src/game/game-run.ts";
import { listen } from "../../../src/host/listen.ts";
import { connectClient } from "../../../src/host/testing/client.ts";
import miniRts from "../index.ts";
import { tcp } from "./tcp.ts";

test("a failing exit is a crash even if it is seen only after the hang-up has cost the seat", async () => {
  const run = new GameRun(miniRts, parseOptions(miniRts, {}), 2, 1);
  const server = tcp.serve(Object.assign(run, { names: ["a", "b"], seats: [0], ready() {}, log() {} }));
  const { port, close } = await listen(
    createServer((socket) => server.accept(socket, 0, "game")),
    { port: 0 },
  );
  onTestFinished(close);
  (await connectClient(port)).socket.end("na\nj");
  await expect.poll(() => run.defeated.has(0), { timeout: 60_000 }).toBe(true);
  expect([server.expectsExit(0, true), server.expectsExit(0, false)]).toEqual([true, false]);
});
