import { copyFileSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { describe, expect, onTestFinished, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { loadMatchFile } from "../src/match/config/match-file.ts";
import { openRunner } from "../src/runner/open-runner.ts";
import { announce } from "../src/runner/queue/protocol.ts";
import { tool } from "../src/sandbox/testing/index.ts";
import { hasCommand, sky, temporaryFolder } from "../src/testing/index.ts";
import { readFrames } from "../src/testing/match.ts";
import { expectRecordsToAgree, project, resultsOf, SAYER, sayer, until } from "../src/tournament/testing/project.ts";
import { freePort, listenTo, PASSWORD, startRedis } from "../src/tournament/testing/redis.ts";

const DUEL = [sayer("strong", 9), sayer("weak", 0)];

async function runnerFor(queue: string, patience?: number) {
  const runner = await openRunner({ queue, patience });
  onTestFinished(() => runner.close());
  return runner;
}

const planOf = (keys: Record<string, unknown>, files?: Record<string, string>) =>
  loadMatchFile(join(project(keys, files).cwd, "t.yaml"));

describe.skipIf(!hasCommand("redis-server"))("the queue", () => {
  test("gives a local run's results, sends each bot once, and leaves no work and no password behind", async () => {
    const redis = await startRedis();
    const bots = [...DUEL, { name: "folder", path: "./nested", run: "sh bin/play 4" }];
    const { json, start } = project({ bots, tournament: { games: 6 } }, { "nested/bin/play": SAYER });
    const worker = await redis.worker(["--jobs", "2"], { SKY_CACHE: temporaryFolder() });
    const watcher = await redis.client.monitor();
    onTestFinished(() => watcher.disconnect());
    const requests: string[] = [];
    watcher.on(
      "monitor",
      (_, [command, key, field]) =>
        /^hset$/i.test(command) && key.includes("parcel") && field === "0" && requests.push(key),
    );

    const { stdout, stderr } = await start("run", "t.yaml", "--json", "--queue", redis.url);
    const summary = JSON.parse(stdout);
    expect(await resultsOf(summary)).toEqual(await resultsOf(await json("run", "t.yaml")));
    await expectRecordsToAgree(summary.folder);
    expect((await start("replay", join(summary.folder, "matches/000001"), "--verify")).exitCode).toBe(0);
    expect(requests.length).toBe(3);

    const isWork = (key: string) => !/^sky:worker|:(meta|id|events|marker|stalled.*)$/.test(key);
    await expect.poll(async () => (await redis.client.keys("*")).filter(isWork), { timeout: 30_000 }).toEqual([]);
    const files = readdirSync(summary.folder, { recursive: true }).map((name) => join(summary.folder, name));
    const written = files.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path, "latin1"));
    const commandLine = readFileSync(`/proc/${worker.child.pid}/cmdline`, "latin1");
    expect([stdout, stderr, worker.text(), commandLine, ...written].join()).not.toContain(PASSWORD.slice(0, 6));
  });

  test("counts each match once through a killed worker, a restarted Redis and a killed coordinator", async () => {
    const redis = await startRedis();
    const keys = { bots: [0, 1, 2].map((move) => sayer(`plus ${move}`, move, 0.05)), tournament: { games: 16 } };
    const { json, start, reach, folder } = project(keys);
    const run = start("run", "t.yaml", "--queue", redis.url);
    await listenTo(run).says("No worker is connected to redis://127.0.0.1");
    const doomed = await redis.worker();
    await reach(4);
    doomed.child.kill("SIGKILL");
    const leaver = await redis.worker(["--jobs", "1"]);
    await reach(12);
    await redis.kill();
    await redis.start();
    await reach(30);
    run.kill("SIGKILL");
    await run;
    const resumed = json("resume", folder(), "--queue", redis.url);
    await reach(36);
    leaver.child.kill("SIGINT");
    await redis.worker();
    const summary = await resumed;
    expect(await resultsOf(summary)).toEqual(await resultsOf(await project(keys).json("run", "t.yaml", "--jobs", "4")));
    await expectRecordsToAgree(summary.folder);
    expect((await leaver.child).exitCode).toBe(130);
  });

  test("a test's verdict cancels what is left, and a cancelled match frees its worker", async () => {
    const redis = await startRedis();
    await redis.worker(["--jobs", "1"]);
    const runner = await runnerFor(redis.url);
    const stop = new AbortController();
    const endless = await planOf({ bots: [sayer("a", 1, 200), sayer("b", 1)], timeouts: { init: 60, move: 300 } });
    const folder = join(temporaryFolder(), "match");
    const playing = runner.play({ plan: endless, folder, live: true }, stop.signal);
    // The replay arrives while the match is still being played.
    await until(() => readFrames(folder).catch(() => false));
    stop.abort(new Error("enough"));
    await expect(playing).rejects.toThrow("enough");

    const { json } = project({ bots: DUEL, tournament: { sprt: { elo1: 100 } } });
    const summary = await json("run", "t.yaml", "--queue", redis.url);
    expect(summary.sprt?.verdict).toBe("H1");
    await expectRecordsToAgree(summary.folder);
    expect(await redis.client.keys("*:wait")).toEqual([]);
  });

  test("a worker that lacks a bot's runtime hands the match back, and the bot is not blamed", async () => {
    const redis = await startRedis();
    const tools = temporaryFolder();
    copyFileSync("/bin/sh", join(tools, "rare-shell"));
    const env = { PATH: `${tools}:${process.env.PATH}` };
    const bots = [{ path: "./rare", run: "rare-shell play 50" }, DUEL[0]];
    const { cwd } = project({ bots, tournament: { games: 2 } }, { "rare/play": SAYER });
    const lacking = await redis.worker(["--jobs", "1"]);
    const run = sky(["run", "t.yaml", "--json", "--queue", redis.url], { cwd, env });
    await listenTo(run).says("could not play a match and returned it");
    await lacking.says("rare-shell");
    await redis.worker(["--jobs", "1"], env);
    const { standings, failed } = JSON.parse((await run).stdout);
    expect({ failed: failed.count, first: standings[0] }).toMatchObject({
      failed: 0,
      first: { name: "rare", wins: 2 },
    });
  });

  test("a worker plays without the sandbox only if it was told that it may", async () => {
    const redis = await startRedis();
    await redis.worker();
    const plan = await planOf({ bots: DUEL, sandbox: false });
    const impatient = await runnerFor(redis.url, 2);
    await expect(impatient.play({ plan, folder: null })).rejects.toThrow(/No worker can play .* --no-sandbox/);
    await redis.worker(["--no-sandbox"]);
    expect(await (await runnerFor(redis.url)).play({ plan, folder: null })).toMatchObject({ sandbox: [] });
  });

  test("a worker without a sandbox refuses to start, and says why", async () => {
    const { url } = await startRedis();
    const worker = [process.execPath, packagePath("bin/sky.js"), "worker", "--queue", url];
    const { exitCode, stderr } = await execa(tool("deny"), ["namespaces,landlock", ...worker], { reject: false });
    expect({ exitCode, stderr }).toEqual({ exitCode: 1, stderr: expect.stringContaining("no sandbox here") });
  });

  test("each side says so when the other has another version", async () => {
    const redis = await startRedis();
    await announce(redis.client, "worker", { id: "old", sky: "0.0.1", name: "attic:1", jobs: 8 });
    await redis.client.persist("sky:worker:old");
    const run = project({ tournament: {} }).start("run", "t.yaml", "--queue", redis.url);
    await listenTo(run).says("attic:1 has 0.0.1");
    run.kill("SIGINT");
    expect((await run).exitCode).toBe(130);
    const worker = await redis.worker();
    await announce(redis.client, "coordinator", { id: "new", sky: "99.0.0", wanted: [], next: 0 });
    await worker.says("Refusing matches from Sky 99.0.0");
  });

  test("without Redis, or with the wrong password, it says so and shows no password", async () => {
    const redis = await startRedis();
    const { start, folder } = project({ tournament: {} });
    const refusal = (exitCode: number, text: string) => ({
      exitCode,
      stderr: expect.toSatisfy((stderr) => stderr.includes(text) && !stderr.includes("hunter")),
    });
    const nowhere = `redis://:hunter@127.0.0.1:${await freePort()}`;
    expect(await start("run", "t.yaml", "--queue", nowhere)).toMatchObject(refusal(1, "ECONNREFUSED"));
    expect(folder()).toBeUndefined();
    const wrong = redis.url.replace(/\/\/.*@/, "//:hunter@");
    expect(await start("worker", "--queue", wrong)).toMatchObject(refusal(1, "WRONGPASS"));
    expect(await start("worker", "--queue", wrong.replace("hunter", "hunter/2"))).toMatchObject(
      refusal(2, "a URL like"),
    );

    const runner = await runnerFor(redis.url, 1);
    await redis.kill();
    const job = { plan: await planOf({ bots: DUEL }), folder: null };
    await expect(runner.play(job)).rejects.toThrow(/is not responding/);
  });
});
