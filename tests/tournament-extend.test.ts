import { cpSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { readStandings, resumeTournament } from "../src/index.ts";
import { temporaryFolder } from "../src/testing/index.ts";
import { openTournament } from "../src/tournament/report.ts";
import { allMatches, project, resultsOf, SAYER, sayer } from "../src/tournament/testing/project.ts";

const saying = (move: number | string) => `set -- '${JSON.stringify(move)}'\n${SAYER}`;
const written = ({ folder }) => statSync(join(folder, "summary.json")).mtimeMs;
const played = ({ standings }) => Object.fromEntries(standings.map(({ name, matches }) => [name, matches]));

test("more games give what a longer tournament would have", async () => {
  const bots = [sayer("a", 1), sayer("b", 2), sayer("c", 3)];
  const short = project({ bots, tournament: { games: 2 } });
  const { folder } = await short.json("run", "t.yaml");
  const before = (await allMatches(folder)).map(written);
  const longer = await short.json("resume", folder, "--games", "3");
  expect(await resultsOf(longer)).toEqual(
    await resultsOf(await project({ bots, tournament: { games: 4 } }).json("run", "t.yaml")),
  );
  expect((await allMatches(folder)).slice(0, 6).map(written)).toEqual(before);
});

test("bots are added, dropped and replaced, and a reader that is open follows", async () => {
  const bots = [sayer("bad", "throw"), sayer("a", 0), sayer("b", 10)];
  const { start, json, folder } = project(
    { bots, tournament: { games: 2 } },
    { "late.sh": saying(20), "v2.sh": saying(30) },
  );
  expect((await start("run", "t.yaml")).exitCode).toBe(1);
  const reader = await openTournament(folder());
  expect(reader.report().failed.count).toBe(4);
  const kept = (await allMatches(folder())).slice(4);

  const first = await json("resume", folder(), "--drop", "bad", "--add", "./late.sh");
  expect(first).toMatchObject({ matches: 6, scheduled: 6, complete: true, failed: { count: 0 }, dropped: ["bad"] });
  expect(first.standings.map(({ name, wins }) => [name, wins])).toEqual([
    ["late", 4],
    ["b", 2],
    ["a", 0],
  ]);
  expect((await allMatches(folder())).slice(0, 2)).toEqual(kept);
  expect(reader.report().standings).toEqual(first.standings);

  const second = await json("resume", folder(), "--drop", "a", "--add", "a=./v2.sh", "--games", "4");
  expect(second.standings[0]).toMatchObject({ name: "a", wins: 8, losses: 0 });
  expect(played(second)).toEqual({ a: 8, late: 8, b: 8 });
  expect(await json("standings")).toEqual(second);
  const { total, matches } = reader.matches({ bots: ["a"] });
  expect([total, matches.every((match) => match.bots.find(({ name }) => name === "a").rank === 1)]).toEqual([8, true]);
  reader.close();
  const listed = (await json("matches", folder(), "--bot", "a")).matches;
  expect(listed.map(({ match }) => match)).toEqual(matches.map(({ match }) => match));
  for (const { match } of [matches[0], kept[0]])
    expect(await json("rerun", first.folder, String(match))).toMatchObject({ same: true });
});

function stored(path: string) {
  const folder = temporaryFolder();
  cpSync(packagePath("tests/fixtures", path), folder, { recursive: true });
  return folder;
}

// The first is a gauntlet as the first release stored it, half played. The second is that one after an extension that
// was interrupted. Neither must ever be made again.
test.each([
  ["format-1/gauntlet", { games: 6, drop: ["paper"], add: [{ name: "late", path: "random" }] }],
  ["format-2/gauntlet", {}],
])("the stored %s is extended, and keeps its results", async (path, extension) => {
  const folder = stored(path);
  const before = (await allMatches(folder)).filter(({ bots }) => bots.every(({ name }) => name !== "paper"));
  expect(before.length).toBeGreaterThan(1);
  const result = await resumeTournament(folder, { jobs: 1, ...extension });
  expect(played(result)).toEqual({ rock: 12, scissors: 6, late: 6 });
  const matches = await allMatches(folder);
  expect(matches.slice(0, before.length)).toEqual(before);
  expect(matches.map(({ match }) => match)).toEqual([3, 4, 7, 8, 9, 10, 11, 12, 15, 16, 17, 18]);
  expect(await readStandings(folder)).toEqual(result);
});

test.each([
  ["tournament", { games: 8 }, "Only a round robin or a gauntlet"],
  ["gauntlet", { games: 2 }, "cannot be lower"],
  ["gauntlet", { games: 1e12 }, "over a billion"],
  ["gauntlet", { drop: ["papr"] }, 'Did you mean "paper"?'],
  ["gauntlet", { drop: ["rock"] }, "plays in every match"],
  ["gauntlet", { drop: ["paper", "scissors"] }, "there would be 1"],
  ["gauntlet", { add: ["paper=random"] }, "A bot named paper is already playing"],
  ["gauntlet", { games: 8, drop: ["paper"], add: ["./nowhere"] }, "nowhere does not exist"],
])("a %s is left as it was by %j", async (name, extension, message) => {
  const folder = stored(`format-1/${name}`);
  const plan = () => readFileSync(join(folder, "tournament.json"), "utf8");
  const before = plan();
  await expect(resumeTournament(folder, { jobs: 1, ...extension })).rejects.toThrow(message);
  expect(plan()).toBe(before);
});
