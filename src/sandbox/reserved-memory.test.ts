import { describe, expect, test } from "vitest";
import { ALL_MODES, MB, python, run } from "./testing/index.ts";

const limits = { memory: 64 * MB };

/** Starts 150 threads in turn and joins none, as Ethereal 12 does in a game. Their stacks come to 1,200 MB. */
const LEAK_STACKS = `
import ctypes, time
libc = ctypes.CDLL(None)
for _ in range(150):
    assert libc.pthread_create(ctypes.byref(ctypes.c_ulong()), None, libc.getpid, None) == 0
    while "Threads:\\t1\\n" not in open("/proc/self/status").read(): time.sleep(0.001)
`;

describe.each(ALL_MODES)("$name", (mode) => {
  test("the stacks of threads that were never joined do not stop new threads, nor lift the limit", async () => {
    const code = `${LEAK_STACKS}print("started all")\nheld = [b"x" * 2**20 for _ in range(100)]\ntime.sleep(10)`;
    const { violation, output } = await run(mode, python(code), { limits });
    expect(output).toContain("started all");
    expect(violation?.reason).toBe("memory-limit");
  });

  test("a program cannot raise its own cap on reserved memory", async () => {
    const code = `
import resource
cap, most = resource.getrlimit(resource.RLIMIT_DATA)
try: resource.setrlimit(resource.RLIMIT_DATA, (2 * cap, most))
except (ValueError, OSError): print("refused at", cap // 2**20)`;
    expect((await run(mode, python(code), { limits })).output).toContain("refused at 112");
  });
});
