import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { arenaProject, hand, PASSWORD, QUICK_GAME, startArena } from "../src/arena/testing/arena.ts";
import { packagePath } from "../src/base/package.ts";
import { tool } from "../src/sandbox/testing/index.ts";
import { hasCommand, sky, temporaryFolder } from "../src/testing/index.ts";
import { until } from "../src/tournament/testing/project.ts";
import { listenTo, PASSWORD as REDIS_PASSWORD, startRedis } from "../src/tournament/testing/redis.ts";

async function serve(project: Awaited<ReturnType<typeof arenaProject>>, flags = ["--jobs", "1"]) {
  const child = sky(["serve", "--port", "0", ...flags], { cwd: project.folder });
  const output = listenTo(child);
  const url = await until(() => /^http:\S+(?=\n)/m.exec(output.text())?.[0]);
  return { child, output, url, ...project.clients(url) };
}

test("after SIGKILL the arena has every accepted submission and recorded match, and its final goes on", {
  timeout: 300_000,
}, async () => {
  const project = await arenaProject();
  const first = await serve(project);
  expect(first.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  await first.owls.submit("hoot", hand("rock"));
  await first.foxes.submit("yip", hand("paper"));
  const recorded = await first.stranger.finished(3);
  const accepted = await first.foxes.post("/api/bots", {
    name: "late",
    language: "shell",
    source: hand("scissors", "sleep 1"),
  });
  first.child.kill("SIGKILL");
  await first.child;

  const second = await serve(project);
  expect(await second.foxes.verdict(accepted)).toMatchObject({ status: "ok" });
  const older = await second.stranger.get(`/api/matches?limit=100&before=${Number(recorded[0].id) + 1}`);
  expect(older).toEqual(recorded);
  for (const { id } of recorded) expect((await second.owls.get(`/api/matches/${id}`)).result.complete).toBe(true);
  const { id } = await second.admin.post("/api/admin/finals", { games: 40 });
  await until(async () => (await second.stranger.get(`/api/tournaments/${id}`)).matches > 0);
  second.child.kill("SIGKILL");
  await second.child;

  const third = await serve(project);
  await third.admin.ok("PATCH", "/api/admin/switches", { paused: true });
  await until(async () => (await third.stranger.get("/api/arena")).finals[0].state === "complete");
  expect((await third.stranger.get(`/api/tournaments/${id}`)).matches).toBe(40);
  await until(async () => (await third.stranger.get("/api/matches?live=true")).length === 0);
  const board = await third.stranger.get(`/api/games/${QUICK_GAME.game}/leaderboard`);
  const [{ matches }] = (await third.stranger.get("/api/arena")).games;
  expect(board.reduce((sum, bot) => sum + bot.matches, 0)).toBe(2 * matches);
  third.child.kill("SIGINT");
  expect((await third.child).exitCode).toBe(130);
});

test("the arena does not start without the sandbox", async () => {
  const { folder } = await arenaProject();
  const command = ["namespaces,landlock", process.execPath, packagePath("bin/sky.js"), "serve", "--port", "0"];
  const { exitCode, stderr } = await execa(tool("deny"), command, { cwd: folder, reject: false, timeout: 100_000 });
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining("There is no sandbox here")]);
  expect(stderr).not.toContain("--no-sandbox");
});

test.skipIf(!hasCommand("redis-server"))("with a queue, the ladder's matches are played by a worker", async () => {
  const redis = await startRedis();
  const { owls, foxes, admin, output } = await serve(await arenaProject(), ["--queue", redis.url]);
  await owls.submit("hoot", hand("rock", "echo far away >&2"));
  await foxes.submit("yip", hand("paper"));
  await until(async () => (await owls.get("/api/matches?live=true")).length > 0);
  expect(await owls.get("/api/matches?live=false")).toEqual([]);
  await redis.worker(["--jobs", "1"]);
  const [{ id, seats }] = await owls.finished(2);
  const seat = seats.findIndex(({ name }) => name === "hoot");
  expect(seats[seat].rank).toBe(2);
  expect(await owls.get(`/api/matches/${id}/seats/${seat}/log.txt`)).toContain("far away");
  const said = output.text() + JSON.stringify(await admin.get("/api/admin/health"));
  expect(said).not.toContain(REDIS_PASSWORD.split("/")[0]);
});

test("sky submit signs in once, sends a file or a folder, and prints the verdict", async () => {
  const { url, owls } = await startArena();
  const cwd = temporaryFolder({
    "hoot.sh": hand("rock"),
    "broken.py": "print('\\x1b[2J', file=__import__('sys').stderr)\nraise KeyError('lost')",
    "nest/bot.yaml": "run: bash play.sh",
    "nest/play.sh": hand("paper"),
    "nest/.env": "mine",
  });
  const submit = (args: string[], more = {}) =>
    sky(["submit", ...args], { cwd, stdin: "ignore", env: { XDG_CONFIG_HOME: cwd, SKY_ARENA: undefined, ...more } });
  const first = ["hoot.sh", "--arena", `${url}/leaderboard`, "--user", "owls"];
  expect(await submit(["hoot.sh"])).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("--arena") });
  expect(await submit(first, { SKY_PASSWORD: "guess" })).toMatchObject({
    exitCode: 2,
    stderr: "sky: The password is wrong.",
  });
  expect(await submit(first, { SKY_PASSWORD: PASSWORD })).toMatchObject({
    exitCode: 0,
    stdout: `hoot, version 1, is on the ladder.\n\n${url}/bots/1`,
  });
  const logins = join(cwd, "sky-arena/logins.json");
  expect(statSync(logins).mode & 0o777).toBe(0o600);
  expect(readFileSync(logins, "utf8")).not.toContain(PASSWORD);

  const { stdout } = await submit(["broken.py", "--name", "hoot"]);
  expect(stdout).toMatch(/^hoot, version 2, failed its trial match\..*KeyError: 'lost'/s);
  expect(stdout).not.toContain("\x1b");
  const sent = JSON.parse((await submit(["nest", "--json"])).stdout);
  expect(sent).toMatchObject({ format: 1, name: "nest", version: 1, status: "ok" });
  expect((await owls.get(`/api/bots/${sent.bot}/versions/1`)).files.map(({ path }) => path)).toEqual([
    "bot.yaml",
    "play.sh",
  ]);
});
