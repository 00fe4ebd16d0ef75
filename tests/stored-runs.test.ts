// Stored matches, tournaments and tuning runs with time banks, openings and referees. See fixtures/README.md.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import {
  listMatches,
  openReplay,
  readPgn,
  readStandings,
  readTune,
  rerunMatch,
  resumeTournament,
  resumeTune,
  verifyReplay,
} from "../src/index.ts";
import { temporaryFolder } from "../src/testing/index.ts";
import { readFrames } from "../src/testing/match.ts";
import { getJson, getPictures, view } from "../src/viewer/testing/index.ts";

const PROJECT = packagePath("tests/fixtures/project");
const NIM = join(PROJECT, "games/nim.py");

function stored(path: string) {
  const logs = temporaryFolder();
  cpSync(packagePath("tests/fixtures", path), join(logs, "old"), { recursive: true });
  return { logs, folder: join(logs, "old") };
}

async function expectWhole(folder: string, game?: string) {
  const { turns, bots } = JSON.parse(readFileSync(join(folder, "summary.json"), "utf8"));
  expect(await verifyReplay(folder, { game })).toEqual({ turns, complete: true, difference: null });
  expect((await readFrames(folder)).at(-1).ranks).toEqual(bots.map(({ rank }) => rank));
}

async function expectSameAgain(folder: string) {
  const plan = join(folder, "plan.json");
  const project = temporaryFolder();
  cpSync(PROJECT, project, { recursive: true });
  writeFileSync(plan, readFileSync(plan, "utf8").replaceAll("/tmp/sky-project", project));
  expect(await rerunMatch(folder)).toMatchObject({ same: true, difference: null });
}

/** Each match's opening: the number of sticks, or the square of the first move. */
async function openingsIn(folder: string) {
  const { matches } = await listMatches(folder);
  const headers = await Promise.all(matches.map(async (match) => (await openReplay(match.folder)).header));
  return headers.map(({ options }) => options.sticks ?? options.moves[0].slice(2)).join(" ");
}

test("a chess match with time banks verifies, is drawn, gives PGN and is played again", async () => {
  const { logs, folder } = stored("format-1/matches/chess");
  await expectWhole(folder);
  const frames = await readFrames(folder);
  expect([frames[0].banks, frames.at(-1).banks.map((left) => Math.round(2 * left) / 2)]).toEqual([
    [60, 30],
    [61.5, 31.5],
  ]);
  const pictures = await getPictures(`${await view(logs)}/api/matches/old/pictures/0`);
  expect(pictures.map(({ scene }) => scene.width)).toEqual(Array(7).fill(8));
  expect((await readPgn(folder).next()).value).toMatch(/"30\+0.5".*1\. e4 \{book\}.*\{\+0\.35\/1 .*\{-0\.20\/1 /s);
  await expectSameAgain(folder);
});

test("a referee's match verifies, shows each seat its view and is played again", async () => {
  const { logs, folder } = stored("format-1/matches/nim");
  await expectWhole(folder, NIM);
  expect((await readFrames(folder))[2].faults).toEqual([{ seat: 1, kind: "invalid-move" }]);
  const url = `${await view(logs, { game: NIM })}/api/matches/old`;
  const [watched, seated] = [await getPictures(`${url}/pictures/0`), await getPictures(`${url}/seats/1/pictures/0`)];
  expect(watched.map(({ scene }) => scene.notes[0].text)).toEqual([7, 5, 4, 2, 1, -1].map((n) => `${n} sticks`));
  expect(seated[1].view).toEqual({ sticks: 5, secret: expect.any(Number) });
  await expectSameAgain(folder);
});

test.each([
  ["format-1/referee-tournament", NIM, 2, "4 4 6 6", { two: [2, 0], three: [2, 0] }],
  [
    "format-2/book-tournament",
    undefined,
    3,
    "e4 e4 d4 d4 e4 e4 e4 e4 d4 d4 d4 d4",
    { a: [0, 8], b: [0, 8], late: [0, 8] },
  ],
])("the half-played %s opens, and goes on with its openings", async (path, game, played, openings, winsAndDraws) => {
  const { logs, folder } = stored(path);
  const before = (await listMatches(folder)).matches;
  expect(before).toHaveLength(played);
  await expectWhole(before[0].folder, game);
  const { standings, complete } = await readStandings(folder);
  expect(complete).toBe(false);
  expect(JSON.stringify(await getJson(`${await view(logs)}/api/tournaments/old`))).toContain(JSON.stringify(standings));

  const result = await resumeTournament(folder, { jobs: 1 });
  expect((await listMatches(folder)).matches.slice(0, played)).toEqual(before);
  expect(await openingsIn(folder)).toEqual(openings);
  expect(Object.fromEntries(result.standings.map(({ name, wins, draws }) => [name, [wins, draws]]))).toEqual(
    winsAndDraws,
  );
});

test.each([
  ["format-1/tournament", 5],
  ["format-1/gauntlet", 3],
  ["format-2/gauntlet", 3],
])("the viewer shows the standings of %s", async (path, bots) => {
  const { logs, folder } = stored(path);
  const { standings } = await readStandings(folder);
  expect(standings).toHaveLength(bots);
  expect(JSON.stringify(await getJson(`${await view(logs)}/api/tournaments/old`))).toContain(JSON.stringify(standings));
});

test("a half-played tuning run with a book opens, and goes on with its openings", async () => {
  const { logs, folder } = stored("format-1/book-tune");
  const progress = { matches: 2, scheduled: 4, complete: false, params: { score: 50 } };
  expect(await readTune(folder)).toMatchObject(progress);
  expect(await getJson(`${await view(logs)}/api/tunes/old`)).toMatchObject(progress);
  await expectWhole(join(folder, "matches/000002"));
  expect(await resumeTune(folder, { jobs: 1 })).toMatchObject({ matches: 4, complete: true, faults: { matches: 0 } });
  expect(await openingsIn(folder)).toBe("e4 e4 d4 d4");
  const whites = [];
  for await (const game of readPgn(folder)) whites.push(/White "(.*)"/.exec(game)[1]);
  expect(whites).toEqual(["a+", "a-", "a+", "a-"]);
});
