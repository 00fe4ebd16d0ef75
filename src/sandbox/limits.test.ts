import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ALL_MODES, BOTH_MODES, MB, OFF, openFolder, python, run, shell, start, tool } from "./testing/index.ts";

const misbehave = (...args: (string | number)[]) => [tool("misbehave"), ...args.map(String)];
const lastNumber = (output: string) => Number(output.trim().split("\n").at(-1));

const WAYS_TO_HOLD = [
  "heap",
  "crumbs",
  "at-once",
  "shared",
  "shared-and-dropped",
  "read-only",
  "memory-files",
  "children",
  "leaderless",
];

describe("memory", () => {
  const limits = { memory: 48 * MB, processes: 64 };

  test.each(WAYS_TO_HOLD)("without a limit, a bot can hold it as %s", async (how) => {
    const result = await run(OFF, misbehave("hog", how, 112));
    expect([result.code, lastNumber(result.output)]).toEqual([0, 112]);
  });

  describe.each(ALL_MODES)("$name", (mode) => {
    test.each(WAYS_TO_HOLD)("holding too much as %s is the limit's verdict", async (how) => {
      const { program, seen } = await start(mode, misbehave("hog", how, 112), { limits });
      expect((await program.exited).violation).toMatchObject({
        reason: "memory-limit",
        detail: expect.stringContaining("limit is 48 MB"),
      });
      // How soon a sample comes depends on the machine's load. These never wait for one.
      if (!["children", "memory-files"].includes(how)) expect(lastNumber(seen.output)).toBeLessThan(96);
    });
  });

  describe.each(BOTH_MODES)("$name", (mode) => {
    test.each(WAYS_TO_HOLD)("holding less than the limit as %s is fine", async (how) => {
      const result = await run(mode, misbehave("hog", how, 32), { limits });
      expect([result.code, result.violation]).toEqual([0, undefined]);
    });

    test("a short life still has a true peak", async () => {
      const { peakMemory } = await run(mode, misbehave("hog", "at-once", 20));
      expect(peakMemory / MB).toBeGreaterThan(20);
      expect(peakMemory / MB).toBeLessThan(30);
    });

    test("other deaths are not blamed on memory", async () => {
      for (const script of ["kill -SEGV $$", "exit 137", "kill -KILL $$"]) {
        expect((await run(mode, shell(script), { limits })).violation).toBeUndefined();
      }
    });

    test("a refused allocation is the verdict only if the bot dies of it", async () => {
      const dying = await run(mode, python("bytearray(1 << 33)"), { limits });
      expect(dying.violation?.detail).toMatch(/^It asked for 8\d{3}(\.\d)? MB, and the limit is 48 MB$/);
      const coping = await run(mode, python("try: bytearray(1 << 33)\nexcept MemoryError: pass"), { limits });
      expect([coping.code, coping.violation]).toEqual([0, undefined]);
    });

    test("so are global arrays that do not fit", async () => {
      const bot = `${openFolder()}/bot`;
      execFileSync("cc", ["-o", bot, "-xc", "-"], { input: "char table[1 << 30]; int main() { return table[1]; }" });
      expect((await run(mode, [bot], { limits, readable: [bot] })).violation?.detail).toContain("asked for 1024 MB");
    });

    test("a bot that copes with a refusal and is killed later has broken no limit", async () => {
      const code = "try: bytearray(1 << 33)\nexcept MemoryError: input('coping')";
      const { program, until } = await start(mode, python(code), { limits });
      await until("coping");
      program.kill();
      expect(await program.exited).toEqual({ code: null, signal: "SIGKILL", refused: [] });
    });

    test("shared mappings that are given back, and pages that children share, count once", async () => {
      const code = `import mmap, os, time
for _ in range(20): mmap.mmap(-1, 16 << 20).close()
held = b'x' * (20 << 20)
for _ in range(4):
  if os.fork() == 0: break
time.sleep(0.2)`;
      expect((await run(mode, python(code), { limits })).violation).toBeUndefined();
    });
  });

  test("the limit also holds without the sandbox", async () => {
    const { program } = await start(OFF, misbehave("hog", "heap", 112), { limits });
    expect((await program.exited).violation?.reason).toBe("memory-limit");
  });
});

describe.each(ALL_MODES)("$name", (mode) => {
  test.each([
    ["processes", { processes: 1 }, 0, "processes"],
    ["processes", { processes: 5 }, 4, "processes"],
    ["threads", { threads: 1 }, 0, "threads"],
    ["threads", { threads: 20, memory: 32 * MB }, 19, "threads"],
  ])("%s stop at %o", async (how, limits, started, refused) => {
    const result = await run(mode, misbehave("spawn", how, 30), { limits });
    expect(result).toMatchObject({ code: 0, output: `${started}`, refused: [refused] });
  });

  test.each(["one-file", "many-files", "deleted-files"])("scratch space is bounded: %s", async (how) => {
    const { program, seen } = await start(mode, misbehave("fill", how, 40), { limits: { memory: 16 * MB } });
    const { violation } = await program.exited;
    if (mode.deny) expect(violation).toEqual({ reason: "output-limit", detail: "It wrote more than 8 MB of files" });
    else expect(seen.output).toBe("8\n");
  });
});

test("without the sandbox the same bots get all that they ask for", async () => {
  const limits = { threads: 1, memory: 16 * MB };
  for (const bot of [
    ["spawn", "processes"],
    ["spawn", "threads"],
    ["fill", "one-file"],
    ["fill", "deleted-files"],
  ]) {
    expect((await run(OFF, misbehave(...bot, 30), { limits })).output).toBe("30");
  }
});

describe.each(BOTH_MODES)("$name", (mode) => {
  test("threads that race to multiply do not pass the limit", async () => {
    const { output } = await run(mode, misbehave("spawn", "racing", 30), { limits: { threads: 20 } });
    expect(output).toBe("19");
  });

  test("processes that have ended make room, however fast a script runs them", async () => {
    const script = "i=0; while [ $i -lt 60 ]; do i=$(echo $i | cat | { read x; echo $((x + 1)); }); done; echo $i";
    const result = await run(mode, shell(script), { limits: { processes: 5 } });
    expect(result).toMatchObject({ code: 0, output: "60", log: "", refused: [] });
  });

  test("a build keeps what it writes in its folder, up to a size", async () => {
    const build = (script: string) => {
      const folder = `${openFolder({ "bot/source": "" })}/bot`;
      const overrides = { cwd: folder, writable: { folder, bytes: 4 * MB }, limits: { processes: 8 } };
      return run(mode, shell(script), overrides).then((result) => ({ ...result, folder }));
    };
    const modest = await build("mkdir out && echo x >out/bot && chmod +x out/bot && ! echo x >../beside");
    expect([modest.code, existsSync(`${modest.folder}/out/bot`)]).toEqual([0, true]);
    const greedy = await build("for name in a b c; do head -c 3M /dev/zero >$name; done");
    expect(greedy.violation).toEqual({ reason: "output-limit", detail: "It wrote more than 4 MB of files" });
  });
});

test.each(ALL_MODES.filter((mode) => mode.deny))("$name: no scratch folder is too odd to remove", async (mode) => {
  const code = `import os
print(os.getcwd())
os.mkdir('locked'); open('locked/file', 'w'); os.chmod('locked', 0)
for _ in range(3000): os.mkdir('deeper'); os.chdir('deeper')
input()`;
  const { program, seen } = await start(mode, python(code));
  expect((await program.exited).violation?.detail).toContain("too deep");
  expect(readdirSync(seen.output.replace(/(\/[^/]+){2}\n$/, ""))).toEqual([]);
});
