import { createServer } from "node:net";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { GameRun, parseOptions } from "../../../src/game/game-run.ts";
import { listen } from "../../../src/host/listen.ts";
import { sky } from "../../../src/testing/index.ts";
import zappy from "../index.ts";
import { ask, hostZappy } from "../testing/hosted.ts";
import { greeting } from "./gui.ts";
import { Mirror } from "./mirror.ts";
import { watch } from "./watch.ts";

/** Watches a server that greets with `hello` and answers lines from a table. */
async function watchFake(hello: string, answers: Record<string, string> = {}) {
  const server = createServer((socket) => {
    socket.on("error", () => {}).write(hello);
    socket.on("data", (bytes) => {
      for (const line of String(bytes).split("\n")) if (line in answers) socket.write(answers[line]);
    });
  });
  const { port, close } = await listen(server, { port: 0 });
  onTestFinished(close);
  const frames = [];
  const { signal } = new AbortController();
  await watch({
    args: ["-p", String(port)],
    env: {},
    signal,
    print() {},
    warn() {},
    show: (frame) => frames.push(frame),
  });
  return frames.at(-1);
}

test("the GUI events alone rebuild the world", () => {
  const options = parseOptions(zappy, { width: 3, height: 3, clients: 3, tcp_seats: [0, 1], hosted: true });
  const command = fc.constantFrom("Forward", "Left", "Eject", "Fork", "Take 0", "Take 1", "Set 1", "Incantation");
  const order = fc.oneof(
    { weight: 1, arbitrary: fc.tuple(fc.constant("join"), fc.nat(1)) },
    { weight: 5, arbitrary: fc.tuple(fc.constant("do"), fc.nat(5), command) },
  );
  const outline = ({ floor, players, eggs, rituals }) => ({
    floor,
    players,
    eggs: eggs.flatMap(([, x, y, count]) => Array(count).fill(`${x} ${y}`)).sort(),
    rituals: rituals.map((ritual) => ritual.slice(0, 3)),
  });
  fc.assert(
    fc.property(fc.array(fc.tuple(order, fc.nat(60)), { maxLength: 60, size: "max" }), (script) => {
      const run = new GameRun(zappy, options, 2, 1);
      const world = run.step.state.private;
      const mirror = new Mirror();
      const hear = (lines: string[]) => lines.flatMap((line) => mirror.read(line));
      hear(greeting({ world, frequency: 100, setFrequency() {} }));
      for (const [given, pause] of script) {
        run.order(given);
        hear(world.events);
        for (let unit = 0; unit < pause; unit++) {
          run.play([null, null]);
          hear(world.events);
        }
        expect(outline(mirror.spectacle())).toEqual(outline(run.spectate()));
      }
    }),
    { seed: 3, numRuns: 30 },
  );
});

test("no line from a server breaks the picture", () => {
  const name = fc.constantFrom(..."msz bct tna pnw ppo plv pin pic pie enw ens ebo pdi pbc seg sgt ?".split(" "));
  const word = fc.constantFrom("0", "1", "#1", "2", "9", "-1", "#-1", "1e99", "NaN", "\x1b[2J", "red");
  const line = fc.tuple(name, fc.array(word, { maxLength: 9 })).map((parts) => parts.flat().join(" "));
  const context = { options: parseOptions(zappy, {}), players: 1, turn: 0 };
  fc.assert(
    fc.property(fc.array(line, { maxLength: 80, size: "max" }), (lines) => {
      const mirror = new Mirror();
      for (const text of ["msz 3 3", ...lines]) mirror.read(text);
      expect(JSON.stringify([zappy.draw(mirror.spectacle(), context), mirror.teams])).not.toMatch(
        /null|undefined|u001b/,
      );
    }),
    { seed: 4, numRuns: 200 },
  );
});

test("it follows a server that writes no # and tells nothing unasked", async () => {
  const frame = await watchFake("WELCOME\r\n", {
    msz: "msz 2 1\n",
    mct: "bct 1 0 2 0 0 0 0 0 1\n",
    tna: "tna a\npnw 5 1 0 2 8 a\n",
    "pin 5": "pin 5 1 0 33 0 0 0 0 0 0\nseg a\n",
  });
  expect(frame).toMatchObject({
    names: ["a"],
    view: { floor: ",f2t", players: [[5, 0, 1, 0, 2, 8, 33, 0]], winner: 0 },
  });
});

test("it says why it cannot watch", async () => {
  await expect(watchFake("HTTP/1.1 400\r\n")).rejects.toThrow('not a Zappy server: it began with "HTTP/1.1 400"');
  await expect(watchFake("WELCOME\n", { GRAPHIC: "msz 99999 99999\n" })).rejects.toThrow("at most 200×200");
  expect(await sky(["watch", "zappy"])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining("-p (the port)"),
  });
});

test("sky watch follows sky host to the victory", async () => {
  const host = await hostZappy("-c 6");
  const admin = await host.admin();
  for (let id = 0; id < 6; id++) await host.join("blue");
  const watcher = sky(["watch", "zappy", "-p", String(host.port), "-h", "localhost"]);
  await new Promise((resolve) => watcher.stdout.once("data", resolve));
  for (let id = 0; id < 6; id++) await ask(admin, `/set_level ${id} 8`);
  expect(await watcher).toMatchObject({ exitCode: 0, stdout: expect.stringMatching(/blue wins[\s\S]*6×L8/) });
});
