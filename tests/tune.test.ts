import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { packagePath } from "../src/base/package.ts";
import {
  findMatch,
  listMatches,
  openReplay,
  readTune,
  resumeTune,
  runMatch,
  runTournament,
  runTune,
  serveView,
} from "../src/index.ts";
import { CHROMIUM, useBrowser } from "../src/testing/browser.ts";
import { hasCommand, sky, temporaryFolder } from "../src/testing/index.ts";
import { SAYER } from "../src/tournament/testing/project.ts";
import { startRedis } from "../src/tournament/testing/redis.ts";
import { AIM, ARCHER, tuneProject } from "../src/tuning/testing/project.ts";

// The guide to improving a bot does this with two seats.
test.each([1, 3])(
  "a tuning run of %i seats finds the optimum, and the command that it prints confirms it",
  async (seats) => {
    const { start, json, cwd } = tuneProject(
      { games: 120, window: 4, seats, params: { aim: { ...AIM.aim, rate: 0.07 } } },
      {
        bots: [{ ...ARCHER, params: { kept: "a" } }],
        ...(seats === 3 && { timeouts: { init: 60, move: 60, bank: 90 } }),
      },
    );
    const { stdout, stderr, exitCode } = await start("run", "t.yaml");
    expect(exitCode, stderr).toBe(0);
    expect(stderr).toContain("120/120 matches");
    expect(stdout).not.toContain("Warning");
    const { params } = await json("standings");
    expect(Math.abs(params.aim - 70)).toBeLessThan(10);
    expect((await start("standings", "--csv")).stdout).toBe(`name,value\naim,${params.aim}`);
    const [, entry, command] = /under `bots:`\n(.*)\n\nTest.*\n {2}sky (.*)$/s.exec(stdout);
    expect(parse(`bots:\n${entry}`).bots).toEqual([{ ...ARCHER, params: { kept: "a", aim: params.aim } }]);

    // Wider bounds end the test sooner.
    const [run, file] = command.split(" ");
    writeFileSync(join(cwd, file), readFileSync(join(cwd, file), "utf8").replace("elo1: 10", "elo1: 150"));
    expect(await json(run, file)).toMatchObject({
      sprt: { verdict: "H1" },
      head_to_head: { bots: ["tuned", "start"] },
      tournament: { seats },
    });
  },
);

test("one seed gives one result: with any jobs, through a kill, and through matches that the machine loses", async () => {
  const broken = join(temporaryFolder(), "broken");
  const { start, json, reach, folder, read, cwd } = tuneProject({ games: 100 }, { options: { broken } });
  const run = start("run", "t.yaml", "--jobs", "3");
  await reach(10);
  writeFileSync(broken, "");
  const { stderr, exitCode } = await run;
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/sky resume logs.*a problem with the machine/s)]);
  expect(read()).toMatchObject({ complete: false, test: null, failed: { count: 0 }, faults: { matches: 0 } });
  rmSync(broken);

  const resumed = start("resume", folder(), "--jobs", "2");
  await reach(read().matches + 2);
  resumed.kill("SIGKILL");
  await resumed;
  expect((await start("resume", folder(), "--skip-lost")).stderr).toContain("--skip-lost is only for tournaments");
  const { parameters, matches } = await json("resume");
  expect(matches).toBe(100);
  const seen = [];
  const whole = await runTune(join(cwd, "t.yaml"), { jobs: 1, onProgress: ({ params }) => seen.push(params.aim) });
  expect(whole.parameters).toEqual(parameters);
  expect([seen[0], seen.at(-1)]).toEqual([30, whole.params.aim]);
  expect(await readTune(whole.folder)).toEqual(whole);
});

test.skipIf(!hasCommand("redis-server"))("workers on a queue give the same result", async () => {
  const redis = await startRedis();
  await redis.worker();
  const { json } = tuneProject({ games: 24, params: "aim.txt" }, {}, { "aim.txt": "aim, float, 30, 0, 100, 5, 0.1\n" });
  const { params } = await json("run", "t.yaml", "--queue", redis.url);
  expect(params.aim).toBeGreaterThan(32);
  expect((await json("run", "t.yaml")).params).toEqual(params);
});

test("each pair plays an opening, and so does the closing test", async () => {
  const openings = [{ throwAbove: 501 }, { throwAbove: 502 }];
  const { folder, test: file } = await tuneProject({ games: 4, keep: "all", openings }).json("run", "t.yaml");
  const replays = await Promise.all([1, 2, 3, 4].map((match) => openReplay(join(folder, `matches/00000${match}`))));
  expect(replays.map(({ header }) => header.options.throwAbove).join()).toMatch(/^(501,501,502,502|502,502,501,501)$/);
  expect(parse(readFileSync(file, "utf8")).tournament.openings).toMatchObject(openings);
});

describe("a tuning run says so", () => {
  test("when its bot ignores the values", async () => {
    const { start } = tuneProject({ games: 8 }, { bots: [{ ...ARCHER, args: ["5"] }] });
    const { stdout, stderr } = await start("run", "t.yaml", "--json");
    expect(JSON.parse(stdout)).toMatchObject({
      params: { aim: 30 },
      warnings: [expect.stringContaining("ignore its params")],
    });
    expect(stderr).toContain("Warning: archer seems to ignore its params");
  });

  test("when one value has no placeholder, and when noise explains the moves", async () => {
    const { json } = tuneProject({ games: 4, params: { ...AIM, pull: AIM.aim } });
    expect((await json("run", "t.yaml")).warnings).toEqual([
      expect.stringContaining("but not {pull}"),
      expect.stringContaining("No value moved further than random noise"),
    ]);
  });

  test("when its bot always crashes, and stops", async () => {
    const { start, read } = tuneProject({}, {}, { "say.sh": "echo no aim >&2; exit 3" });
    const { stderr, exitCode } = await start("run", "t.yaml");
    expect([exitCode, stderr]).toEqual([
      1,
      expect.stringMatching(/nothing to tune.\nWith \{"aim":\d+\}: crashed.*no aim/s),
    ]);
    expect(stderr).not.toContain("sky resume");
    expect(read().params).toEqual({ aim: 30 });
  });

  test("when some values crash its bot, which loses by it", async () => {
    const { json } = tuneProject({ games: 24 }, {}, { "say.sh": `[ "$1" -le 30 ] || exit 3\n${SAYER}` });
    const { params, faults, warnings, folder } = await json("run", "t.yaml");
    expect(params.aim).toBeLessThan(30);
    expect(faults.example.params.aim).toBeGreaterThan(30);
    expect(readFileSync(join(faults.example.folder, "summary.json"), "utf8")).toContain("crashed");
    expect(await json("rerun", folder, String(faults.example.match))).toMatchObject({ same: true });
    expect(warnings[0]).toContain(`archer was disqualified in ${faults.disqualified} of 24 matches`);
  });

  test("when the game fails, which moves nothing", async () => {
    const { start, read } = tuneProject({}, { options: { throwAbove: 30 } });
    const { stderr, exitCode } = await start("run", "t.yaml");
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining("off the board")]);
    expect(read().parameters[0].value).toBe(30);
  });

  test("when it is given to the function for something else", async () => {
    const file = join(tuneProject({}).cwd, "t.yaml");
    for (const run of [runMatch, runTournament]) await expect(run(file)).rejects.toThrow("Call runTune");
    await expect(runTune({ game: "snake", bots: ["random", "random"] })).rejects.toThrow("tune: this is missing");
  });
});

// The fixture is a tuning run as format 1 stored it, interrupted half way. It must never be made again.
const STORED = { matches: 20, scheduled: 40, complete: false, params: { offset: 49, stride: 2.324 } };
const FINISHED = { matches: 40, complete: true, params: { offset: 59, stride: 3.426 } };

test("sky matches lists the matches of a tuning run, and says which can be viewed", async () => {
  const cwd = join(storedTune(), "..");
  const { matches } = JSON.parse((await sky(["matches", "stored", "--json"], { cwd })).stdout);
  expect(matches.map(({ match }) => match)).toEqual(Array.from({ length: STORED.matches }, (_, index) => index + 1));
  const [plus, minus] = matches[0].bots.map(({ name }) => name);
  expect([plus, minus].join()).toMatch(/^(\w+)\+,\1-$/);
  expect((await sky(["matches", "."], { cwd })).stdout).toMatch(/^ +2 +\w+- v \w+\+ .*None of them has a replay/ms);
  await expect(listMatches(cwd, { lost: true })).rejects.toThrow(`--bot ${plus} or --bot ${minus}`);
  const lost = matches.filter(({ bots }) => bots.find(({ name }) => name === plus).rank === 2);
  expect(lost).not.toEqual([]);
  expect((await listMatches(cwd, { lost: true, bot: plus })).matches).toEqual(lost);
  await expect(findMatch(cwd, 2)).rejects.toThrow("has no replay of match 2");
});

function storedTune() {
  const folder = temporaryFolder();
  cpSync(packagePath("tests/fixtures/format-1/tune"), join(folder, "stored"), { recursive: true });
  return join(folder, "stored");
}

test("a tuning run of format 1 opens, and is finished as it would have been", async () => {
  const folder = storedTune();
  expect(await readTune(folder)).toMatchObject(STORED);
  expect(await resumeTune(folder, { jobs: 1 })).toMatchObject(FINISHED);
  const plan = join(folder, "tune.json");
  writeFileSync(plan, readFileSync(plan, "utf8").replace('"format": 1', '"format": 2'));
  await expect(readTune(folder)).rejects.toThrow("has format 2, from a newer version of Sky");
});

describe.skipIf(!CHROMIUM)("the viewer", () => {
  const openPage = useBrowser();

  test("lists a tuning run, and plots each value's path", async ({ onTestFinished }) => {
    const server = await serveView({ folder: join(storedTune(), ".."), port: 0 });
    onTestFinished(() => server.close());
    const page = await openPage(server.url);
    await page.getByRole("link", { name: /tune/ }).click();
    await page.getByText("Unfinished").waitFor();
    for (const name of Object.keys(STORED.params)) {
      const path = page.getByRole("img", { name: `${name} by matches played` }).locator("path");
      expect((await path.getAttribute("d")).split("L")).toHaveLength(1 + STORED.matches / 2);
    }
  });
});
