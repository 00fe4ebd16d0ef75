import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runMatch } from "../src/index.ts";
import { gameModule, messagesIn, pythonBot } from "../src/testing/bots.ts";
import { temporaryFolder } from "../src/testing/index.ts";

const TELLER = pythonBot("answer(1)", {
  start: 'print(json.dumps({"args": sys.argv[1:], "env": os.environ.get("STYLE")}), file=sys.stderr, flush=True)',
  other: "sys.stderr.write(line); sys.stderr.flush()",
});

function play(entries: string, botFile = "params: { depth: 1, width: 7 }") {
  const folder = temporaryFolder({
    "sums.js": gameModule(),
    "teller/main.py": TELLER,
    "teller/bot.yaml": botFile,
    "plain.py": TELLER,
    "match.yaml": `game: ./sums.js\ntimeouts: { init: 60, move: 60 }\nbots:\n${entries}`,
  });
  return runMatch(join(folder, "match.yaml"));
}

test("params reach their own bot in init_bot, args and env", async () => {
  const { folder, bots } = await play(`
  - path: ./teller
    params: { depth: 0, Skill Level: 2.5, mode: off, fast: true, weights: [1, 2], empty: "", nested: "{depth}" }
    args: ["-d{depth}", "{Skill Level}", "{weights}", "{empty}", "{nested}", "{other}", "{constructor}"]
    env: { STYLE: "{mode}/{fast}/{width}" }
  - { path: ./plain.py, args: ["{depth}"] }`);
  const [given, plain] = bots.map(({ log }) => messagesIn(readFileSync(join(folder, log), "utf8")));
  expect(given[0]).toEqual({
    args: ["-d0", "2.5", "[1,2]", "", "{depth}", "{other}", "{constructor}"],
    env: "off/true/7",
  });
  expect(given[1].params).toEqual({
    ...{ depth: 0, width: 7, "Skill Level": 2.5, mode: "off", fast: true },
    ...{ weights: [1, 2], empty: "", nested: "{depth}" },
  });
  expect(plain[0].args).toEqual(["{depth}"]);
  expect(plain[1]).not.toHaveProperty("params");
});

test.each([
  ["params: { depth: }", "params.depth: the value is missing"],
  ["params: { depth: [.inf] }", "params.depth: a number must be finite"],
  ['params: { depth: "\\0" }', "NUL"],
  [`params: { a: ${"x".repeat(70_000)} }`, "larger than 64 KB"],
  [`params: { a: ${"x".repeat(60_000)} }\nargs: ["${"{a}".repeat(30_000)}"]`, "would add more than 64 KB"],
])("params that cannot be passed are refused (%#)", async (botFile, message) => {
  await expect(play("  - ./teller", botFile)).rejects.toThrow(message);
});
