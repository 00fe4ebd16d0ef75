import { randomUUID } from "node:crypto";
import { closeSync, openSync, readdirSync, readFileSync } from "node:fs";
import { execa } from "execa";
import { describe, expect, onTestFinished, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { BOTH_MODES, eventually, type Mode, OFF, prefixOf, python, run } from "../src/sandbox/testing/index.ts";
import { temporaryFolder } from "../src/testing/index.ts";

const read = (path: string) => {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
};

/** The states of the processes whose command line holds `mark`. */
const statesOf = (mark: string) =>
  readdirSync("/proc")
    .filter((pid) => /^\d+$/.test(pid) && read(`/proc/${pid}/cmdline`).includes(mark))
    .map((pid) => read(`/proc/${pid}/stat`).replace(/.*\) (.).*/s, "$1"));

/** Has a child, ignores the end of its input, and either answers its first move or sits on it. */
const STUBBORN = `import os, signal, sys, time
for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM): signal.signal(number, signal.SIG_IGN)
open(os.environ['TMPDIR'] + '/litter', 'w')
if os.fork():
  print('OK', flush=True)
  while 'get_move' not in input(): pass
  if sys.argv[1] == 'answers': print('{"turn": 1, "move": "rock"}', flush=True)
time.sleep(100)`;

function project(files: Record<string, string>, keys: object) {
  const match = { game: "rock-paper-scissors", timeouts: { init: 60, move: 90 }, ...keys };
  return temporaryFolder({ ...files, "match.yaml": JSON.stringify(match) });
}

const skyRun = (mode: Mode) => [
  ...prefixOf(mode),
  ...[process.execPath, packagePath("bin/sky.js"), "run", "match.yaml"],
  ...(mode === OFF ? ["--no-sandbox"] : []),
];

describe.each([...BOTH_MODES, OFF])("$name", (mode) => {
  const signals = mode === BOTH_MODES[0] ? (["SIGINT", "SIGTERM", "SIGKILL"] as const) : (["SIGKILL"] as const);
  test.each(signals)("%s to Sky leaves no process and no temporary file", async (signal) => {
    const mark = randomUUID();
    const bots = ["answers", "sits"].map((how) => ({ name: how, path: "./bot.py", args: [how, mark] }));
    const cwd = project({ "bot.py": STUBBORN }, { bots, limits: { processes: 2 } });
    const temporary = temporaryFolder();
    const [command = "", ...args] = skyRun(mode);
    const child = execa(command, args, { cwd, env: { TMPDIR: temporary }, reject: false });
    onTestFinished(() => void child.kill("SIGKILL"));
    await eventually(() => statesOf(mark).sort().join("") === "SSTT", "one bot suspended and one not");
    expect(readdirSync(temporary)).not.toEqual([]);
    child.kill(signal);
    await child;
    await eventually(() => statesOf(mark).length === 0 && readdirSync(temporary).length === 0, "the clean-up");
  });

  test("a detached grandchild that keeps the output open ends with the bot", async () => {
    const mark = randomUUID();
    const code = `import os, time
ready, tell = os.pipe()
if os.fork() == 0:
  try: os.setsid()
  except OSError: pass
  if os.fork() == 0: print('detached'); os.write(tell, b'!'); time.sleep(1000)
else: os.read(ready, 1)`;
    expect(await run(mode, python(code, mark), { limits: { processes: 3 } })).toMatchObject({ output: "detached" });
    expect(statesOf(mark)).toEqual([]);
  });
});

test.each(BOTH_MODES)("$name: a bot gets neither Sky's terminal nor its open files", async (mode) => {
  const bot = `import os, sys
def works(act, *args):
  try: return act(*args) is not None
  except OSError: return False
files = [number for number in range(3, 256) if works(os.fstat, number)]
sys.exit(f"terminal: {works(os.open, '/dev/tty', os.O_RDWR)}, files: {files}")`;
  const cwd = project({ "bot.py": bot, canary: "" }, { bots: ["./bot.py", "./bot.py"] });
  const canary = openSync(`${cwd}/canary`, "r");
  onTestFinished(() => closeSync(canary));
  const inTerminal = async (...argv: string[]) => {
    const code = "import os, pty, sys\nos.dup2(3, 7)\npty.spawn(sys.argv[1:])";
    const stdio = ["ignore", "pipe", "pipe", canary as 3] as const;
    return (await execa("/usr/bin/python3", ["-c", code, ...argv], { cwd, stdio })).stdout;
  };
  expect(await inTerminal("/usr/bin/python3", "bot.py")).toMatch(/terminal: True, files: .*\b7\b/);
  expect(await inTerminal(...skyRun(mode))).toContain("terminal: False, files: []");
});
