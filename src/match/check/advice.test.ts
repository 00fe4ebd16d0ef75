import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { temporaryFolder } from "../../testing/index.ts";
import { loadGame } from "../games/game-source.ts";
import { hintsFor } from "./advice.ts";

async function hints(stderr, { forOwner = true, game = undefined, files = {} } = {}) {
  const bot = { reason: "crashed", detail: "It exited with code 1.", first_fault: null, disqualified_turn: 0 };
  const spec = { name: "a", path: temporaryFolder(files), args: [], transport: "stdio", protocol: "sky" };
  const log = stderr.replace(/^/gm, "turn 0 [stderr] ");
  return (await hintsFor({ bot, spec, log, forOwner, game })).join("\n");
}

test.each([
  ["Error: Cannot find module 'ws'", "not available in the sandbox: ws."],
  ["./bot: error while loading shared libraries: libx.so.1: cannot open shared object file", "sandbox: libx.so.1."],
  ["Error: ENOENT: no such file or directory, open 'book.json'", "open book.json,"],
  ["java.io.FileNotFoundException: my book.txt (No such file or directory)", "open my book.txt,"],
  ["cat: ../book: No such file or directory", "open ../book,"],
  ["OSError: [Errno 30] Read-only file system: '/usr/x'", "TMPDIR"],
  ["bot.sh: line 2: DEPTH: unbound variable", "`env: { DEPTH: VALUE }`"],
  ["urllib.error.URLError: <urlopen error [Errno 13] Permission denied>", /^It tried to use the network/],
  ["SyntaxError: Missing parentheses in call to 'print'.", "Python 2"],
  ["KeyError: 'SCORES'", /^$/],
])("%s", async (stderr, hint) => {
  expect(await hints(stderr)).toMatch(hint);
});

test.each([
  ["No module named 'numpy'", { "requirements.txt": "" }, "does not install the packages in its requirements.txt"],
  ["Cannot find package 'ws'", { "package.json": "" }, "Run `npm install`"],
  ["Cannot find package 'ws'", { "package.json": "", "node_modules/x": "" }, "Put the module in its folder"],
  ["No module named 'numpy'", { "package.json": "" }, "Put the module in its folder"],
])("%s, in a folder with %j", async (stderr, files, hint) => {
  expect(await hints(stderr, { files })).toContain(hint);
});

test("a client of the network is offered the game's protocols that have one", async () => {
  const game = await loadGame({ kind: "built-in", name: "lighthouses" });
  expect(await hints("Error: connect EACCES 127.0.0.1:1", { game })).toMatch(/give it `protocol: grpc`\.$/);
});

test("a stranger cannot learn from a hint whether a file exists", async () => {
  const folder = temporaryFolder({ "present.py": "" });
  vi.stubEnv("PYTHONPATH", folder);
  const complaints = [
    (name) => `FileNotFoundError: [Errno 2] No such file or directory: '${join(folder, name)}.py'`,
    (name) => `ModuleNotFoundError: No module named '${name}'`,
  ];
  for (const complaint of complaints) {
    const about = async (name, forOwner) => (await hints(complaint(name), { forOwner })).replaceAll(name, "NAME");
    expect(await about("present", true)).toContain(`\`read: [${folder}`);
    expect(await about("present", false)).toBe(await about("missing", false));
  }
  vi.unstubAllEnvs();
});
