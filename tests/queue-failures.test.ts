import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { createServer } from "node:tls";
import { execa } from "execa";
import { describe, expect, onTestFinished, test } from "vitest";
import { skyVersion } from "../src/base/package.ts";
import { loadMatchFile } from "../src/match/config/match-file.ts";
import { openRunner } from "../src/runner/open-runner.ts";
import { announce, queueName } from "../src/runner/queue/protocol.ts";
import { hasCommand, sky, temporaryFolder } from "../src/testing/index.ts";
import { expectRecordsToAgree, project, SAYER, sayer, until } from "../src/tournament/testing/project.ts";
import { freePort, startRedis } from "../src/tournament/testing/redis.ts";

const DUEL = [sayer("strong", 9), sayer("weak", 0)];
const PERMISSIONS = "~sky:* +@all -@dangerous +info";

const planOf = (keys: Record<string, unknown>, files?: Record<string, string>) =>
  loadMatchFile(join(project(keys, files).cwd, "t.yaml"));

async function runnerFor(queue: string, patience?: number) {
  const notices: string[] = [];
  const runner = await openRunner({ queue, patience, onNotice: (text) => notices.push(text) });
  onTestFinished(() => runner.close());
  return { runner, notices };
}

async function userOf(redis: Awaited<ReturnType<typeof startRedis>>, name: string, permissions: string) {
  await redis.client.call("ACL", "SETUSER", name, "on", ">hunter", ...permissions.split(" "));
  return redis.url.replace(/\/\/.*@/, `//${name}:hunter@`);
}

describe.skipIf(!hasCommand("redis-server"))("the queue", () => {
  test.each([
    ["evicts", ["--maxmemory-policy", "allkeys-lru"], PERMISSIONS, "maxmemory-policy is allkeys-lru.*noeviction"],
    ["denies INFO", [], "~* +@all -info", "must allow the INFO command"],
    ["denies scripts", [], "~* +@all -@scripting", "needs the permissions"],
    ["denies streams", [], "~* +@all -@stream", "needs the permissions"],
    ["denies Sky's keys", [], "~other:* +@all", "needs the permissions"],
    ["is full", ["--maxmemory", "1"], PERMISSIONS, "OOM"],
    ["is a cluster", ["--cluster-enabled", "yes", "--cluster-port"], PERMISSIONS, "part of a cluster"],
  ])("is refused by both sides, in one line, if Redis %s", async (_, settings, permissions, reason) => {
    const port = settings.includes("--cluster-port") ? [String(await freePort())] : [];
    const url = await userOf(await startRedis(...settings, ...port), "sky", permissions);
    const { start, folder } = project({ tournament: {} });
    const line = new RegExp(`^sky: Redis at redis://127.0.0.1:\\d+ cannot be used: .*${reason}.*$`);
    for (const command of [["run", "t.yaml"], ["worker"]]) {
      expect(await start(...command, "--queue", url)).toMatchObject({
        exitCode: 1,
        stderr: expect.stringMatching(line),
      });
    }
    expect(folder()).toBeUndefined();
  });

  test("works with the permissions that it asks for; a worker that loses one says so, and still stops", async () => {
    const redis = await startRedis();
    const worker = await redis.worker(["--jobs", "1"], {}, await userOf(redis, "worker", PERMISSIONS));
    const { runner, notices } = await runnerFor(await userOf(redis, "boss", PERMISSIONS), 8);
    const job = { plan: await planOf({ bots: DUEL }), folder: null };
    expect((await runner.play(job)).bots[0]?.rank).toBe(1);
    expect(notices).toEqual([]);
    await userOf(redis, "worker", "-@scripting");
    await worker.says("is refusing commands: NOPERM");
    await expect(runner.play(job)).rejects.toThrow(/No worker can take a match.*NOPERM/);
    worker.child.kill("SIGTERM");
    expect((await worker.child).exitCode).toBe(143);
  });

  test("sends again a match whose place in the queue is gone, and gives up on a Redis that begins to evict", async () => {
    const redis = await startRedis();
    const { runner, notices } = await runnerFor(redis.url);
    const job = { plan: await planOf({ bots: DUEL }), folder: null };
    const playing = runner.play(job);
    await until(() => redis.client.del(`sky:${queueName()}:wait`));
    await redis.worker();
    expect((await playing).bots[0]?.rank).toBe(1);
    expect(notices.join()).toContain("sent again");

    const impatient = await runnerFor(redis.url, 1);
    await redis.client.config("SET", "maxmemory-policy", "allkeys-random");
    const slow = await planOf({ bots: [sayer("a", 1, 200), sayer("b", 1)], timeouts: { init: 60, move: 300 } });
    await expect(impatient.runner.play({ plan: slow, folder: null })).rejects.toThrow("noeviction");
  });

  test("carries bots, options and results that are larger than Redis takes in one command", async () => {
    const redis = await startRedis("--client-query-buffer-limit", "1mb", "--proto-max-bulk-len", "1mb");
    await redis.worker(["--jobs", "1"], { SKY_CACHE: temporaryFolder() });
    const noise = randomBytes(1_500_000)
      .toString("base64")
      .replace(/.{200}/g, "$&\n");
    const bots = [{ name: "loud", path: "./loud", run: "sh play 9" }, DUEL[1]];
    const files = {
      "loud/bot.yaml": `args: [&a ${"a".repeat(100_000)}${", *a".repeat(6)}]`,
      "loud/noise": noise,
      "loud/play": `cat noise >&2\n${SAYER}`,
    };
    const plan = await planOf({ bots, limits: { log: "8MB" } }, files);
    const { runner } = await runnerFor(redis.url);
    const folder = join(temporaryFolder(), "match");
    const summary = await runner.play({ plan: { ...plan, options: { marks: noise, sides: 6 } }, folder, live: true });
    expect(summary).toMatchObject({ folder, bots: [{ rank: 1, reason: null }, { rank: 2 }] });
    expect(readFileSync(join(folder, "loud.log"), "utf8").length).toBeGreaterThan(1_500_000);
    expect(await redis.client.keys("sky:pieces:*")).toEqual([]);

    const used = Number(/used_memory:(\d+)/.exec(await redis.client.info("memory"))?.[1]);
    await redis.client.config("SET", "maxmemory", used + 1_000_000);
    const bare = await runner.play({ plan, folder });
    expect(bare).toMatchObject({ folder: null, bots: [{ rank: 1 }, { rank: 2 }] });
    expect(bare.warnings?.join()).toMatch(/could not be sent by its worker: .*OOM/);
  });

  test.skipIf(!hasCommand("openssl"))("sends the server's name over TLS", async () => {
    const redis = await startRedis();
    const cwd = temporaryFolder();
    const request =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=localhost";
    await execa("openssl", request.split(" "), { cwd });
    const names = new Set();
    const [key, cert] = ["key", "cert"].map((name) => readFileSync(join(cwd, name)));
    const front = createServer({ key, cert }, (socket) => {
      names.add(socket.servername);
      const back = connect(Number(new URL(redis.url).port), "127.0.0.1").on("error", () => socket.destroy());
      socket
        .on("error", () => back.destroy())
        .pipe(back)
        .pipe(socket);
    });
    await once(front.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void front.close());
    const url = redis.url.replace("redis:", "rediss:").replace(/@.*/, `@localhost:${front.address().port}`);
    const env = { NODE_EXTRA_CA_CERTS: join(cwd, "cert") };
    await redis.worker(["--jobs", "1"], env, url);
    const duel = project({ bots: DUEL, tournament: { games: 2 } });
    expect((await sky(["run", "t.yaml", "--queue", url], { cwd: duel.cwd, env })).exitCode).toBe(0);
    expect([...names]).toEqual(["localhost"]);
    expect((await sky(["worker", "--queue", url])).stderr).toContain("self-signed certificate");
  });

  test("leaves out the workers of the first release, which would ignore a bot's `read` and `env`", async () => {
    const redis = await startRedis();
    await announce(redis.client, "worker", { id: "old", sky: skyVersion(), name: "attic:1", jobs: 8 });
    await redis.client.persist("sky:worker:old");
    const { runner } = await runnerFor(redis.url, 1);
    const playing = runner.play({ plan: await planOf({ bots: DUEL }), folder: null });
    await until(async () => (await redis.client.keys("sky:*:wait")).length > 0);
    expect(await redis.client.exists("sky:matches-0.1.0:wait")).toBe(0);
    await expect(playing).rejects.toThrow("attic:1 has");
  });

  test("a worker hands a match back until it has the paths under `read`, and is then offered it again", async () => {
    const redis = await startRedis();
    const worker = await redis.worker(["--jobs", "1"]);
    const weights = join(temporaryFolder({ weights: "40" }), "weights");
    const plan = await planOf({ bots: [{ ...sayer("a", 9), read: [weights] }, DUEL[1]] });
    rmSync(weights);
    const { runner, notices } = await runnerFor(redis.url);
    const playing = runner.play({ plan, folder: null });
    await worker.says(`The bot a has ${weights} under \`read\`, which does not exist on this machine.`);
    writeFileSync(weights, "40");
    expect((await playing).bots[0]).toMatchObject({ rank: 1, reason: null });
    expect(notices.join()).toContain("could not play a match and returned it");
  });

  test("a bot's `env` and `read`, the hidden paths and the limit on turns all hold on a worker", async () => {
    const redis = await startRedis();
    await redis.worker(["--jobs", "1"]);
    const data = temporaryFolder({ weights: "40", secret: "1000" });
    const script = `set -- $(( $(cat "$DATA/weights") + $(cat "$DATA/secret" || echo 0) ))\n${SAYER}`;
    const bots = [{ path: "./reader.sh", env: { DATA: data }, read: [data] }, DUEL[1]];
    const plan = await planOf({ bots, options: { sides: 1 } }, { "reader.sh": script });
    const { runner } = await runnerFor(redis.url);
    const hiding = { ...plan, hidden: [...plan.hidden, join(data, "secret")] };
    expect((await runner.play({ plan, folder: null })).bots[0]?.score).toBe(1040);
    expect((await runner.play({ plan: hiding, folder: null })).bots[0]?.score).toBe(40);
    const long = await planOf({ game: "rock-paper-scissors", bots: ["random", "random"], limits: { turns: 2 } });
    await expect(runner.play({ plan: long, folder: null })).rejects.toThrow("limits.turns");
  });

  test("a match that a worker has given up on counts for nobody, and a resume plays it", async () => {
    const redis = await startRedis();
    await redis.worker();
    const bots = [sayer("a", "die-while-broken"), sayer("b", 9)];
    const { start, json, marks, folder } = project({ bots, tournament: { games: 2 } });
    writeFileSync(join(marks, "broken"), "");
    const broken = await start("run", "t.yaml", "--json", "--queue", redis.url);
    expect(JSON.parse(broken.stdout)).toMatchObject({ matches: 0, faults: [], failed: { count: 2, lost: 2 } });
    rmSync(join(marks, "broken"));
    expect(await json("resume", folder(), "--queue", redis.url)).toMatchObject({ matches: 2, failed: { count: 0 } });
    await expectRecordsToAgree(folder());
  });

  test("a killed worker leaves no folder", async () => {
    const redis = await startRedis();
    const { child, home } = await redis.worker();
    const slow = await planOf({ bots: [sayer("a", 1, 200), sayer("b", 1)], timeouts: { init: 60, move: 300 } });
    const { runner } = await runnerFor(redis.url);
    runner.play({ plan: slow, folder: join(temporaryFolder(), "match") }).catch(String);
    await until(() => readdirSync(home, { recursive: true }).some((path) => path.endsWith("replay.jsonl.gz")));
    child.kill("SIGKILL");
    await expect.poll(() => existsSync(home) && readdirSync(home), { timeout: 30_000 }).toEqual([]);
  });
});
