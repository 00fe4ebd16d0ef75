import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { execa } from "execa";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { gameModule, pythonBot } from "../src/testing/bots.ts";
import { hasCommand, sky, temporaryFolder } from "../src/testing/index.ts";
import { readFrames } from "../src/testing/match.ts";

const WIDE = "timeouts: { init: 60, move: 30 }";

const project = (keys = "", files = {}) =>
  temporaryFolder({
    "match.yaml": `game: rock-paper-scissors\n${WIDE}\n${keys || "options: { rounds: 3 }"}`,
    "bots/paper.py": pythonBot('print("pondering", turn, file=sys.stderr, flush=True); answer("paper")'),
    "bots/rock.py": pythonBot('answer("\\x1b[31mstone" if turn == 2 else "rock")'),
    ...files,
  });

const onlyRun = (cwd) => join(cwd, "logs", readdirSync(join(cwd, "logs"))[0]);

describe("sky run", () => {
  test("--json prints the summary alone, with paths taken from the file", async () => {
    const folder = project();
    const run = () => sky(["run", join(folder, "match.yaml"), "--json", "--seed", "42", "--watch"], { cwd: "/" });
    const [first, second] = await Promise.all([run(), run()]);
    const summary = JSON.parse(first.stdout);
    expect(summary).toMatchObject({ seed: 42, turns: 3, bots: [{ name: "paper", score: 3 }, { score: -2 }] });
    expect(JSON.parse(readFileSync(join(summary.folder, "summary.json"), "utf8"))).toEqual(summary);
    expect(JSON.parse(second.stdout).folder).not.toBe(summary.folder);
    expect(first.stderr).toContain("rock-paper-scissors, turn 3");
  });

  test("its table explains penalties and crashes, with no escape from a bot", async () => {
    const crasher = pythonBot('assert turn < 3, "\\x1b]0;owned\\x07"\nanswer("paper")');
    const { stdout, exitCode } = await sky(["run", "match.yaml"], { cwd: project("", { "bots/paper.py": crasher }) });
    expect(exitCode).toBe(0);
    expect(stdout).toMatch(
      /rock was penalised 2 points for 1 invalid move\.\n {2}The first was on turn 2 \(invalid-move\)/,
    );
    expect(stdout).toMatch(/paper was disqualified on turn 3 \(crashed\)[\s\S]*AssertionError: \\x1b\]0;owned/);
    expect(stdout).toMatch(/are in logs\/\d{4}-/);
    expect(stdout).not.toContain("\x1b");
  });

  test.each([
    [["run", "match.yaml"], "sead: 1", 'match.yaml:3: sead: this key is unknown. Did you mean "seed"?'],
    [["run", "other.yaml"], "", "other.yaml does not exist."],
    [["run", "match.yaml", "--jobs", "0"], "", "whole number"],
    [["rnu", "match.yaml"], "", "Did you mean run?"],
    [["replay"], "", "Play a match first"],
  ])("%j is a wrong call, and starts nothing", async (args, keys, message) => {
    const cwd = project(keys);
    const { exitCode, stdout, stderr } = await sky(args, { cwd });
    expect({ exitCode, stdout }).toEqual({ exitCode: 2, stdout: "" });
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(existsSync(join(cwd, "logs"))).toBe(false);
  });

  test("a game that throws exits with 1, and shows its line", async () => {
    const game = gameModule("turn(state) { return state.nothing.here; }");
    const cwd = temporaryFolder({
      "match.yaml": `game: sums\n${WIDE}`,
      "games/sums.ts": game,
      "bots/a.py": pythonBot("answer(1)"),
    });
    const { exitCode, stderr } = await sky(["run", "match.yaml"], { cwd });
    expect(exitCode).toBe(1);
    expect(stderr).toMatch(/The game sums failed in turn\(\) on turn 1: .*\n {2}in turn: return state\.nothing\.here;/);
  });

  test("a game's prints and timers neither spoil --json nor keep Sky alive", async () => {
    const game = `${gameModule()}console.log("debugging"); setInterval(() => {}, 1000);`;
    const cwd = temporaryFolder({
      "match.yaml": `game: sums\n${WIDE}`,
      "games/sums.ts": game,
      "bots/a/main.py": pythonBot("answer(1)"),
    });
    writeFileSync(join(cwd, "match.yaml"), "\nbots: [a]", { flag: "a" });
    const { stdout, stderr } = await sky(["run", "match.yaml", "--json"], { cwd });
    expect(JSON.parse(stdout).turns).toBe(3);
    expect(stderr).toBe("debugging");
    expect((await sky(["logs", join(onlyRun(cwd), "summary.json")], { cwd })).stdout).toContain("You won");
  });

  test("a game in an endless loop is pointed out, and Ctrl-C still ends it", async () => {
    const game = gameModule("turn() { for (;;); }");
    const cwd = temporaryFolder({
      "match.yaml": `game: sums\n${WIDE}`,
      "games/sums.ts": game,
      "bots/a.py": pythonBot("answer(1)"),
    });
    const running = sky(["run", "match.yaml"], { cwd });
    running.stderr.once("data", () => running.kill("SIGINT"));
    expect(await running).toMatchObject({
      signal: "SIGINT",
      stderr: expect.stringMatching(/endless loop\.\n {2}in turn/),
    });
  });

  test.each([
    ["SIGINT", 130],
    ["SIGKILL", undefined],
  ])("after %s the replay has a beginning that verifies", async (signal, code) => {
    const cwd = project("options: { rounds: 100000000 }");
    const running = sky(["run", "match.yaml"], { cwd });
    await vi.waitFor(async () => expect((await readFrames(onlyRun(cwd))).length).toBeGreaterThan(5), {
      timeout: 60_000,
    });
    running.kill(signal);
    expect((await running).exitCode).toBe(code);
    expect((await sky(["replay", "--verify"], { cwd })).stdout).toMatch(/^Verified: .* stops before the end/);
  });
});

describe("a match that has been played", () => {
  async function played() {
    const cwd = project();
    await sky(["run", "match.yaml"], { cwd });
    return { cwd, run: (...args) => sky(args, { cwd }) };
  }

  test("is shown by sky replay and sky logs", async () => {
    const { cwd, run } = await played();
    expect((await run("replay")).stdout.match(/, turn \d/g)).toHaveLength(4);
    expect((await run("replay", "--turn", "2")).stdout).toMatch(
      /^rock-paper-scissors, turn 2\n[\s\S]*rock +-2 .*invalid-move\s*$/,
    );
    expect(await run("replay", "--turn", "9")).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("turns 0 to 3"),
    });
    expect((await run("logs", "paper", "--turn", "2", "--channel", "stderr")).stdout).toBe(
      "turn 2 [stderr] pondering 2",
    );
    expect((await run("logs", onlyRun(cwd), "rock", "--channel", "move_errors")).stdout).toMatch(
      /^turn 2 \[move-errors\] [^\n]*$/,
    );
    expect((await run("logs")).stdout).toMatch(/== paper ==[\s\S]*== rock ==/);
    expect(await run("logs", "rok")).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('Did you mean "rock"?'),
    });
  });

  test("fails --verify once it is changed", async () => {
    const { cwd, run } = await played();
    const path = join(onlyRun(cwd), "replay.jsonl.gz");
    writeFileSync(
      path,
      gzipSync(gunzipSync(readFileSync(path)).toString().replace('"moves":["paper",null]', '"moves":[null,null]')),
    );
    expect(await run("replay", "--verify")).toMatchObject({
      exitCode: 1,
      stdout: expect.stringContaining("differs on turn 2"),
    });
  });

  test.skipIf(!hasCommand("tmux"))("is stepped through with keys in a narrow terminal", async () => {
    const { cwd } = await played();
    const tmux = (...args) => execa("tmux", ["-S", join(cwd, "tmux"), ...args], { cwd, reject: false });
    onTestFinished(() => tmux("kill-server"));
    await tmux(
      "new-session",
      "-d",
      "-x",
      "36",
      "-y",
      "16",
      `'${process.execPath}' '${packagePath("bin/sky.js")}' replay; echo "left with $?"; sleep 60`,
    );
    const shows = (text) =>
      vi.waitFor(async () => expect((await tmux("capture-pane", "-p")).stdout).toContain(text), { timeout: 60_000 });
    await shows("turn 0 of 3");
    for (const [keys, text] of [
      [["Right"], "turn 1 of 3"],
      [["f"], "turn 2 of 3"],
      [["0", "Enter"], "turn 0 of 3"],
      [["Space"], "turn 3 of 3"],
      [["q"], "left with 0"],
    ]) {
      await tmux("send-keys", ...keys);
      await shows(text);
    }
  });
});

test("sky games and sky bots list a project's own beside Sky's", async () => {
  const cwd = project("", { "games/sums.ts": gameModule(), "games/broken.js": "export default 1" });
  const games = await sky(["games"], { cwd });
  expect(games.stdout).toMatch(/sums +1 to 4 [\s\S]*zappy/);
  expect(games.stderr).toContain("broken cannot be played");
  const { stdout } = await sky(["bots", "--game", "snake"], { cwd });
  expect(stdout).toMatch(/paper +any +Python +bots\/paper\.py[\s\S]*greedy +snake +Python +comes with Sky/);
  expect(stdout).not.toContain("minimax");
});

test("a reader that stops early is no failure", async () => {
  const cwd = project("options: { rounds: 2000 }");
  await sky(["run", "match.yaml"], { cwd });
  const pipeline = 'set -o pipefail; "$0" "$1" replay | head -1';
  const result = await execa("bash", ["-c", pipeline, process.execPath, packagePath("bin/sky.js")], { cwd });
  expect(result).toMatchObject({
    stdout: "rock-paper-scissors, turn 0",
    stderr: expect.stringMatching(/^This is the match .*$/),
  });
});
