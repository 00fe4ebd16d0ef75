import { describe, expect, test } from "vitest";
import { ALL_MODES, BOTH_MODES, MB, python, run, shell, tool } from "./testing/index.ts";

const ordinary = (...args: (string | number)[]) => [tool("ordinary"), ...args.map(String)];

describe.each(ALL_MODES)("$name", (mode) => {
  test.each([
    ["no alarm makes an allocation or a new thread fail", ["alarms"], "0"],
    ["the stack grows within the memory limit", ["recurse", 100], "100"],
    ["threads keep their usual stack", ["thread-stack"], "8"],
    ["pinning a thread succeeds, and moves nothing", ["pin"], "refused 0, moved 0"],
    ["a signal's action stays as the program gave it", ["catch-children"], "as given"],
    ["a name is read whole wherever it lies", ["page-ends"], "0 0 1"],
  ])("%s", async (_, args, output) => {
    expect(await run(mode, ordinary(...args), { limits: { processes: 4 } })).toMatchObject({ code: 0, output });
  });

  test("a child's stack grows too, and one that passes the limit has that verdict", async () => {
    const limits = { memory: 64 * MB, processes: 4 };
    expect((await run(mode, shell('"$@"; true', ...ordinary("recurse", 30)), { limits })).output).toBe("30");
    expect((await run(mode, ordinary("recurse", 100), { limits })).violation?.reason).toBe("memory-limit");
  });

  test("the guard against crash reporters stays, and no limit can make the kernel kill it", async () => {
    const code = `import resource
for limit in resource.RLIMIT_CORE, resource.RLIMIT_CPU:
  before = resource.getrlimit(limit); resource.setrlimit(limit, (0, 0)); resource.prlimit(0, limit, (0, 0))
  print(resource.getrlimit(limit) == before)`;
    expect((await run(mode, python(code))).output).toBe("True\nTrue");
  });
});

test.each(BOTH_MODES)("$name: a child's end never makes a shell's fork fail", async (mode) => {
  const script = "i=0; while [ $i -lt 150 ]; do : | : | : | : | :; : & : & wait; i=$((i + 1)); done; echo $i";
  expect(await run(mode, shell(script), { limits: { processes: 16 } })).toMatchObject({
    output: "150",
    log: "",
    refused: [],
  });
});

describe.each(ALL_MODES)("$name", (mode) => {
  const limits = { processes: 8 };

  test("timeout ends its command, and not the script", async () => {
    expect((await run(mode, shell("timeout 0.1 sleep 50; echo $?"), { limits })).output).toBe("124");
  });

  test("a child in a session of its own can be signalled as a group, and is still in the group that Sky stops", async () => {
    const code = `import os, subprocess
child = subprocess.Popen('sleep 50 & echo; wait', shell=True, start_new_session=True, stdout=subprocess.PIPE)
child.stdout.readline(); print(os.getpgid(child.pid) == os.getpgid(0))
os.killpg(child.pid, 15); child.stdout.read(); print(child.wait())`;
    expect((await run(mode, python(code), { limits })).output).toBe("True\n-15");
  });

  test("Python's multiprocessing works", async () => {
    const code = `import getpass, multiprocessing
for _ in range(12):
  with multiprocessing.Pool(2) as pool: total = sum(pool.map(abs, [-1, -2, -3]))
print(total, getpass.getuser())`;
    expect(await run(mode, python(code), { limits })).toMatchObject({ output: "6 bot", log: "" });
  });

  test("small deleted files may stay mapped", async () => {
    const code = `import mmap, tempfile, time
files = [tempfile.TemporaryFile() for _ in range(8)]
for file in files: file.truncate(4096)
maps = [mmap.mmap(file.fileno(), 4096) for file in files]; time.sleep(0.2)`;
    expect(await run(mode, python(code))).toMatchObject({ code: 0, log: "" });
  });

  test("an alarm ends the wait for a lock", async () => {
    const code = `import fcntl, signal, sys
held = open('lock', 'w'); fcntl.flock(held, fcntl.LOCK_EX)
signal.signal(signal.SIGALRM, lambda *_: sys.exit(7)); signal.setitimer(signal.ITIMER_REAL, 0.1)
fcntl.flock(open('lock'), fcntl.LOCK_EX)`;
    expect((await run(mode, python(code))).code).toBe(7);
  });
});
