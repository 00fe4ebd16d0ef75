import { existsSync, readdirSync, readFileSync, readlinkSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { describe, expect, onTestFinished, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { loadMatchFile } from "../src/match/config/match-file.ts";
import { openRunner } from "../src/runner/open-runner.ts";
import { hasCommand } from "../src/testing/index.ts";
import { openTournament, readStandings } from "../src/tournament/report.ts";
import { resumeTournament, runTournament } from "../src/tournament/run-tournament.ts";
import { killLauncherUntil } from "../src/tournament/testing/launchers.ts";
import { expectRecordsToAgree, project, resultsOf, sayer } from "../src/tournament/testing/project.ts";
import { listenTo } from "../src/tournament/testing/redis.ts";

const SKY = [process.execPath, packagePath("bin/sky.js")];

/** The worker of every match of `frail` is killed until `repair` is called. As the last seed, it meets the first. */
function brokenProject(tournament: object) {
  const bots = [sayer("a", -30), sayer("b", -20), sayer("c", -10), sayer("frail", "die-while-broken")];
  const broken = project({ bots, tournament: { games: 2, ...tournament } });
  writeFileSync(join(broken.marks, "broken"), "");
  return { ...broken, repair: () => rmSync(join(broken.marks, "broken")) };
}

async function unbrokenResults(tournament: object) {
  const { json, repair } = brokenProject(tournament);
  repair();
  return resultsOf(await json("run", "t.yaml"));
}

describe("a match that ran out of tries", () => {
  test("counts for nobody, and a resume plays it, which an open reader sees", async () => {
    const { start, json, folder, repair } = brokenProject({ format: "gauntlet" });
    const { stdout, stderr, exitCode } = await start("run", "t.yaml", "--json");
    expect({ exitCode, stderr }).toEqual({
      exitCode: 1,
      stderr: expect.stringContaining("the machine with: sky resume"),
    });
    expect(JSON.parse(stdout)).toMatchObject({ matches: 4, faults: [], failed: { count: 2, lost: 2 } });
    const reader = await openTournament(folder());
    onTestFinished(() => reader.close());
    expect(reader.report().matches).toBe(4);
    repair();
    expect(await resultsOf(await json("resume", folder()))).toEqual(await unbrokenResults({ format: "gauntlet" }));
    expect(reader.report()).toMatchObject({ matches: 6, failed: { count: 0 } });
    await expectRecordsToAgree(folder());
  });

  test.each(["swiss", "knockout"])("halts a %s, which a resume ends as if nothing had happened", async (format) => {
    const { start, json, folder, repair } = brokenProject({ format });
    const halted = { exitCode: 1, stderr: expect.stringContaining("Round 1 cannot end, because match") };
    expect(await start("run", "t.yaml")).toMatchObject(halted);
    expect(await json("standings")).toMatchObject({ complete: false, faults: [] });
    expect(readdirSync(join(folder(), "matches")).length).toBe(4);
    repair();
    expect(await resultsOf(await json("resume", folder()))).toEqual(await unbrokenResults({ format }));
  });

  test("can be skipped, and when it is played after all, it counts and Sky says that the pairings stand", async () => {
    const { start, json, folder, repair } = brokenProject({ format: "swiss" });
    await start("run", "t.yaml");
    const skipped = JSON.parse((await start("resume", folder(), "--skip-lost", "--json")).stdout);
    expect(skipped).toMatchObject({ complete: true, failed: { lost: skipped.failed.count } });
    repair();
    const repaired = await json("resume", folder());
    expect(repaired).toMatchObject({ complete: true, matches: skipped.matches + skipped.failed.count });
    expect(repaired.warnings.join()).toContain("but do not change the pairings");
    expect(repaired.standings.find(({ name }) => name === "frail")?.points).toBe(2);
    expect(await json("standings")).toEqual(repaired);
  });
});

test("a match whose sandbox is killed is played again, and no bot is blamed", async () => {
  const { start, reach } = project({ bots: [sayer("a", 9, 0.5), sayer("b", 0)], tournament: { games: 6 } });
  const run = start("run", "t.yaml", "--json", "--jobs", "1");
  const output = listenTo(run);
  await reach(1);
  await killLauncherUntil(run.pid, () => output.text().includes("played again, because a bot's sandbox"));
  expect(JSON.parse((await run).stdout)).toMatchObject({ matches: 6, faults: [], failed: { count: 0 } });
});

describe("a game that calls process.exit(0)", () => {
  const failure = { exitCode: 1, stderr: expect.stringContaining("The game called process.exit(0)") };

  test("fails its match, and is shown where", async () => {
    const ended = await project({ bots: [sayer("a", "exit"), sayer("b", 1)] }).start("run", "t.yaml");
    expect(ended).toMatchObject(failure);
    expect(ended.stderr).toContain("in misbehave:");
  });

  test("fails on a worker as the game, with no second try", async () => {
    const { start } = project({ bots: [sayer("a", "exit"), sayer("b", 1)], tournament: { games: 2 } });
    const ended = await start("run", "t.yaml", "--json");
    expect(ended).toMatchObject(failure);
    expect(ended.stderr).not.toContain("played again");
    expect(JSON.parse(ended.stdout)).toMatchObject({ faults: [], failed: { count: 2, lost: 0 } });
  });

  test.each([
    ["as it is loaded", "process.exit(0);"],
    ["by an import", 'import { exit } from "node:process"; exit(0);'],
  ])("%s fails any command", async (_, code) => {
    const { start } = project({}, { "dice.js": code });
    expect(await start("run", "t.yaml")).toMatchObject(failure);
    expect(await start("check", "./say.sh", "--game", "./dice.js")).toMatchObject(failure);
  });

  test("from a timer fails too", async () => {
    const { start } = project({ bots: [sayer("a", "exit-later"), sayer("b", 1)] });
    expect(await start("run", "t.yaml")).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining("process.exit"),
    });
  });
});

test("under nohup, a tournament outlives the hang-up with its workers and bots", async () => {
  const { cwd, reach } = project({ bots: [sayer("a", 9, 0.2), sayer("b", 0)], tournament: { games: 8 } });
  const run = execa("nohup", [...SKY, "run", "t.yaml", "--json", "--jobs", "1"], {
    cwd,
    detached: true,
    reject: false,
  });
  onTestFinished(() => void run.kill("SIGKILL"));
  await reach(1);
  process.kill(-run.pid, "SIGHUP");
  const { exitCode, stdout, stderr } = await run;
  expect({ exitCode, stderr }).toEqual({ exitCode: 0, stderr: expect.not.stringContaining("played again") });
  expect(JSON.parse(stdout)).toMatchObject({ matches: 8, faults: [] });
});

test.skipIf(!hasCommand("strace"))("all that a resume needs is on disk before the folder has its name", async () => {
  const bots = [sayer("a", 1), { path: "./deep", run: "sh in/play" }];
  const { cwd } = project({ bots, tournament: { games: 2 } }, { "deep/in/play": "exit 1" });
  await execa("strace", ["-y", "-e", "trace=fsync,/rename", "-o", "calls", ...SKY, "run", "t.yaml"], { cwd });
  const calls = readFileSync(join(cwd, "calls"), "utf8");
  const [before, after] = calls.split(/rename.*\/draft".*/);
  const synced = [...before.matchAll(/fsync.*\/draft(\/.*)?>/g)].map(([, path = "/"]) => path);
  const needed = ["/", "/tournament.json", "/bots", "/bots/1/say.sh", "/bots/2/deep/in", "/bots/2/deep/in/play"];
  expect(synced).toEqual(expect.arrayContaining(needed));
  for (const parent of [cwd, join(cwd, "logs")]) expect(after).toContain(`<${parent}>`);
});

test("playing and reading a tournament leave none of its files open", async () => {
  const { cwd } = project({ bots: [sayer("a", 1), sayer("b", 0)], tournament: { games: 2 } });
  const { folder } = await runTournament(await loadMatchFile(join(cwd, "t.yaml")), { jobs: 1 });
  for (let time = 0; time < 20; time++) await readStandings(folder);
  await resumeTournament(folder);
  const open = readdirSync("/proc/self/fd")
    .map((name) => join("/proc/self/fd", name))
    .flatMap((path) => (existsSync(path) ? readlinkSync(path) : []));
  expect(open.filter((path) => path.startsWith(cwd))).toEqual([]);
});

test("skipped entries and the matches' warnings are told at the end, after a resume and in the standings", async () => {
  const { cwd, start, json } = project({ bots: [sayer("a", 1), sayer("b", 0)], tournament: { games: 6 } });
  const skipped = [{ name: "essay", path: join(cwd, "essay.pdf"), reason: "It is not a program." }];
  const local = await openRunner({ jobs: 1 });
  onTestFinished(() => local.close());
  const play = async (job, signal) => ({ ...(await local.play(job, signal)), warnings: ["b fell behind."] });
  const file = await loadMatchFile(join(cwd, "t.yaml"));
  const summary = await runTournament({ ...file, skipped }, { runner: { slots: 1, play, close: async () => {} } });
  expect(summary).toMatchObject({ skipped, warnings: ["In match 1 and 5 more: b fell behind."] });
  for (const command of ["resume", "standings"]) {
    expect(await json(command, summary.folder)).toEqual(summary);
    const { stdout } = await start(command, summary.folder);
    expect(stdout).toContain("1 entry was skipped:\n  essay: It is not a program.");
    expect(stdout).toContain("Warning: In match 1 and 5 more: b fell behind.");
  }
});
