import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { findMatch, listMatches, readInput, rerunMatch } from "../src/index.ts";
import { echoingBot, gameModule, pythonBot } from "../src/testing/bots.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";

const ROOMY = "timeouts: { init: 60, move: 30 }";
const FILES = {
  "games/sums.js": gameModule(),
  "bots/low.py": pythonBot("print('low on', turn, file=sys.stderr); answer(int(sys.argv[1]))"),
  "bots/high.py": pythonBot("answer('two' if turn == 3 and message['bot_id'] == 0 else 4)"),
  "fixed.py": pythonBot("answer(int(sys.argv[1]) if turn < 2 else 9)"),
};

/** Runs `keys` in a new project, and gives a way to run more commands there. */
async function played(keys, files = FILES) {
  const cwd = temporaryFolder({ ...files, "match.yaml": keys });
  const call = (...words) => sky(words, { cwd, stripFinalNewline: false });
  const json = async (...words) => JSON.parse((await call(...words, "--json")).stdout);
  const summary = await json("run", "match.yaml");
  return { cwd, call, json, summary, folder: summary.folder };
}

const sums = (more) => `game: sums\n${ROOMY}\nbots: [{ name: low, args: [1] }, high]\n${more}`;

test("a tournament's matches are listed, shown and played again by their numbers", async () => {
  const { cwd, call, json, folder } = await played(sums("tournament: { games: 4 }"));
  const numbers = async (...flags) => (await json("matches", ...flags)).matches.map(({ match }) => match);
  expect(await numbers()).toEqual([1, 2, 3, 4]);
  expect(await numbers("--lost")).toEqual([1, 2, 3, 4]);
  expect(await numbers("--bot", "high", "--lost")).toEqual([]);
  expect(await numbers("--faults")).toEqual([2, 4]);
  expect(await numbers("--faults", "--bot", "low")).toEqual([]);
  expect((await call("matches", folder)).stdout).toMatch(/^ +2 +high v low +6 : 3 +high +3 +high: 1 fault$/m);
  expect((await listMatches(folder, { faults: true })).matches[0].folder).toBe(await findMatch(folder, 2));

  const log = await call("logs", folder, "2", "low", "--turn", "3", "--channel", "stderr");
  expect(log.stderr).toMatch(/^This is match 2 of logs\/\S+: high v low\.$/m);
  expect(log.stdout).toBe("turn 3 [stderr] low on 3\n");
  expect((await call("replay", "3", "--verify")).stderr).toContain("match 3 of");
  expect((await call("replay", folder, "5")).stderr).toMatch(/There is no match 5 in .*: it has matches 1 to 4/);

  writeFileSync(join(cwd, "bots/low.py"), "");
  expect(await json("rerun", folder, "2")).toMatchObject({ same: true, difference: null, original: { match: 2 } });
  const { stdout } = await call("rerun", "2", "--with", "low=./fixed.py");
  expect(stdout).toContain("The first turn that differs is turn 2: low played 9, but the first time it played 1.");
});

test("a match in which no bot played is listed as a loss, and not as a draw", async () => {
  const files = { ...FILES, "bots/a.py": "", "bots/b.py": "" };
  const { call } = await played(`game: sums\n${ROOMY}\nbots: [a, b]\ntournament: { games: 2 }`, files);
  expect((await call("matches", "--lost")).stdout).toMatch(/^ +2 +b v a .* none /m);
});

test("--lost means the first bot of a test with more seats, and is refused with one seat", async () => {
  const { json, call } = await played(sums("tournament: { games: 2, seats: 3, sprt: {} }"));
  expect(await json("matches", "--lost")).toMatchObject({ bot: "low", matches: [{ match: 1 }] });
  const alone = await played(sums("tournament: { games: 2, seats: 1, sprt: {} }"));
  expect((await call("matches", alone.folder)).stdout).not.toContain("draw");
  expect((await call("matches", alone.folder, "--lost")).stderr).toContain("no match has a loser");
});

test("with no folder, a newer tournament comes before an older match", async () => {
  const { call } = await played(sums(""));
  expect((await call("logs")).stderr).toContain("This is the match in logs/");
  await call("play", "sums", "high", "high", "--games", "2");
  for (const command of ["logs", "replay"])
    expect((await call(command)).stderr).toMatch(/This is match \d of .*tournament/);
});

test("a match that was not kept can be played again, also against a new version", async () => {
  const { cwd, call, folder } = await played(sums("tournament: { games: 2, keep: none }"));
  expect((await call("replay", folder, "1")).stderr).toMatch(/Match 1 was not kept.*sky rerun \S+ 1$/m);
  expect(await rerunMatch(folder, { match: 1 })).toMatchObject({ same: true });
  const swapped = await rerunMatch(folder, { match: 1, with: { low: join(cwd, "fixed.py") } });
  expect(swapped).toMatchObject({ same: false, difference: { turn: 2 } });
});

test("a single match is played again with its random seed, and a new version brings its own bot.yaml", async () => {
  const bot = pythonBot("answer(int(sys.argv[1]) * int(os.environ['STAKE']))");
  const files = { ...FILES, "v1/main.py": bot, "v1/bot.yaml": "args: [1]" };
  const { cwd, json, summary } = await played(`game: sums\n${ROOMY}\nbots: [{ path: v1, env: { STAKE: 10 } }]`, files);
  expect(await json("rerun")).toMatchObject({ seed: summary.seed, same: true, bots: [{ score: 30 }] });
  writeFileSync(join(cwd, "v1/bot.yaml"), "args: [2]");
  expect(await json("rerun", "--with", "v1=./v1")).toMatchObject({ difference: { turn: 1 }, bots: [{ score: 60 }] });
});

test("a match of the first release is played again, with its bots found by name", async () => {
  const cwd = temporaryFolder();
  cpSync(packagePath("tests/fixtures/format-1/matches/connect-four"), join(cwd, "logs/old"), { recursive: true });
  const again = JSON.parse((await sky(["rerun", "logs/old", "--json"], { cwd })).stdout);
  expect(again).toMatchObject({ same: true, warnings: [expect.stringContaining("by name")] });

  const replay = join(cwd, "logs/old/replay.jsonl.gz");
  const unprotected = gunzipSync(readFileSync(replay)).toString().replace('"sandbox":true', '"sandbox":false');
  expect(unprotected).toContain('"sandbox":false');
  writeFileSync(replay, gzipSync(unprotected));
  expect(JSON.parse((await sky(["rerun", "logs/old", "--json"], { cwd })).stdout).sandbox).toContain("seccomp");
});

describe("--input is exactly what the bot read", () => {
  const heard = (folder, name) =>
    [...readFileSync(join(folder, `${name}.log`), "utf8").matchAll(/^turn \d+ \[stderr\] (.*\n)/gm)]
      .map(([, line]) => line)
      .join("");
  const BOTS = {
    "games/sums.js": gameModule(),
    "bots/sloppy.py": echoingBot("answer('x' if turn % 2 else 1)"),
    "bots/steady.py": echoingBot("answer(2)"),
    "bots/brittle.py": echoingBot("assert turn < 3 or os._exit(1); answer(3)"),
    "bots/mute.py": "",
  };

  test.for([
    [
      "faults, a crash and a bot that never starts",
      `${ROOMY}\nbots: [sloppy, { name: steady, params: { a: 1 } }, brittle, mute]`,
    ],
    ["too many faults", `${ROOMY}\npenalties: { max-faults: 2 }\nbots: [sloppy, steady, brittle]`],
    [
      "time banks",
      "timeouts: { init: 60, bank: 50, increment: 1 }\nbots: [sloppy, { name: steady, timeouts: { move: 40 } }, brittle]",
    ],
  ])("with %s", async ([, keys]) => {
    const { call, folder } = await played(`game: sums\noptions: { turns: 5 }\n${keys}`, BOTS);
    for (const name of ["sloppy", "steady", "brittle"]) {
      expect(heard(folder, name)).toContain('"turn":3');
      expect((await call("replay", "--input", name)).stdout).toBe(heard(folder, name));
    }
  });

  test("in the classic protocol of Lighthouses, in a tournament", async () => {
    const classic = `import json, random, sys
for number, line in enumerate(sys.stdin):
    sys.stderr.write(line); sys.stderr.flush()
    if number == 0: print('{"name": "x"}', flush=True)
    elif number % 2: print(json.dumps({"command": "move", "x": 3 if number % 6 == 1 else random.randint(-1, 1), "y": 0}), flush=True)
`;
    const keys = `game: lighthouses\n${ROOMY}\noptions: { rounds: 8 }\nbots: [{ name: old, protocol: classic }, random]\ntournament: { games: 2 }`;
    const folder = await findMatch((await played(keys, { "bots/old.py": classic })).folder, 2);
    const chunks = [];
    for await (const chunk of readInput(folder, "old")) chunks.push(chunk);
    expect(heard(folder, "old")).toContain('"success": false');
    expect(Buffer.concat(chunks).toString()).toBe(heard(folder, "old"));
  });

  test("or refused, where the rules have changed", async () => {
    const { cwd, call } = await played(`game: sums\n${ROOMY}\nbots: [steady]`, BOTS);
    writeFileSync(join(cwd, "games/sums.js"), gameModule().replace("sum + (", "sum - ("));
    expect(await call("replay", "--input", "steady")).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("turn 1 differs"),
    });
  });
});
