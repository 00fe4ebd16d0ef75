import { createServer, type Socket } from "node:net";
import { setImmediate as nextPass } from "node:timers/promises";
import { listen } from "sky-arena/host";
import { onTestFinished } from "vitest";
import { GameRun } from "../../../src/game/game-run.ts";
import { connectClient, type TestClient } from "../../../src/host/testing/client.ts";
import miniRts from "../index.ts";
import { acceptClient } from "../net/client.ts";
import { parseConfig } from "../net/config.ts";
import { Lobby } from "../net/lobby.ts";
import { scriptedRandom } from "./scripted-random.ts";

/**
 * A lobby behind real sockets, with its clock and randomness controlled by the test. Each step returns the bytes that it made
 * each connection receive, by label.
 */
export async function openRoom(config: string) {
  const settings = parseConfig(config, "config");
  const { script, random } = scriptedRandom();
  const game = {
    ...miniRts,
    initialize: (options, context) => miniRts.initialize(options, { ...context, random }),
    turn: (state, moves, context) => miniRts.turn(state, moves, { ...context, random }),
    order: (state, order, context) => miniRts.order(state, order, { ...context, random }),
  };
  const lobby = new Lobby(settings, {
    log() {},
    openGame(names) {
      const run = new GameRun(game, { ...settings, hosted: true, ticks: 1e9 }, names.length, 1);
      return Object.assign(run, { names, folder: "", tick: () => run.play([]), rename() {}, close() {} });
    },
  });
  const accepted: Socket[] = [];
  const server = createServer((socket) => {
    accepted.push(socket);
    acceptClient(socket, settings, lobby);
  });
  const listener = await listen(server, { port: 0 });
  onTestFinished(() => listener.close());
  const ends = new Map<string, { client: TestClient; served: Socket }>();

  async function waitFor(done: () => boolean) {
    while (!done()) await nextPass();
  }
  async function received() {
    await nextPass();
    await nextPass();
    const out: Record<string, string> = {};
    for (const [label, { client, served }] of ends) {
      await waitFor(() => client.socket.bytesRead === served.bytesWritten);
      const text = client.take();
      if (text) out[label] = text;
    }
    return out;
  }
  async function connect(label: string) {
    const client = await connectClient(listener.port);
    // Before the clients hang up, which would let the queue in.
    onTestFinished(() => lobby.close());
    await waitFor(() => accepted.length > 0);
    ends.set(label, { client, served: accepted.pop() });
    return received();
  }
  async function send(label: string, data: string, cells: number[] = []) {
    const { client, served } = ends.get(label);
    script.cells = cells;
    client.send(data);
    await waitFor(() => served.bytesRead === client.socket.bytesWritten && !served.isPaused());
    return received();
  }
  return {
    connect,
    send,
    /** Connects, takes the label as its name, and asks to join. */
    async join(name: string, cells: number[] = []) {
      await connect(name);
      await send(name, `n${name}\n`);
      return send(name, "j", cells);
    },
    async close(label: string, cells: number[] = []) {
      const { client, served } = ends.get(label);
      script.cells = cells;
      ends.delete(label);
      client.socket.destroy();
      await waitFor(() => served.closed);
      return received();
    },
    tick(cells: number[] = []) {
      Object.assign(script, { cells, spawns: cells.length / 2 });
      lobby.tick();
      return received();
    },
  };
}
