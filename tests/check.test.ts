import { expect, test } from "vitest";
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
    "bot works: it played 2 whole games of sums, one in each seat, without a fault (6 turns).",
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
  ["a turn that is too high", pythonBot("answer(1, turn + 1)"), /names the wrong turn/],
  ["a turn that is too low", pythonBot("turn -= 1; answer(1)"), /names the wrong turn/],
  ["a wrong move", pythonBot("answer('one')"), /"one" is not a move/],
  [
    "a file outside",
    pythonBot("answer(int(open(os.path.dirname(__file__) + '/data.txt').read()))"),
    /file that it may not read/,
  ],
  ["a missing module", `import helper\n${good}`, /imports something that is not there/],
  ["a child", pythonBot("os.fork()"), /limits\.processes/],
  ["an early end", "print('OK')", /must keep reading/],
  ["a CRLF #! line", `#!/usr/bin/env python3\n${good}`.replaceAll("\n", "\r\n"), /works[\s\S]*CRLF/],
  ["debug prints", pythonBot("print('hm'); answer(1)"), /works[\s\S]*standard error/],
])("%s is explained", async ([, source, explanation]) => {
  expect(await check("bot.py", source)).toMatch(explanation);
});

test("a bot that is merely slow is told so", async () => {
  expect(await check("bot.py", pythonBot("compute(0.6); answer(1)"))).toContain("did come, but too late");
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
