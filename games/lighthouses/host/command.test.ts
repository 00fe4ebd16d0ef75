import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { Client, credentials, Server, ServerCredentials, status } from "@grpc/grpc-js";
import { execa } from "execa";
import { listen } from "sky-arena/host";
import { expect, onTestFinished, test } from "vitest";
import { packagePath } from "../../../src/base/package.ts";
import { DEBIAN_PYTHON, sky, temporaryFolder } from "../../../src/testing/index.ts";
import { SERVICE } from "../grpc/service.ts";
import { hasGrpc } from "../testing/grpc-bot.ts";
import { mapOf } from "../testing/table.ts";

const PATIENT = { LISTEN_ADDRESS: "0", JOIN_TIMEOUT: "100s", TURN_REQUEST_TIMEOUT: "30s", TIME_BETWEEN_ROUNDS: "0s" };

async function startHost(args: string[], env = {}, files = {}) {
  const cwd = temporaryFolder(files);
  const child = sky(["host", "lighthouses", ...args], { cwd, env: { ...PATIENT, ...env } });
  let output = "";
  child.stdout.on("data", (text) => {
    output += text;
  });
  async function until(pattern: RegExp) {
    while (!pattern.test(output)) await once(child.stdout, "data");
    return pattern.exec(output);
  }
  const [, endpoint] = await until(/Listening on (\S+)\. /);
  const client = new Client(endpoint, credentials.createInsecure(), { "grpc.enable_http_proxy": 0 });
  onTestFinished(() => client.close());
  const sendJoin = (bytes: Buffer) =>
    new Promise((resolve) => {
      client.makeUnaryRequest(
        SERVICE.Join.path,
        () => bytes,
        SERVICE.Join.responseDeserialize,
        null,
        (error, reply) => resolve(error ? status[error.code] : reply.PlayerID),
      );
    });
  return {
    cwd,
    endpoint,
    until,
    sendJoin,
    join: (name: string, serverAddress: string) => sendJoin(SERVICE.Join.requestSerialize({ name, serverAddress })),
    interrupt: () => child.kill("SIGINT"),
    ended: () => child,
    result: () => JSON.parse(readFileSync(join(cwd, "output", readdirSync(join(cwd, "output"))[0]), "utf8")),
  };
}

const agree = (_call, reply) => reply(null, {});

/** Returns its address. */
async function serveBot(Turn = agree, InitialState = agree) {
  const server = new Server();
  server.addService({ InitialState: SERVICE.InitialState, Turn: SERVICE.Turn }, { InitialState, Turn });
  onTestFinished(() => server.forceShutdown());
  const port = await new Promise((resolve) =>
    server.bindAsync("127.0.0.1:0", ServerCredentials.createInsecure(), (_, bound) => resolve(bound)),
  );
  return `127.0.0.1:${port}`;
}

test.skipIf(!hasGrpc)("hosts the Python bot from game.cfg, and leaves a result file and a replay", async () => {
  const files = { "game.cfg": "bots=('one')\r\nmap=bay.txt\r\nturns=40\r\n", "maps/bay.txt": mapOf("!A  !", "!B  !") };
  const host = await startHost(["--players", "2"], {}, files);
  expect(await host.join("idle", await serveBot())).toBe(1);
  const spare = await listen(createServer(), { port: 0 });
  await spare.close();
  const flags = ["--bn=python", `--la=${spare.endpoint}`, `--gs=${host.endpoint}`];
  const bot = execa(DEBIAN_PYTHON, ["-B", packagePath("bots/lighthouses/grpc/main.py"), ...flags], { reject: false });
  onTestFinished(() => void bot.kill("SIGKILL"));

  const { exitCode, stdout } = await host.ended();
  expect(exitCode).toBe(0);
  expect(readdirSync(join(host.cwd, "output"))[0]).toMatch(/^game-\d{4}(_\d\d){5}\.json$/);
  const { rounds, finalStatus } = host.result();
  expect(rounds.map(({ turns }) => turns.length)).toEqual(Array(40).fill(2));
  expect(finalStatus.players[1].score).toBeGreaterThan(0);
  expect(stdout).toContain(`Final scores: idle 0, python ${finalStatus.players[1].score}`);
  expect((await sky(["replay", "--verify"], { cwd: host.cwd })).exitCode).toBe(0);
});

test("a bad Join gets an error and no seat, and a failed or late turn is left out of the result", async () => {
  const host = await startHost(["--players=2", "--turns=4"], { TURN_REQUEST_TIMEOUT: "1.5s" });
  const [, port] = host.endpoint.split(":");
  const babbler = connect(Number(port), "127.0.0.1").on("error", () => {});
  await new Promise((closed) => babbler.resume().on("close", closed).write("this is not HTTP/2\r\n".repeat(100)));
  expect(await host.sendJoin(Buffer.from([0x0a, 0xff]))).toBe("INTERNAL");
  expect(await host.join("x".repeat(5000), await serveBot())).toBe("RESOURCE_EXHAUSTED");
  expect(await host.join("pipe", `unix:${host.cwd}/socket`)).toBe("INVALID_ARGUMENT");

  let calls = 0;
  const flaky = await serveBot((_call, reply) => {
    if (++calls === 2) reply({ code: status.INTERNAL });
    else if (calls !== 3) reply(null, { Action: 7 });
  });
  const name = "../\u001b[2Jflaky";
  expect([await host.join(name, flaky), await host.join(name, flaky)]).toEqual([1, 1]);
  expect(await host.join(name, (await serveBot()).replace("127.0.0.1", ""))).toBe(2);
  const { exitCode, stdout } = await host.ended();
  expect(exitCode).toBe(0);
  expect(stdout).not.toContain("\u001b");
  expect(host.result().rounds.map(({ turns }) => turns.map(({ player }) => player.id))).toEqual([
    [1, 2],
    [2],
    [2],
    [1, 2],
  ]);
});

test("a bot that never answers is cut off, so that its calls do not pile up", async () => {
  const host = await startHost(["--players=1", "--turns=1200"], { TURN_REQUEST_TIMEOUT: "1ms", VERBOSITY: "false" });
  await host.join("mute", await serveBot(() => {}));
  const { exitCode, stdout } = await host.ended();
  const summary = JSON.parse(readFileSync(join(/Replay and logs: (.*)/.exec(stdout)[1], "summary.json"), "utf8"));
  expect(exitCode).toBe(0);
  expect(summary.bots[0]).toMatchObject({ reason: "protocol-error", no_moves: 1000 });
});

test("a bot whose InitialState fails is dropped with a warning, even if it is the only one", async () => {
  const host = await startHost(["--players=1"]);
  const address = await serveBot(agree, (_call, reply) => reply({ code: status.INTERNAL }));
  await host.join("broken", address);
  const { exitCode, stdout, stderr } = await host.ended();
  expect(stderr).toContain(`broken was dropped: its InitialState call to ${address} failed`);
  expect([exitCode, stdout]).toEqual([0, expect.stringContaining("Final scores: broken 0")]);
  expect(host.result().finalStatus.players).toHaveLength(1);
});

test("a bot that finds every start taken is refused", async () => {
  const host = await startHost(["--map", "one.txt"], {}, { "one.txt": mapOf("A!") });
  const address = await serveBot();
  expect([await host.join("first", address), await host.join("second", address)]).toEqual([1, "RESOURCE_EXHAUSTED"]);
  host.interrupt();
  expect((await host.ended()).exitCode).toBe(130);
});

test("Ctrl-C between rounds leaves a whole result file", async () => {
  const host = await startHost(["--players=1"], { TIME_BETWEEN_ROUNDS: "1h" });
  await host.join("idle", await serveBot());
  await host.until(/Round 1: idle 0/);
  host.interrupt();
  expect((await host.ended()).exitCode).toBe(130);
  expect(host.result().rounds).toHaveLength(1);
});

test("it fails if nobody joins, and refuses a wrong map before it listens", async () => {
  const empty = await (await startHost([], { JOIN_TIMEOUT: "50ms" })).ended();
  expect(empty).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("No bot joined") });
  const cwd = temporaryFolder({ "bad.txt": "###\n#A\n###\n" });
  const wrong = await sky(["host", "lighthouses"], { cwd, env: { ...PATIENT, BOARD_PATH: "bad.txt" } });
  expect(wrong).toMatchObject({ exitCode: 2, stdout: "", stderr: expect.stringContaining("bad.txt, line 2") });
});
