import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { describe, expect, test, vi } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { BOTH_MODES, prefixOf } from "../src/sandbox/testing/index.ts";
import { gameModule, pythonBot } from "../src/testing/bots.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";

const read = (path: string) => {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
};

const childrenOf = (pid: number) => read(`/proc/${pid}/task/${pid}/children`).split(" ").filter(Boolean).map(Number);

function project(move: string, keys: object = {}) {
  const match = { game: "sums", bots: ["bot"], timeouts: { init: 60, move: 30 }, ...keys };
  return temporaryFolder({
    "games/sums.js": gameModule(),
    "bots/bot.py": pythonBot(move),
    "m.yaml": JSON.stringify(match),
    "tmp/.keep": "",
  });
}

/** Starts `sky run`, and waits until its bot has said that it is thinking. */
async function runUntilThinking(cwd: string, prefix: string[] = []) {
  const [command, ...args] = [...prefix, process.execPath, packagePath("bin/sky.js"), "run", "m.yaml", "--json"];
  const running = execa(command, args, { cwd, reject: false, env: { TMPDIR: join(cwd, "tmp") }, timeout: 100_000 });
  const log = () => read(join(cwd, "logs", readdirSync(join(cwd, "logs"))[0], "bot.log"));
  await vi.waitFor(() => expect(log()).toContain("thinking"), { timeout: 60_000, interval: 10 });
  const launcher = childrenOf(running.pid).find((pid) => read(`/proc/${pid}/cmdline`).includes("launcher"));
  const [keeper] = childrenOf(launcher);
  return { running, pids: { sky: running.pid, launcher, keeper, bot: childrenOf(keeper)[0] } };
}

const THINKS = 'print("thinking", file=sys.stderr, flush=True)';

describe.each(BOTH_MODES)("$name", (mode) => {
  test.each(["launcher", "keeper", "bot"])(
    "a %s that is killed from outside costs no bot its match",
    async (victim) => {
      const cwd = project(`${THINKS}; time.sleep(1); answer(1)`, { options: { turns: 2 } });
      const { running, pids } = await runUntilThinking(cwd, prefixOf(mode));
      process.kill(pids[victim], "SIGKILL");
      expect(JSON.parse((await running).stdout)).toMatchObject({
        bots: [{ score: 2, reason: null }],
        warnings: [expect.stringContaining("The match was played again")],
      });
      await vi.waitFor(() => expect(readdirSync(join(cwd, "tmp"))).toEqual([".keep"]), { timeout: 30_000 });
    },
  );

  test.each([
    "os.kill(os.getpid(), 9)",
    "os.kill(0, 9)",
    "import signal, threading; signal.pthread_kill(threading.get_ident(), 9)",
    "os.fork() or os.kill(os.getppid(), 9); time.sleep(20)",
    "os.kill(os.getppid(), 15); time.sleep(1); sys.exit(1)",
  ])("a bot cannot have its match played again with %s", async (move) => {
    const [command, ...args] = [
      ...prefixOf(mode),
      process.execPath,
      packagePath("bin/sky.js"),
      "run",
      "m.yaml",
      "--json",
    ];
    const summary = JSON.parse(
      (await execa(command, args, { cwd: project(move, { limits: { processes: 2 } }) })).stdout,
    );
    expect([summary.bots[0].reason, summary.warnings]).toEqual(["crashed", undefined]);
  });
});

test.each(["fair", "wall"])("under %s, a pause of Sky and its bots together costs no bot a move", async (clock) => {
  const move = `${THINKS}\nfor _ in range(10): time.sleep(0.05)\nanswer(1)`;
  const { running, pids } = await runUntilThinking(project(move, { clock, timeouts: { init: 60, move: 2.5 } }));
  const all = Object.values(pids);
  for (const pid of all) process.kill(pid, "SIGSTOP");
  await sleep(3000);
  for (const pid of all) process.kill(pid, "SIGCONT");
  expect(JSON.parse((await running).stdout).bots).toMatchObject([{ score: 3, no_moves: 0 }]);
});

describe("with few descriptors", () => {
  const crowd = `
import threading
idle = threading.Event()
for _ in range(50): threading.Thread(target=idle.wait, daemon=True).start()
last = threading.Thread(target=compute, args=[0.3]); last.start(); last.join(); answer(1)`;
  const keys = {
    bots: ["bot", "bot", "bot", "bot"],
    clock: "cpu",
    options: { turns: 1 },
    timeouts: { init: 60, move: 0.2 },
  };

  test("every thread is still timed", async () => {
    const command = ["--nofile=128:128", process.execPath, packagePath("bin/sky.js"), "run", "m.yaml", "--json"];
    const { stdout } = await execa("prlimit", command, { cwd: project(crowd, keys) });
    expect(JSON.parse(stdout).bots.map(({ no_moves }) => no_moves)).toEqual([1, 1, 1, 1]);
  });

  test("none at all is the machine's failure, with the cure", async () => {
    const { running, pids } = await runUntilThinking(project(`${THINKS}; time.sleep(20); answer(1)`));
    await execa("prlimit", [`--pid=${pids.sky}`, "--nofile=3:3"]);
    expect(await running).toMatchObject({ exitCode: 1, stdout: "", stderr: expect.stringContaining("ulimit -n") });
  });
});

test("--keep-files saves what each bot wrote, and nothing is saved without it", async () => {
  const cwd = project('open(os.path.dirname(__file__) + "/profile", "a").write(str(turn)); answer(1)');
  const folderOf = async (...flags: string[]) =>
    JSON.parse((await sky(["run", "m.yaml", "--json", ...flags], { cwd })).stdout).folder;
  expect(read(join(await folderOf("--keep-files"), "files/bot/profile"))).toBe("123");
  expect(readdirSync(await folderOf())).not.toContain("files");
  expect(readdirSync(join(cwd, "bots"))).toEqual(["bot.py"]);
});
