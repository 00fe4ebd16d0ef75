import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { playGame } from "../src/index.ts";
import { gameModule, pythonBot } from "../src/testing/bots.ts";
import { commit } from "../src/testing/git.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";

const GAME = gameModule("defaults: { timeouts: { init: 60, move: 30 } }");

/** A project whose bot has been improved since its last commit. */
function project() {
  const cwd = commit(temporaryFolder({ "games/sums.js": GAME, "bot/main.py": pythonBot("answer(1)") }));
  writeFileSync(join(cwd, "bot/main.py"), pythonBot("answer(2)"));
  return cwd;
}

const json = async (cwd, ...words) => JSON.parse((await sky([...words, "--json"], { cwd })).stdout);

test("--games and --sprt make it a tournament", async () => {
  const cwd = project();
  const played = await json(cwd, "play", "sums", "./bot", "./bot@HEAD", "--games", "2", "--sprt", "--reuse");
  expect(JSON.parse(readFileSync(join(played.folder, "tournament.json"), "utf8")).settings.reuse).toBe(true);
  expect(played).toMatchObject({ matches: 2, sprt: { elo1: 5 }, standings: [{ name: "bot", wins: 2 }, {}] });
});

test("--elo0 and --elo1 set the test's bounds", async () => {
  const flags = ["--games", "2", "--sprt", "--elo0", "-1.5", "--elo1", "20"];
  const { sprt } = await json(project(), "play", "sums", "./bot", "./bot@HEAD", ...flags);
  expect(sprt).toMatchObject({ elo0: -1.5, elo1: 20 });
});

test("--no-reuse turns off a game's default", async () => {
  const cwd = project();
  writeFileSync(join(cwd, "games/sums.js"), gameModule("defaults: { reuse: true, timeouts: { init: 60, move: 30 } }"));
  async function reuseWith(...flags) {
    const { folder } = await json(cwd, "play", "sums", "./bot", "./bot", "--games", "2", "--jobs", "1", ...flags);
    return JSON.parse(readFileSync(join(folder, "tournament.json"), "utf8")).settings.reuse;
  }
  expect([await reuseWith(), await reuseWith("--no-reuse")]).toEqual([true, undefined]);
});

test("a match file's entry takes rev", async () => {
  const cwd = project();
  writeFileSync(join(cwd, "match.yaml"), "game: sums\nbots: [{ name: old, path: bot, rev: main }, ./bot]");
  expect((await json(cwd, "run", "match.yaml")).bots).toMatchObject([{ name: "old", score: 3 }, { score: 6 }]);
});

test.each([
  [["--option", "sise=[9, 9]"], 'sky: options.sise: this key is unknown. Did you mean "size"?'],
  [["--option", "size"], 'sky: --option takes KEY=VALUE, not "size".'],
  [["--option", "a.b=1", "--option", "a.b=2"], "sky: --option: a.b is given twice."],
  [["--elo0", "0"], "sky: --elo0 and --elo1 can only be used with --sprt."],
  [["--sprt", "--elo1", "0,5"], expect.stringContaining("Expected a number.")],
  [["random", "--sprt"], expect.stringContaining("sprt compares exactly two bots, but there are 3.")],
])("%j is refused", async (words, message) => {
  const { stderr, exitCode } = await sky(["play", "snake", "greedy", "random", ...words], { cwd: temporaryFolder() });
  expect([exitCode, stderr]).toEqual([2, message]);
});

test("a program plays with no file", async () => {
  const settings = { options: { rounds: 2 }, logs: temporaryFolder() };
  expect(await playGame("rock-paper-scissors", ["random", "random"], settings)).toMatchObject({ turns: 2 });
  expect(await playGame("rock-paper-scissors", ["random", "random"], { ...settings, games: 2 })).toMatchObject({
    matches: 2,
  });
});
