import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gameModule, pythonBot } from "../src/testing/bots.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";
import { zipOf } from "../src/testing/zip.ts";

const good = pythonBot("answer(1)");
const project = (keys, files) =>
  temporaryFolder({
    "games/sums.js": gameModule(),
    "match.yaml": `game: sums\ntimeouts: { init: 60, move: 30 }\n${keys}`,
    ...files,
  });
const run = (cwd, ...flags) => sky(["run", "match.yaml", ...flags], { cwd });

test("a match says which entries it skipped, and plays the others", async () => {
  const cwd = project("", {
    "bots/ann.zip": zipOf({ "ann/play.py": `import helper\n${good}`, "ann/helper.py": "" }),
    "bots/ann/project/main.py": good,
    "bots/bob.ipynb": "{}",
  });
  const { stdout } = await run(cwd);
  expect(stdout).toContain("1 entry was skipped:\n  bob: bob.ipynb is a notebook.");
  expect(stdout).toContain("Warning: 2 entries share the name ann");
  const summary = JSON.parse((await run(cwd, "--json")).stdout);
  expect(summary).toMatchObject({ bots: [{ score: 3 }, { score: 3 }], skipped: [{ name: "bob" }] });
  expect(JSON.parse(readFileSync(join(summary.folder, "summary.json"), "utf8"))).toEqual(summary);
});

test("a bot that the file names is refused before a tournament starts", async () => {
  const files = { "bots/a.py": good, "bots/b.py": good, "bots/c/bot.yaml": "run: no-such-runtime x" };
  const cwd = project("bots: [a, b, c]\ntournament: {}", files);
  const { stderr, exitCode } = await run(cwd);
  expect([exitCode, existsSync(join(cwd, "logs"))]).toEqual([2, false]);
  expect(stderr).toContain("bots[2]: no-such-runtime");
});

const WITHHELD = [
  ["neighbour", `import helper\n${good}`, /helper.py is outside the bot/],
  ["reader", pythonBot("answer(len(open(sys.argv[1] + '/data/w.bin').read()))"), /`read: \[\S+\/data\/w.bin\]`/],
  ["variable", pythonBot("answer(os.environ['STAKE'])"), /`env: \{ STAKE: VALUE \}`/],
  ["quiet-fork", pythonBot("try: os.fork()\nexcept OSError: answer(None)"), /`limits.processes`/],
];

function needyProject(keys) {
  const files = Object.fromEntries(WITHHELD.map(([name, source]) => [`bots/${name}.py`, source]));
  const cwd = project(keys, { ...files, "bots/helper.py": "", "data/w.bin": "" });
  const bots = WITHHELD.map(([name]) => ({ name, args: [cwd] }));
  appendFileSync(join(cwd, "match.yaml"), `\nbots: ${JSON.stringify(bots)}`);
  return cwd;
}

test("sky run names what the sandbox withheld, and the key to set", async () => {
  const cwd = needyProject("");
  const { stdout } = await run(cwd);
  const { bots } = JSON.parse((await run(cwd, "--json")).stdout);
  for (const [seat, [, , hint]] of WITHHELD.entries()) {
    expect(stdout).toMatch(hint);
    expect(bots[seat].hints).toEqual([expect.stringMatching(hint)]);
  }
});

test.for(["all", "none"])("a tournament that keeps %s gives each hint once", async (keep) => {
  const { stdout } = await run(needyProject(`tournament: { games: 4, seats: 4, keep: ${keep} }`));
  for (const hint of ["not available in the sandbox: helper", "/data/w.bin]`", "`env: { STAKE: VALUE }`"]) {
    expect(stdout.split(hint), hint).toHaveLength(2);
  }
});
