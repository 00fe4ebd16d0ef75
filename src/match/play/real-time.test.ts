import { expect, test } from "vitest";
import { loadEveryCore } from "../../sandbox/testing/index.ts";
import { play } from "../../testing/match.ts";

/** A mini-RTS client that runs `onTick` for each tick that it reads, and prints the tick's number. */
const client = (onTick: string) => `
import socket, sys, time
def compute(seconds):
    end = time.thread_time() + seconds
    while time.thread_time() < end: pass
server = socket.create_connection((sys.argv[1], int(sys.argv[2])))
server.sendall(b"nbot\\nj\\n")
ticks = 0
for line in server.makefile("rb", buffering=0):
    if line != b"t\\n": continue
    ticks += 1
    ${onTick}
    print("done", ticks, flush=True)
`;

async function playTicks(onTick: string, keys: object = {}) {
  const { summary, log } = await play({
    game: "mini-rts",
    options: { millis: 40, ticks: 40, resourceChance: 0 },
    files: { "bot.py": client(onTick), "idle.py": client("pass") },
    bots: ["bot", "idle"].map((name) => ({ path: `./${name}.py`, protocol: "tcp" })),
    ...keys,
  });
  const reached = Number([...log(0).matchAll(/done (\d+)/g)].at(-1)?.[1] ?? 0);
  return {
    reached,
    time: summary.bots[0].time,
    warnings: summary.warnings?.filter((text) => text.startsWith("bot ")) ?? [],
  };
}

test("on the fair clock, ticks wait for a bot that has no core, and its processor time is reported", async () => {
  await loadEveryCore(5);
  const fair = await playTicks("compute(0.025)");
  expect(fair.reached).toBeGreaterThan(36);
  expect(fair.time).toBeGreaterThan(0.9);
  expect(fair.warnings).toEqual([]);
  const wall = await playTicks("compute(0.025)", { clock: "wall" });
  expect(wall.reached).toBeLessThan(fair.reached);
  expect(wall.warnings).toEqual([expect.stringContaining("`clock: fair`, Sky delays")]);
});

test.each(["compute(0.4)", "time.sleep(2)"])(
  "ticks do not wait for %s, and Sky says that it fell behind",
  async (onTick) => {
    const { reached, warnings } = await playTicks(onTick);
    expect(reached).toBeLessThan(30);
    expect(warnings).toEqual([expect.stringContaining("fell behind")]);
  },
);
