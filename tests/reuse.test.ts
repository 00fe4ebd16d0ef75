import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadMatchFile } from "../src/match/config/match-file.ts";
import { gameModule, pythonBot } from "../src/testing/bots.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";

/** Its every move is the number of games that its process has begun. `over` runs at each `game_over`. */
const counter = (over = "pass", move = "answer(games)", begin = "pass") =>
  pythonBot(move, {
    start: "games = 0",
    other: `
if message["call"] == "update_game_state": print("OK", flush=True)
if message["call"] == "init_bot":
    games += 1
    ${begin}
    print("begins", games, file=sys.stderr, flush=True)
if message["call"] == "game_over":
    print("ends", games, file=sys.stderr, flush=True)
    ${over}`,
  });

/** Plays a tournament on one worker, and gives each match's summary and log of the first bot. */
async function playAll(bots: Record<string, string>, keys: object = {}) {
  const match = {
    game: "sums",
    options: { turns: 1 },
    reuse: true,
    timeouts: { init: 60, move: 30 },
    tournament: { games: 4 },
  };
  const files = Object.fromEntries(Object.entries(bots).map(([name, code]) => [`bots/${name}.py`, code]));
  const cwd = temporaryFolder({
    ...files,
    "games/sums.js": gameModule(),
    "t.yaml": JSON.stringify({ ...match, ...keys }),
  });
  const { stdout, stderr } = await sky(["run", "t.yaml", "--json", "--jobs", "1"], { cwd });
  const matches = join(JSON.parse(stdout).folder, "matches");
  const summaries = readdirSync(matches)
    .sort()
    .map((name) => JSON.parse(readFileSync(join(matches, name, "summary.json"), "utf8")));
  const resultsOf = (bot: string) => summaries.map(({ bots }) => bots.find(({ name }) => name === bot));
  const logsOf = (bot: string) => summaries.map(({ folder }) => readFileSync(join(folder, `${bot}.log`), "utf8"));
  return { summaries, resultsOf, logsOf, stderr, scoresOf: (bot: string) => resultsOf(bot).map(({ score }) => score) };
}

test("a bot that stays plays every match in one process, with a log for each, and one that exits is restarted", async () => {
  const { scoresOf, logsOf } = await playAll({ stays: counter(), exits: counter("break") });
  expect([scoresOf("stays"), scoresOf("exits")]).toEqual([
    [1, 2, 3, 4],
    [1, 1, 1, 1],
  ]);
  expect(logsOf("stays").map((log) => log.match(/(begins|ends) \d/g).join())).toEqual(
    [1, 2, 3, 4].map((n) => `begins ${n},ends ${n}`),
  );
});

test("a rerun that differs names reuse as a cause", async () => {
  const { summaries } = await playAll({ a: counter(), b: counter() }, { tournament: { games: 2 } });
  const { stdout } = await sky(["rerun", summaries[1].folder], { cwd: temporaryFolder() });
  expect(stdout).toMatch(/differs is turn 1.*kept something from an earlier match/s);
});

test("it is off by default", async () => {
  expect((await playAll({ a: counter(), b: counter() }, { reuse: undefined })).scoresOf("a")).toEqual([1, 1, 1, 1]);
});

test("a game may make it the default, which a match file overrules", async () => {
  const files = { "games/sums.js": gameModule("defaults: { reuse: true }"), "bots/a.py": counter() };
  const cwd = temporaryFolder({ ...files, "on.yaml": "game: sums", "off.yaml": "game: sums\nreuse: false" });
  const reuseOf = async (name: string) => (await loadMatchFile(join(cwd, name))).settings.reuse;
  expect([await reuseOf("on.yaml"), await reuseOf("off.yaml")]).toEqual([true, undefined]);
});

test("a bot.yaml cannot turn it on", async () => {
  const cwd = temporaryFolder({
    "bot/main.py": counter(),
    "bot/bot.yaml": "reuse: true",
    "m.yaml": "game: snake\nbots: [./bot, ./bot]",
  });
  expect(await sky(["run", "m.yaml"], { cwd })).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining("reuse"),
  });
});

test("a bot that exits late, crashes at its second start, or ignores it, has no fault", async () => {
  const bots = {
    late: counter("time.sleep(0.1); break"),
    crashes: counter("pass", "answer(games)", "assert games == 1"),
  };
  const { scoresOf } = await playAll(bots);
  expect([scoresOf("late"), scoresOf("crashes")]).toEqual([
    [1, 1, 1, 1],
    [1, 1, 1, 1],
  ]);
  const deaf = await playAll({ deaf: counter("time.sleep(100)"), b: counter() }, { timeouts: { init: 3, move: 30 } });
  expect(deaf.scoresOf("deaf")).toEqual([1, 1, 1, 1]);
  expect(deaf.logsOf("deaf").filter((log) => log.includes("a new process is started")).length).toBe(1);
});

test("a bot that was disqualified, or still owes an answer, is restarted", async () => {
  const bots = {
    owes: counter("pass", "games == 2 or answer(games)"),
    out: counter("pass", 'answer(games if games < 2 else "x")'),
  };
  const { resultsOf } = await playAll(bots, {
    timeouts: { init: 60, move: 1 },
    penalties: { "max-faults": 1 },
    bots: ["owes", "out"],
  });
  expect(resultsOf("out").map(({ reason }) => reason)).toEqual([null, "too-many-faults", null, "too-many-faults"]);
  const owing = await playAll(bots, { timeouts: { init: 60, move: 1 } });
  expect(owing.scoresOf("owes")).toEqual([1, -1, 1, -1]);
});

test("a bot that piles up memory or files is replaced before it reaches a limit", async () => {
  const hog = counter("pass", 'globals()[games] = b"x" * (12 << 20); answer(games)');
  const writer = counter("pass", 'open(str(games), "wb").write(bytes(5 << 20)); time.sleep(0.2); answer(games)');
  const { summaries, scoresOf } = await playAll(
    { hog, writer },
    { limits: { memory: "64MB" }, tournament: { games: 8 } },
  );
  expect(summaries.flatMap(({ bots }) => bots.filter(({ reason }) => reason))).toEqual([]);
  for (const bot of ["hog", "writer"]) expect(Math.max(...scoresOf(bot))).toBeGreaterThan(1);
});

test("a chess engine is kept without a goodbye, and one that has piled up memory may exit by itself", async () => {
  const engine = (megabytes) => `import sys
games = 0
for line in sys.stdin:
    if line == "uci\\n": print("uciok", flush=True)
    if line == "isready\\n": print("readyok", flush=True)
    if line.startswith("go"): print("bestmove", "g8f6" if black else "g1f3", flush=True)
    if line.startswith("position"): black = "g1f3" in line
    if line == "ucinewgame\\n":
        games += 1
        if games == 2: pile = b"x" * (${megabytes} << 20)
        print("begins", games, file=sys.stderr, flush=True)
print("exits", file=sys.stderr, flush=True)`;
  const bots = ["tidy", "hog"].map((name) => ({ path: `bots/${name}.py`, protocol: "uci" }));
  const { logsOf } = await playAll(
    { tidy: engine(0), hog: engine(80) },
    { game: "chess", options: { maxmoves: 1 }, bots, limits: { memory: "128MB" } },
  );
  const story = (bot) => logsOf(bot).map((log) => log.match(/begins \d|exits/g).join());
  expect(story("tidy")).toEqual(["begins 1", "begins 2", "begins 3", "begins 4"]);
  expect(story("hog").slice(0, 3)).toEqual(["begins 1", "begins 2,exits", "begins 1"]);
});

test("with more bots than a worker keeps, matches of those that are running come first", async () => {
  const shell = `#!/bin/bash
while read -r line; do case $line in *init_bot*) echo OK; ((games++));; *get_move*) echo '{"turn":1,"move":'$games'}';; esac; done`;
  const files = Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`bots/b${index}.sh`, shell]));
  const match = {
    game: "sums",
    options: { turns: 1 },
    reuse: true,
    timeouts: { init: 60, move: 30 },
    tournament: { games: 2 },
  };
  const cwd = temporaryFolder({ ...files, "games/sums.js": gameModule(), "t.yaml": JSON.stringify(match) });
  const matches = join(
    JSON.parse((await sky(["run", "t.yaml", "--json", "--jobs", "1"], { cwd })).stdout).folder,
    "matches",
  );
  const scores = readdirSync(matches).flatMap((name) =>
    JSON.parse(readFileSync(join(matches, name, "summary.json"), "utf8")).bots.map(({ score }) => score),
  );
  expect(scores.length).toBe(264);
  expect(scores.filter((score) => score === 1).length).toBeLessThan(36);
});

test("a tournament that spends its time starting bots suggests it, once", async () => {
  const slow = pythonBot("answer(1)", { start: "time.sleep(0.2)" });
  const { stderr } = await playAll({ a: slow, b: slow }, { reuse: false, tournament: { games: 12 } });
  expect(stderr.match(/`reuse: true`/g)).toHaveLength(1);
});

test.each([
  ["rock-paper-scissors", { rounds: 8 }, ["learner", "contrarian", "tally", "gambler", "copycat"]],
  ["snake", { max_turns: 30 }, ["greedy", "strangler"]],
  ["lighthouses", { rounds: 30 }, ["surveyor", "random"]],
  ["zappy", { max_units: 200 }, ["druid", "random"]],
])("the example bots of %s play the same games with it as without", async (game, options, bots) => {
  const keys = { game, options, bots, seed: 1, tournament: { games: 4, format: "gauntlet" } };
  const [fresh, reused] = await Promise.all([playAll({}, { ...keys, reuse: false }), playAll({}, keys)]);
  expect(reused.summaries.map(({ fingerprint }) => fingerprint)).toEqual(
    fresh.summaries.map(({ fingerprint }) => fingerprint),
  );
});
