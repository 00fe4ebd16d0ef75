import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readLines } from "../src/base/text-file.ts";
import { parseTimeControl } from "../src/match/config/time-control.ts";
import { openReplay } from "../src/match/replay/replay-reader.ts";
import { hasCommand, sky, temporaryFolder } from "../src/testing/index.ts";
import { readPlan } from "../src/tournament/folder.ts";
import { openOpenings } from "../src/tournament/openings.ts";
import { Schedule } from "../src/tournament/schedule.ts";
import { startRedis } from "../src/tournament/testing/redis.ts";

async function headersIn(folder: string) {
  const matches = readdirSync(join(folder, "matches")).sort();
  return Promise.all(matches.map(async (name) => (await openReplay(join(folder, "matches", name))).header));
}

const listed = (openings: string) => `game: rock-paper-scissors
bots: [cycle, cycle, cycle]
timeouts: { init: 60, move: 30 }
tournament:
  openings:
${openings}`;

test("every pairing plays each listed opening from both seats, in one order", async () => {
  const cwd = temporaryFolder({ "match.yaml": listed("  - { rounds: 1 }\n  - { Rounds: '2' }\n  - { rounds: 3 }") });
  const { stdout, stderr } = await sky(["run", "match.yaml", "--json"], { cwd });
  const headers = await headersIn(JSON.parse(stdout || stderr).folder);
  const played = new Map();
  for (const { bots, options } of headers)
    played.set(bots.join(), [...(played.get(bots.join()) ?? []), options.rounds]);
  const [order] = played.values();
  expect(order.toSorted()).toEqual([1, 2, 3]);
  expect([...played.values()]).toEqual(Array(6).fill(order));
});

test.each([
  [listed("  - { rounds: 1 }\n  - { rounds: 0 }"), /match.yaml:7: .*rounds/],
  [listed("    book.epd"), /rock-paper-scissors cannot read openings from a file/],
  ["game: chess\nbots: [random, greedy]\ntournament:\n  openings:\n  - {}\n  - { moves: e5 }", /yaml:6: .*e5 is not/],
  ["game: chess\nbots: [random, greedy]\ntournament: { openings: book.epd }", /book.epd:2: a FEN has 4 to 6/],
])("a bad opening is refused before play, with its line: %#", async (text, message) => {
  const cwd = temporaryFolder({ "match.yaml": text, "book.epd": "4k3/8/8/8/8/8/P7/4K3 w - -\nhello" });
  const { stderr, exitCode } = await sky(["run", "match.yaml"], { cwd });
  expect([exitCode, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(readdirSync(cwd)).not.toContain("logs");
});

test("sky play takes a time control and a book, of which the tournament keeps a copy", async () => {
  const book = ["e4", "d4", "c4"].map((move) => `[Event "Grünfeld"]\r\n\r\n1. ${move} *\r\n`).join("");
  const cwd = temporaryFolder({ "book.pgn": Buffer.from(`\ufeff${book}`, "utf16le") });
  const flags = ["--tc", "1:00+0.5", "--openings", "book.pgn", "--option", "maxmoves=1", "--seed", "1", "--json"];
  const { stdout, stderr } = await sky(["play", "chess", "random", "greedy", ...flags], { cwd });
  const { folder } = JSON.parse(stdout || stderr);
  const headers = await headersIn(folder);
  expect(headers[0].settings.timeouts).toMatchObject({ bank: 60, increment: 0.5 });
  rmSync(join(cwd, "book.pgn"));
  const optionsOf = await openOpenings(readPlan(folder));
  expect(headers.map(({ options }) => options)).toEqual([0, 0, 1, 1, 2, 2].map(optionsOf));
  // Stored tournaments go on in this order.
  expect([0, 1, 2, 3].map((place) => optionsOf(place).moves[0])).toMatchInlineSnapshot(`
    [
      "d2d4",
      "e2e4",
      "c2c4",
      "d2d4",
    ]
  `);
});

test.skipIf(!hasCommand("redis-server"))("workers play the openings that a local run plays", async () => {
  const redis = await startRedis();
  await redis.worker(["--jobs", "1"], { SKY_CACHE: temporaryFolder() });
  const keys = {
    game: "chess",
    bots: ["random", "greedy"],
    seed: 1,
    options: { maxmoves: 1 },
    timeouts: { bank: 600 },
  };
  const file = (openings) => JSON.stringify({ ...keys, tournament: { openings } });
  const cwd = temporaryFolder({
    "book.pgn": "1. e4 *\n1. d4 *\n",
    "book.yaml": file("book.pgn"),
    "list.yaml": file([{ moves: ["e2e4"] }, { moves: ["d2d4"] }]),
  });
  async function starts(...args: string[]) {
    const { stdout, stderr, exitCode } = await sky(["run", ...args, "--json"], { cwd });
    expect(exitCode, stderr).toBe(0);
    return (await headersIn(JSON.parse(stdout).folder)).map(({ bots, start }) => `${bots[0]} ${start.view.fen}`);
  }
  const local = await starts("book.yaml", "--jobs", "1");
  expect(new Set(local).size).toBe(4);
  expect(await starts("book.yaml", "--queue", redis.url)).toEqual(local);
  expect(await starts("list.yaml", "--queue", redis.url)).toEqual(local);
});

test("a later round goes on with the next openings", () => {
  const schedule = new Schedule({ format: "swiss", games: 4, seats: 2, rounds: 2, keep: "all" }, 4, 1);
  const seats = [1, 2].map((rank) => ({ rank, score: 0 }));
  for (let match = 1; match <= 8; match++)
    schedule.record({ ...schedule.fixture(match), seats, turns: 9, error: null });
  const places = Array.from({ length: 16 }, (_, index) => schedule.openingOf(index + 1));
  expect(places.join("")).toBe("0000111122223333");
});

test("lines are the same wherever a read ends", () => {
  const path = join(temporaryFolder(), "lines");
  for (const length of [65_533, 65_534, 65_535, 65_536]) {
    writeFileSync(path, `${"a".repeat(length)}\r\né\r\n\r\nb\r`);
    expect([...readLines(path)].map((line) => line.length)).toEqual([length, 1, 0, 1]);
  }
});

test("time controls", () => {
  expect(["10+0.1", "60", "1:30+1"].map(parseTimeControl)).toEqual([
    { bank: 10, increment: 0.1 },
    { bank: 60, increment: 0 },
    { bank: 90, increment: 1 },
  ]);
  expect(() => parseTimeControl("40/60")).toThrow("does not support repeating time controls");
  expect(() => parseTimeControl("fast")).toThrow("such as 10+0.1");
});
