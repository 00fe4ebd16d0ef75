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
  expect(await run(mode, shell(script), { limits: { processes: 16 } })).toMatchObject({ output: "150", log: "" });
});
