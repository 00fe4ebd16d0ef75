// The example bots and the starter run on Python 3.6, and a typed bot on 3.7, whose dataclasses it needs.
import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";

const pyenv = join(process.env.PYENV_ROOT ?? join(homedir(), ".pyenv"), "versions");
const installed = existsSync(pyenv) ? readdirSync(pyenv) : [];

/** The folder of the oldest interpreter that pyenv has, from 3.`minor` to 3.10. */
function oldestFrom(minor: number) {
  for (; minor <= 10; minor++) {
    const version = installed.find((name) => name.startsWith(`3.${minor}.`));
    if (version) return join(pyenv, version, "bin");
  }
  return undefined;
}

async function expectCleanMatch(bin: string, match: object) {
  const cwd = temporaryFolder({ "m.yaml": JSON.stringify({ timeouts: { init: 60, move: 30 }, ...match }) });
  const env = { PATH: bin + delimiter + process.env.PATH };
  const { stdout, stderr } = await sky(["run", "m.yaml", "--json"], { cwd, env });
  expect(stdout, stderr).not.toBe("");
  for (const bot of JSON.parse(stdout).bots)
    expect(bot).toMatchObject({ status: "finished", detail: null, no_moves: 0 });
}

test("a bot called random.py gets Python's own module, also when it is run by hand", async () => {
  const cwd = temporaryFolder();
  await sky(["new", "bot", "random.py", "--game", "connect-four"], { cwd });
  const starter = readdirSync(cwd, { recursive: true }).find((path) => path.endsWith("random.py"));
  for (const path of [
    join(cwd, starter),
    packagePath("bots/zappy/random.py"),
    packagePath("bots/lighthouses/random.py"),
  ]) {
    const { stdout } = await execa("python3", ["-B", path], { input: '{"call": "init_bot", "bot_seed": 1}\n' });
    expect(stdout).toBe("OK");
  }
});

describe.skipIf(!oldestFrom(7))("with an older python3 first on PATH", () => {
  const overTcp = (path: string) => ({ path, protocol: "tcp" });
  test.each([
    { game: "rock-paper-scissors", bots: ["learner", "random"], options: { rounds: 20 } },
    { game: "snake", bots: ["greedy", "random"] },
    { game: "lighthouses", bots: ["random", "surveyor", "classic"], options: { map: "cove", rounds: 60 } },
    { game: "bomberland", bots: ["sapper", "random"], options: { max_ticks: 60 } },
    { game: "mini-rts", bots: ["miner", overTcp("miner")], options: { millis: 10, ticks: 50 } },
    { game: "zappy", bots: ["druid", "random"], options: { max_units: 2500 } },
    { game: "zappy", bots: [overTcp("druid")], options: { max_units: 1000, frequency: 1000, no_food: true } },
  ])("the examples play $game", (match) => expectCleanMatch(oldestFrom(6), match));

  test("the typed example plays", () =>
    expectCleanMatch(oldestFrom(7), { game: "snake", bots: ["typed-python", "random"] }));
});
