import { existsSync, readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";
import { openTournament } from "../src/tournament/report.ts";
import {
  allMatches,
  expectRecordsToAgree,
  FOUR_BOTS,
  project,
  resultsOf,
  sayer,
} from "../src/tournament/testing/project.ts";

describe("the examples", () => {
  async function example(name: string) {
    const args = ["run", packagePath("examples", name), "--json", "--seed", "1", "--logs", temporaryFolder()];
    const { stdout, stderr, exitCode } = await sky(args);
    expect(exitCode, stderr).toBe(0);
    return JSON.parse(stdout);
  }

  test("tournament.yaml ranks the bundled bots", async () => {
    const { standings, complete } = await example("tournament.yaml");
    expect(complete).toBe(true);
    expect(standings.at(-1)).toMatchObject({ name: "random", rank: 3 });
  });

  test("sprt.yaml finds the good bot stronger, and stops early", async () => {
    const { sprt, matches, complete } = await example("sprt.yaml");
    expect({ verdict: sprt.verdict, complete }).toEqual({ verdict: "H1", complete: true });
    expect(matches).toBeLessThan(100);
  });
});

test.each([
  { format: "round-robin", games: 4 },
  { format: "swiss", games: 3, seats: 3, rounds: 3 },
  { format: "double-knockout", games: 2 },
])("%j gives the same results whatever --jobs is", async (tournament) => {
  const { json } = project({ tournament });
  const one = await json("run", "t.yaml", "--jobs", "1");
  const three = await json("run", "t.yaml", "--jobs", "3");
  expect(await resultsOf(three)).toEqual(await resultsOf(one));
  expect(one).toMatchObject({ format: 1, game: "dice", seed: 7, complete: true, sprt: null });
  expect("skill" in one.standings[0]).toBe(tournament.seats === 3);
  expect(await json("standings", three.folder)).toEqual(three);
  await expectRecordsToAgree(three.folder);
});

test("a sequential test takes pairs in order, however they finish, and keeps nothing past its verdict", async () => {
  const bots = [sayer("new", 3), sayer("old", 0)];
  const { json } = project({ bots, tournament: { sprt: { elo0: 0, elo1: 100, model: "logistic" } } });
  const [one, four] = [await json("run", "t.yaml", "--jobs", "1"), await json("run", "t.yaml", "--jobs", "4")];
  expect(one.sprt?.verdict).toBe("H1");
  expect(await resultsOf(four)).toEqual(await resultsOf(one));
  await expectRecordsToAgree(four.folder);
  expect(await json("resume", four.folder)).toEqual(four);
});

test("the text shows the table, the cross-table, repeated games and overbooking", async () => {
  const { start } = project({ options: { sides: 1 }, clock: "wall", tournament: { games: 4 } });
  const { stdout, stderr } = await start("run", "t.yaml", "--jobs", String(Math.max(2, availableParallelism())));
  expect(stdout).toMatch(/^1 +a +\+\d+ +\d+ +12 +12 +0 +0 +100\.0%/m);
  expect(stdout).toMatch(/^2 +b +0-0-4 +· +4-0-0 +4-0-0$/m);
  expect(stdout).toContain("Elo 0 is the mean");
  expect(stdout).toMatch(/Warning: .* every seed repeats the same game/);
  expect(stderr).toContain("Not enough cores");
  expect(stderr).toContain("24/24 matches");
  expect(stdout + stderr).not.toContain("\x1b");
});

test("a bot that never starts loses alone, and keep: faults keeps just its matches", async () => {
  const bots = [...FOUR_BOTS.slice(0, 2), "./broken.sh", sayer("rude", "nonsense")];
  const { json, start } = project({ bots, tournament: { games: 2, keep: "faults" } }, { "broken.sh": "exit 3\n" });
  const { standings, faults, folder } = await json("run", "t.yaml");
  expect(standings.at(-1)).toMatchObject({ name: "broken", losses: 6, disqualified: 6 });
  expect(faults.at(-1)).toMatchObject({ name: "broken", matches: 6, disqualified: { crashed: 6 } });
  expect(existsSync(join(faults.at(-1).example.folder, "broken.log"))).toBe(true);
  expect(readdirSync(join(folder, "matches")).length).toBe(10);
  expect((await start("standings")).stdout).toMatch(/rude had faults in \d matches: invalid-move.*\n.*\n +See logs\//);

  const reader = await openTournament(folder);
  expect(reader.matches({ faults: true }).total).toBe(10);
  expect(reader.matches({ bots: ["c", "d"], offset: 1 })).toMatchObject({ total: 2, matches: [{ folder: null }] });
  expect(() => reader.matches({ bots: ["rdue"] })).toThrow('Did you mean "rude"?');
  reader.close();
});

test("a bot that is killed for its time in every game never holds the tournament up", async () => {
  const limits = { timeouts: { init: 60, move: 0.05 }, penalties: { "disqualify-after": 1 } };
  const bots = [sayer("slow", 9, 30), sayer("slower", 9, 31)];
  const { json } = project({ bots, ...limits, tournament: { games: 10, keep: "none" } });
  const { standings, folder } = await json("run", "t.yaml");
  expect(standings).toMatchObject(bots.map(() => ({ matches: 10, disqualified: 10 })));
  expect(existsSync(join(folder, "matches"))).toBe(false);
});

test("names stay text in a spreadsheet", async () => {
  const names = ["=1+1", 'a,"b"', "007"];
  const { json, start } = project({
    bots: names.map((name, move) => sayer(name, -9 * move)),
    tournament: { games: 2 },
  });
  await json("run", "t.yaml");
  const rows = (await start("standings", "--csv")).stdout.split("\n");
  expect(rows[0]).toBe("rank,name,matches,wins,draws,losses,score,elo,elo_error,los,disqualified");
  expect(rows.slice(1).map((row) => row.replace(/,4,.*/, ""))).toEqual(["1,'=1+1", '2,"a,""b"""', "3,'007"]);
});

describe("a game that fails", () => {
  const bots = (move: string) => [sayer("good", 9), sayer("fair", 0), sayer("odd", move)];

  test("costs nothing where the worker dies once", async () => {
    const { start } = project({ bots: bots("die-once"), tournament: { games: 2 } });
    const { stdout, stderr, exitCode } = await start("run", "t.yaml", "--json", "--jobs", "1");
    expect(stderr).toContain("played again, because its worker was killed by SIGKILL");
    expect({ exitCode, ...JSON.parse(stdout) }).toMatchObject({ exitCode: 0, matches: 6, faults: [] });
  });

  test.each([
    ["throw", "loaded dice"],
    ["die", "killed by SIGKILL"],
    ["hang", "kept its worker busy"],
  ])("by %s is reported, and is no bot's loss", async (move, reason) => {
    const tournament = { games: 2, "hang-after": move === "hang" ? 0.5 : 100 };
    const { start } = project({ bots: bots(move).slice(1), tournament });
    const { stdout, exitCode } = await start("run", "t.yaml", "--json", "--jobs", "2");
    const { failed, standings, folder, matches } = JSON.parse(stdout);
    expect({ exitCode, matches, failed: failed.count }).toEqual({ exitCode: 1, matches: 0, failed: 2 });
    expect(standings).toMatchObject([{ losses: 0 }, { losses: 0 }]);
    expect((await allMatches(folder))[0].error).toContain(reason);
  });

  test("in some matches does not stop the others", async () => {
    const { stdout } = await project({ bots: bots("throw"), tournament: { games: 8 } }).start("run", "t.yaml");
    expect(stdout).toMatch(/^1 +good .* 8 +8 +0 +0 /m);
    expect(stdout).toContain("16 matches could not be finished");
  });

  test("in every match stops the tournament", async () => {
    const { start } = project({ bots: bots("throw").slice(1), tournament: { games: 1000 } });
    const { stderr, exitCode } = await start("run", "t.yaml");
    expect(exitCode).toBe(1);
    expect(stderr).toMatch(/None of the first 1\d matches .* loaded dice/);
  });
});

test.each([
  [{ bots: [sayer("alone", 1)], tournament: {} }, /t\.yaml:\d+.*at least 2 bots/],
  [{ tournament: { sprt: {} } }, /t\.yaml:\d+.*exactly two bots, but there are 4/],
  [{ bots: FOUR_BOTS.slice(2), tournament: { seats: 3 } }, /3 seats needs at least that many bots/],
  [{ bots: [...FOUR_BOTS, "./missing.py"], tournament: {} }, /missing\.py/],
  [{ bots: [...FOUR_BOTS, "./notes.txt"], tournament: {} }, /notes\.txt cannot be run/],
])("an impossible set-up is refused before anything starts: %#", async (keys, reason) => {
  const { start, cwd } = project(keys, { "notes.txt": "to do" });
  const { stderr, exitCode } = await start("run", "t.yaml");
  expect({ stderr, exitCode }).toEqual({ stderr: expect.stringMatching(reason), exitCode: 2 });
  expect(existsSync(join(cwd, "logs"))).toBe(false);
});
