import { openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { temporaryFolder } from "../../testing/index.ts";
import {
  ALL_MODES,
  BOTH_MODES,
  eventually,
  hasNamespaces,
  NAMESPACES,
  OFF,
  python,
  start,
  tool,
} from "../testing/index.ts";
import { KeeperStats } from "./keeper-stats.ts";
import { Usage } from "./usage.ts";

const think = (how: string, milliseconds: number) => [tool("misbehave"), "think", how, `${milliseconds}`];
const limits = { processes: 4 };

describe.each(ALL_MODES)("$name", (mode) => {
  test.each(["itself", "thread", "child", "unwaited-child", "killed-children"])(
    "processor time counts once, spent by %s",
    async (how) => {
      const { program, until } = await start(mode, think(how, 100), { limits });
      let last = program.counters();
      const watching = setInterval(() => {
        const now = program.counters();
        expect(now.cpu >= last.cpu && now.waited >= last.waited).toBe(true);
        last = now;
      }, 30);
      await until("done").finally(() => clearInterval(watching));
      await eventually(() => program.counters().cpu > 0.09);
      expect(program.counters().cpu).toBeLessThan(0.18);
    },
  );
});

describe.each([...BOTH_MODES, OFF])("$name", (mode) => {
  test.each(mode === OFF ? ["everywhere"] : ["everywhere", "behind-vfork"])(
    "suspension stops thinking %s",
    async (how) => {
      const { program, until } = await start(mode, think(how, 60_000), { limits });
      await until("done");
      await eventually(() => program.counters().cpu > 0.15);
      expect(program.isRunnable()).toBe(true);
      program.suspend();
      await eventually(() => !program.isRunnable());
      await sleep(5);
      const stopped = program.counters().cpu;
      await sleep(100);
      expect(program.counters().cpu - stopped).toBeLessThan(0.005);
      program.resume();
      await eventually(() => program.counters().cpu > stopped + 0.05);
    },
  );
});

test.skipIf(!hasNamespaces)("the waits of threads that have ended are kept", async () => {
  const code = `import hashlib, os, threading
waits, data = [], bytes(8 << 20)
def work():
  hashlib.sha512(data)
  waits.append(int(open('/proc/thread-self/schedstat').read().split()[1]))
threads = [threading.Thread(target=work) for _ in range(8)]
for thread in threads: thread.start()
for thread in threads: thread.join()
print(sum(waits) / 1e9); input()`;
  const { program, seen, until } = await start(NAMESPACES, python(code));
  await until("\n");
  expect(program.counters().waited).toBeGreaterThanOrEqual(Number(seen.output));
});

test.each(BOTH_MODES)("$name: threads that wait for a lock do not keep the others running", async (mode) => {
  const code = `import fcntl, threading, time
held = open('lock', 'w'); fcntl.flock(held, fcntl.LOCK_EX)
def wait(): fcntl.flock(open('lock'), fcntl.LOCK_EX)
def count():
  for _ in range(50000): time.sleep(0.002); print('.', end='')
for work in [wait] * 20 + [count]: threading.Thread(target=work, daemon=True).start()
wait()`;
  const { program, seen, until } = await start(mode, python(code));
  await until(".".repeat(20));
  program.suspend();
  await vi.waitFor(async () => {
    const before = seen.output.length;
    await sleep(300);
    expect(seen.output.length).toBe(before);
  }, 20_000);
  program.resume();
  await until(`${seen.output}.....`);
  expect(seen.log).toBe("");
});

test("a thread that ends in the middle of a look is counted once", async () => {
  const proc = temporaryFolder({ "2/stat": "2 (bot) S 1 2 0 0 -1 0 0 0 0 0 10 0 0 0 20 0 1", "2/task/2/stat": "" });
  const file = openSync(join(proc, "stats"), "w+");
  const keeper = new KeeperStats(file);
  onTestFinished(() => keeper.close());
  const stats = Buffer.alloc(8192);
  stats.writeUInt32LE(1, 48); // has_spawned
  stats.writeUInt32LE(1, 60); // spawn_count
  writeSync(file, stats, 0, stats.length, 0);
  // No real thread can be made to end exactly here: after the keeper's figures are read, before its process's are.
  vi.spyOn(keeper, "members").mockImplementation(() => {
    stats.writeUInt32LE(1, 56); // retired_count
    stats.writeDoubleLE(3, 64); // its tid
    stats.writeDoubleLE(1e8, 72); // its cpu
    writeSync(file, stats, 0, stats.length, 0);
    return [2];
  });
  const usage = new Usage({ keeper: 0, first: 0, proc, firstInside: 2 }, keeper, expect.unreachable);
  for (let look = 0; look < 3; look++) {
    expect(usage.counters().cpu).toBe(0.1);
    await sleep(5);
  }
});
