import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, onTestFinished, test } from "vitest";
import { packagePath } from "../../../src/base/package.ts";
import { connectClient } from "../../../src/host/testing/client.ts";
import { openReplay } from "../../../src/match/replay/replay-reader.ts";
import { sky, temporaryFolder } from "../../../src/testing/index.ts";
import { readFrames } from "../../../src/testing/match.ts";

async function printed(stream, pattern: RegExp) {
  let text = "";
  for await (const chunk of stream.iterator({ destroyOnReturn: false })) {
    text += chunk;
    if (pattern.test(text)) return pattern.exec(text);
  }
  throw new Error(`The output ended without ${pattern}: ${text}`);
}

async function host(config: string | Uint8Array, flags: string[] = []) {
  const folder = temporaryFolder({ config });
  const server = sky(["host", "mini-rts", "0", "config", "--seed", "1", ...flags], { cwd: folder });
  const port = Number((await printed(server.stdout, /listening on 127\.0\.0\.1:(\d+)\n/))[1]);
  server.stdout.resume();
  async function player(name: string) {
    const client = await connectClient(port);
    client.send(`n${name}\r\nj\r\n`);
    await client.until(/^r\d.*\n/m);
    return client;
  }
  async function stop() {
    server.kill("SIGINT");
    expect(await server).toMatchObject({ exitCode: 0, stderr: "" });
  }
  return { folder, server, port, player, stop };
}

test("the bundled bot wins a hosted game, which leaves a replay that verifies", async () => {
  const config = "millis 2\r\nboardX 9\r\nboardY 7\r\nunitsToWin 5\r\nresourceHp 20\r\n";
  const { folder, port, player, stop } = await host(Buffer.from(`\ufeff${config}`, "utf16le"));
  const idle = await player("miner");
  const bot = execa("python3", ["-B", packagePath("bots/mini-rts/miner/main.py"), "127.0.0.1", String(port)], {
    reject: false,
  });
  onTestFinished(() => void bot.kill("SIGKILL"));
  const winner = /^j(miner.)$/m.exec(await idle.until(/^jminer.\n/m))[1];
  await printed(bot.stdout, /won\n/);
  await stop();
  await idle.closed;
  expect(await bot).toMatchObject({ exitCode: 0, stderr: "" });

  const game = join(folder, "logs", readdirSync(join(folder, "logs")).sort()[0]);
  const { bots, complete } = JSON.parse(readFileSync(join(game, "summary.json"), "utf8"));
  expect([complete, bots[1]]).toMatchObject([true, { name: winner, rank: 1, score: 5 }]);
  expect(await sky(["replay", game, "--verify"])).toMatchObject({ exitCode: 0 });
});

test("a game is named after its first player from the start, and seats that nobody took leave no files", async () => {
  const { folder, player, stop } = await host("millis 5 maxPlayers 50");
  await player("ann");
  await (await player("bob")).until("t\n");
  const game = join(folder, "logs", readdirSync(join(folder, "logs"))[0]);
  await stop();
  const replay = await openReplay(game);
  expect(replay.header.bots.slice(0, 2)).toEqual(["ann", "seat 2"]);
  expect((await readFrames(game)).at(-1).names.slice(0, 3)).toEqual(["ann", "bob", "seat 3"]);
  expect(readdirSync(game).sort()).toEqual(["ann.log", "replay.jsonl.gz", "seat 2.log", "summary.json"]);
  expect(await sky(["logs", game])).toMatchObject({ exitCode: 0, stdout: expect.stringContaining("bob (you)") });
});

test("/dev/null is an empty configuration", async () => {
  const server = sky(["host", "mini-rts", "0", "/dev/null"]);
  const client = await connectClient(Number((await printed(server.stdout, /:(\d+)\n/))[1]));
  server.stdout.resume();
  expect(await client.line()).toMatch(/^c200 16 256 256 50 25 100 100 10 [a-zA-Z]{52}-_$/);
});

test("floods, junk, half-closed sockets and resets leave the others playing", async () => {
  const { port, player, stop } = await host("millis 5");
  const good = await player("good");
  (await player("flood")).send("m0 0 0\na9 9\n".repeat(500_000));
  (await player("fickle")).send("qj".repeat(100_000));
  (await connectClient(port)).send(Buffer.alloc(3_000_000, "\x00\xfem\xff", "latin1"));
  (await player("reset")).socket.resetAndDestroy();
  await good.until("lreset\n");

  const brief = await connectClient(port);
  brief.socket.end("nbrief\nj");
  await brief.closed;
  expect(brief.take()).toMatch(/^c5 16 .*\ny\np\d.*\nr\d.*\n/);
  await good.until("lbrief\n");
  good.send("a0 0\n");
  await good.until("a0 0 90\n");
  await good.until("t\n");
  await stop();
});

test("a logs folder that cannot be written ends the server with its cause", async () => {
  const { server, port } = await host("", ["--logs", "config/logs"]);
  (await connectClient(port)).send("nred\nj");
  expect(await server).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/^The logs folder .* written: .*$/),
  });
});

test("a wrong call, file or port is named, with status 1", async () => {
  const { port, folder, stop } = await host("");
  const cases = [
    [[], "Usage: sky host mini-rts PORT [CONFIG]"],
    [["70000"], 'The port must be a whole number from 0 to 65535, not "70000".'],
    [["0", "missing"], "missing does not exist."],
    [[String(port)], `Cannot listen on 127.0.0.1:${port}: the port is in use.`],
  ];
  for (const [args, message] of cases) {
    const result = await sky(["host", "mini-rts", ...args], { cwd: folder });
    expect(result).toMatchObject({ exitCode: 1, stderr: expect.stringContaining(message) });
  }
  await stop();
});
