import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { gameModule, pythonBot } from "../src/testing/bots.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";

const good = pythonBot("answer(1)");
const GAME = gameModule("randomMove: () => 1, defaults: { timeouts: { init: 1.5, move: 0.4 } }");

async function check(file, source) {
  const cwd = temporaryFolder({ "games/sums.js": GAME, [file]: source, "data.txt": "1" });
  const { stdout, exitCode } = await sky(["check", `./${file}`, "--game", "sums"], { cwd });
  expect(exitCode).toBe(0);
  return stdout;
}

test("a good bot is told so, and no more", async () => {
  expect(await check("bot.py", good)).toBe(
    "bot works: it played 6 turns of sums without a fault.\nThat was 2 whole games, one in each seat.",
  );
});

test.for([
  ["an OK that is not flushed", good.replaceAll(", flush=True", ""), /does not flush/],
  [
    "a move that is not flushed",
    pythonBot('print(json.dumps({"turn": turn, "move": 1}))'),
    /turn 1[\s\S]*does not flush/,
  ],
  ["no OK", good.replace('print("OK", flush=True)', "pass"), /did not answer init_bot with OK/],
  ["a turn that is too high", pythonBot("answer(1, turn + 1)"), /has the wrong turn number/],
  ["a turn that is too low", pythonBot("turn -= 1; answer(1)"), /has the wrong turn number/],
  ["a wrong move", pythonBot("answer('one')"), /"one" is not a valid move/],
  [
    "a file outside",
    pythonBot("answer(int(open(os.path.dirname(__file__) + '/data.txt').read()))"),
    /is not allowed to read/,
  ],
  ["a missing module", `import helper\n${good}`, /imports something that is not available/],
  ["a child", pythonBot("os.fork()"), /limits\.processes/],
  ["an early end", "print('OK')", /must keep reading/],
  ["a CRLF #! line", `#!/usr/bin/env python3\n${good}`.replaceAll("\n", "\r\n"), /works[\s\S]*CRLF/],
  ["debug prints", pythonBot("print('hm'); answer(1)"), /works[\s\S]*standard error/],
])("%s is explained", async ([, source, explanation]) => {
  expect(await check("bot.py", source)).toMatch(explanation);
});

test("a bot that is merely slow is told so", async () => {
  expect(await check("bot.py", pythonBot("compute(0.6); answer(1)"))).toContain("arrived too late");
});

test("--match gives it a contest's options", async () => {
  const cwd = temporaryFolder({
    "games/sums.js": GAME,
    "bots/bot.py": good,
    "cup.yaml": "game: sums\noptions: { turns: 7 }",
  });
  const { stdout } = await sky(["check", "bot", "--game", "sums", "--match", "cup.yaml", "--json"], { cwd });
  expect(JSON.parse(stdout)).toMatchObject({ ok: true, turns: 7 });
});

test("a missing interpreter is named", async () => {
  expect(await check("bot", "#!/usr/bin/env no-such-language\n")).toContain("no-such-language, which is not installed");
});

const checkJson = async (cwd, ...words) => JSON.parse((await sky(["check", ...words, "--json"], { cwd })).stdout);

test("every seat is tried", async () => {
  const fussy = pythonBot("assert message['bot_id'] < 2; answer(1)");
  const cwd = temporaryFolder({ "games/sums.js": GAME, "bots/a.py": fussy, "cup.yaml": "game: sums\nbots: [a, a, a]" });
  expect(await checkJson(cwd, "a", "--game", "sums")).toMatchObject({ ok: true, games: [{ seat: 0 }, { seat: 1 }] });
  const { ok, problems } = await checkJson(cwd, "a", "--match", "cup.yaml");
  expect([ok, problems]).toEqual([false, [expect.stringContaining("seat 3 of 3")]]);
});

test.for([26, 70])("a hang on turn %i is found, and not taken for a missing flush", async (turn) => {
  const cwd = temporaryFolder({
    "games/sums.js": GAME,
    "bots/a.py": pythonBot(`time.sleep(60 * (turn == ${turn})); answer(1)`),
    "cup.yaml": "game: sums\noptions: { turns: 80 }\nbots: [a]",
  });
  const { problems } = await checkJson(cwd, "a", "--match", "cup.yaml");
  expect(problems).toEqual([expect.stringMatching(new RegExp(`turn ${turn} [\\s\\S]*stuck`))]);
  expect(problems[0]).not.toContain("flush");
});

test("a game that outlasts --time is stopped, and that is said", async () => {
  const cwd = temporaryFolder({
    "games/sums.js": GAME,
    "bots/a.py": good,
    "cup.yaml": "game: sums\noptions: { turns: 5000000 }\ntimeouts: { move: 30 }\nbots: [a, a]",
  });
  expect(await checkJson(cwd, "a", "--match", "cup.yaml", "--time", "200ms")).toMatchObject({
    ok: true,
    games: [{ cut: true }, { cut: true }],
    notes: [expect.stringContaining("--time")],
  });
});

test("a bot of another protocol is told which", async () => {
  const cwd = temporaryFolder({ "old.py": readFileSync(packagePath("bots/lighthouses/classic/main.py")) });
  const { problems } = await checkJson(cwd, "./old.py", "--game", "lighthouses");
  expect(problems).toEqual([expect.stringContaining("It is written for the classic protocol")]);
});

test("a folder of bots gets a table, in which a broken entry stops no other", async () => {
  const cwd = temporaryFolder({
    "games/sums.js": GAME,
    "class/ann/bot.yaml": "run: [",
    "class/bob/src/main.py": good,
    "class/cat.py": "print('OK')",
    "class/bot.py": good,
    "class/README.md": "",
  });
  const { stdout, exitCode } = await sky(["check", "class", "--game", "sums"], { cwd });
  expect(exitCode).toBe(0);
  expect(stdout).toMatch(/^bob +works +2 +6 .*\nbot +works.*\ncat +fails: crashed.*\nann +skipped$/m);
  expect(await checkJson(cwd, "class/bob", "class/ann", "class/README.md", "--game", "sums")).toMatchObject({
    ok: false,
    bots: [{ bot: "bob", ok: true }],
    skipped: [{ name: "ann", reason: expect.stringContaining("ann/bot.yaml:1") }],
  });
  expect(await checkJson(cwd, "class/bob", "--game", "sums")).toMatchObject({ bot: "bob", ok: true });
});

test("--match tries a bot with its entry there", async () => {
  const cwd = temporaryFolder({
    "games/sums.js": GAME,
    "bots/a.py": pythonBot("answer(int(os.environ['STAKE']))"),
    "cup.yaml": "game: sums\nbots: [{ name: bold, path: a, env: { STAKE: 2 } }]",
  });
  expect((await checkJson(cwd, "a", "--game", "sums")).problems[0]).toContain("`env: { STAKE: VALUE }`");
  expect(await checkJson(cwd, "a", "--match", "cup.yaml")).toMatchObject({ ok: true });
  expect(await checkJson(cwd, "--match", "cup.yaml")).toMatchObject({ ok: true, bots: [{ bot: "bold" }] });
});
