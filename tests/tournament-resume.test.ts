import {
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { expect, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { createRandom } from "../src/game/random.ts";
import { temporaryFolder } from "../src/testing/index.ts";
import {
  allMatches,
  expectRecordsToAgree,
  isAlive,
  project,
  resultsOf,
  SAYER,
  sayer,
  until,
} from "../src/tournament/testing/project.ts";

const UNHURRIED = [0, 1, 2, 3].map((move) => sayer(`plus ${move}`, move, 0.02));

test.each([
  { format: "round-robin", games: 12 },
  { format: "swiss", games: 12, rounds: 3 },
])("%j, killed again and again at random moments, counts each match once", async (tournament) => {
  const keys = { bots: UNHURRIED, tournament };
  const expected = await resultsOf(await project(keys).json("run", "t.yaml", "--jobs", "4"));
  const { start, json, folder, reach } = project(keys);
  const random = createRandom(tournament.format);
  for (let kill = 0; kill < 5; kill++) {
    const run = kill === 0 ? start("run", "t.yaml", "--jobs", "3") : start("resume", folder(), "--jobs", "3");
    await (kill === 0 ? until(folder) : reach(12 * kill));
    await sleep(random.int(40));
    run.kill("SIGKILL");
    await run;
  }
  const summary = await json("resume", folder());
  expect(await resultsOf(summary)).toEqual(expected);
  await expectRecordsToAgree(summary.folder);
});

test("with no folder it takes the newest tournament, but drops no bot from it", async () => {
  const { start, json } = project({ bots: [sayer("strong", 9), sayer("weak", 0)], tournament: { games: 2 } });
  expect(await start("resume")).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("logs does not exist") });
  await json("run", "t.yaml");
  const { folder } = await json("run", "t.yaml");
  expect((await start("resume", "--drop", "weak")).stderr).toContain("name the tournament");
  expect(await json("resume", "--games", "4")).toMatchObject({ folder, matches: 4, dropped: [] });
});

test("while it runs, it can be read but not run twice; after Ctrl-C it goes on from its snapshot", async () => {
  const bots = [sayer("strong", 9, 0.3), sayer("weak", 0)];
  const { start, json, folder, reach, cwd } = project({ bots, tournament: { games: 20 } });
  const run = start("run", "t.yaml", "--jobs", "1");
  await reach(1);
  // Holds it where it is, however slow the other commands are.
  run.kill("SIGSTOP");
  expect((await start("standings")).stdout).toMatch(/\d+ of 20 matches, running/);
  expect(await start("resume", folder())).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("Another") });
  run.kill("SIGINT");
  run.kill("SIGCONT");
  expect(await run).toMatchObject({ exitCode: 130, stderr: expect.stringContaining("sky resume logs/") });
  expect(await json("standings")).toMatchObject({ complete: false });

  writeFileSync(join(cwd, "say.sh"), "exit 1\n");
  for (const name of ["dice.js", "t.yaml"]) rmSync(join(cwd, name));
  const moved = join(cwd, "moved here");
  renameSync(folder(), moved);
  const { standings } = await json("resume", moved, "--jobs", "4");
  expect(standings[0]).toMatchObject({ name: "strong", wins: 20 });
});

test("a disk that takes no more stops it with a plain message, and loses nothing", async () => {
  const keys = { tournament: { games: 10 } };
  const expected = await resultsOf(await project(keys).json("run", "t.yaml"));
  const { json, folder, cwd } = project(keys);
  const command = [process.execPath, packagePath("bin/sky.js"), "run", "t.yaml"];
  const full = await execa("bash", ["-c", 'ulimit -S -f 100; exec "$@"', "-", ...command], { cwd, reject: false });
  expect(full).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("Is the disk full?") });
  expect(full.stderr).not.toContain("    at ");
  expect((await allMatches(folder())).length).toBeGreaterThan(0);
  const summary = await json("resume", folder());
  expect(await resultsOf(summary)).toEqual(expected);
  await expectRecordsToAgree(summary.folder);
});

test("a worker that is stuck in a game dies with its coordinator", async () => {
  const { start, marks } = project({ bots: [sayer("a", "hang"), sayer("b", 1)], tournament: { "hang-after": 100 } });
  const run = start("run", "t.yaml", "--jobs", "1");
  const mark = join(marks, "hung");
  const worker = await until(() => existsSync(mark) && Number(readFileSync(mark, "utf8")));
  expect(isAlive(worker)).toBe(true);
  run.kill("SIGKILL");
  await expect.poll(() => isAlive(worker), { timeout: 30_000 }).toBe(false);
});

test("a snapshot follows no link out of a bot's folder, and leaves out the match file, the logs and a rival", async () => {
  const outside = join(temporaryFolder({ secret: "99" }), "secret");
  const spy = { name: "spy", path: ".", run: "sh spy.sh" };
  const files = { "spy.sh": `set -- "$(cat outer || cat inner)"\n${SAYER}`, "data/move": "-50" };
  const { json, cwd } = project({ bots: [spy, sayer("honest", 1)], tournament: { games: 2 } }, files);
  symlinkSync(outside, join(cwd, "outer"));
  symlinkSync(join(cwd, "data/move"), join(cwd, "inner"));
  const { folder, standings, faults } = await json("run", "t.yaml");
  expect({ faults, last: standings[1] }).toMatchObject({ faults: [], last: { name: "spy", losses: 2 } });
  const copy = join(folder, "bots/1", readdirSync(join(folder, "bots/1"))[0]);
  expect(readdirSync(copy).sort()).toEqual(["data", "dice.js", "inner", "outer", "spy.sh"]);
  expect([readlinkSync(join(copy, "outer")), readlinkSync(join(copy, "inner"))]).toEqual([outside, "data/move"]);
});

test("a folder that is no tournament, or a damaged one, is named as such", async () => {
  const { start, json, cwd } = project({ tournament: { format: "knockout", games: 2, keep: "none" } });
  const refusal = (text: string) => ({ exitCode: 2, stderr: expect.stringContaining(text) });
  expect(await start("resume", cwd)).toMatchObject(refusal("not a tournament's folder"));
  expect(await start("standings")).toMatchObject(refusal("logs does not exist"));
  const { folder } = await json("run", "t.yaml");
  writeFileSync(join(folder, "tournament.db"), "not a database ".repeat(100));
  expect(await start("resume", folder)).toMatchObject(refusal("tournament.db is damaged"));
  writeFileSync(join(folder, "tournament.json"), '{"format":3}');
  expect(await start("standings")).toMatchObject(refusal("from a newer version of Sky"));
});
