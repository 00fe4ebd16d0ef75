// The fixture is a Swiss as format 1 stored it, interrupted with match 10 in flight. It must never be made again.
import { cpSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { expect, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { temporaryFolder } from "../src/testing/index.ts";
import { readReport } from "../src/tournament/report.ts";
import { resumeTournament } from "../src/tournament/run-tournament.ts";
import { allMatches } from "../src/tournament/testing/project.ts";

test("a tournament of format 1 opens whole, and is finished as it would have been", async () => {
  const folder = temporaryFolder();
  cpSync(packagePath("tests/fixtures/format-1/tournament"), folder, { recursive: true });
  const report = await readReport(folder);
  expect(report).toMatchObject({ game: "rock-paper-scissors", seed: 1, matches: 9, scheduled: 12, complete: false });
  expect(report.rounds?.map(({ byes }) => byes)).toEqual([["paper"], ["broken"], ["lizard"]]);
  expect(report.faults).toMatchObject([
    { name: "broken", disqualified: { crashed: 3 }, example: { match: 3, why: "crashed: It exited with code 3." } },
    { name: "lizard", invalid_moves: 4, example: { seed: "4acc95250fed22380c82040c044adbef" } },
  ]);

  const { standings } = await resumeTournament(folder, { jobs: 1 });
  expect(standings.map(({ name, points, elo }) => [name, points, Math.round(elo)])).toEqual([
    ["rock", 3, 309],
    ["scissors", 2, 126],
    ["paper", 2, -35],
    ["broken", 1, -168],
    ["lizard", 1, -232],
  ]);
  const matches = await allMatches(folder);
  expect(matches.map(({ bots }) => bots.map(({ name, score }) => `${name} ${score}`).join(", "))).toEqual([
    "lizard -2, rock 1",
    "rock 1, lizard -2",
    "scissors 1, broken 0",
    "broken 0, scissors 1",
    "rock 1, scissors 0",
    "scissors 0, rock 1",
    "paper 1, lizard -2",
    "lizard -2, paper 1",
    "rock 1, broken 0",
    "broken 0, rock 1",
    "paper 0, scissors 1",
    "scissors 1, paper 0",
  ]);
  expect(matches[9].seed).toBe(matches[8].seed);
});

test("matches that format 1 stored as out of tries are played again, and the later rounds stand", async () => {
  const [whole, holed] = [temporaryFolder(), temporaryFolder()];
  for (const folder of [whole, holed])
    cpSync(packagePath("tests/fixtures/format-1/tournament"), folder, { recursive: true });
  const database = new Database(join(holed, "tournament.db"));
  const error = "Given up after 4 tries: its worker was killed by SIGKILL.";
  // Without match 1, rock still wins that round, so the first release would have paired the next ones alike.
  database.exec(
    `UPDATE results SET seats = '[]', turns = 0, fingerprint = '', error = '${error}' WHERE match IN (1, 9)`,
  );
  database.close();
  expect((await readReport(holed)).failed).toMatchObject({ count: 2, lost: 2 });
  const [expected, repaired] = [await resumeTournament(whole, { jobs: 1 }), await resumeTournament(holed, { jobs: 1 })];
  expect(repaired).toMatchObject({ failed: { count: 0 }, matches: 12, standings: expected.standings });
  expect(repaired.warnings.join()).toContain("1 match was played again after the next round had begun");
});
