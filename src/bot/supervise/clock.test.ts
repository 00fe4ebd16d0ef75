import { describe, expect, test } from "vitest";
import { gameModule, pythonBot } from "../../testing/bots.ts";
import { play } from "../../testing/match.ts";

async function timed(source, keys, { game = "", turns = 2, hooks = {} } = {}) {
  const files = { "games/sums.js": gameModule(game), "bots/bot.py": source };
  const match = await play({ game: "sums", options: { turns }, files, timeouts: { move: 0.2 }, ...keys }, hooks);
  return { ...match.summary.bots[0], log: match.log };
}

/** Hashing lets go of Python's lock, so these threads really run side by side. */
const ON_FOUR_THREADS = `
import hashlib, threading
def work():
    end = time.thread_time() + 0.15
    while time.thread_time() < end: hashlib.sha256(bytes(100000))
threads = [threading.Thread(target=work) for _ in range(4)]
for thread in threads: thread.start()
for thread in threads: thread.join()
answer(1)`;

function block(milliseconds) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

describe("each clock", () => {
  test.each([
    ["fair", "compute(0.6); answer(1)", 2],
    ["fair", "time.sleep(5); answer(1)", 2],
    ["fair", ON_FOUR_THREADS, 2],
    ["fair", "compute(0.03); answer(1)", 0],
    ["cpu", "compute(0.6); answer(1)", 2],
    ["cpu", "time.sleep(0.5); answer(1)", 0],
    ["wall", "time.sleep(5); answer(1)", 2],
  ])("%s: %s misses %i of 2 moves", async (clock, move, missed) => {
    expect(await timed(pythonBot(move), { clock })).toMatchObject({ no_moves: missed, invalid_moves: 0 });
  });

  test("a child's time counts, even once it has ended", async () => {
    const move = "for _ in range(6):\n    if os.fork() == 0: compute(0.1); os._exit(0)\n    os.wait()\nanswer(1)";
    const bot = await timed(pythonBot(move), { clock: "cpu", limits: { processes: 4 } }, { turns: 1 });
    expect(bot.no_moves).toBe(1);
  });

  test("the cpu clock still ends a call that only sleeps", async () => {
    const bot = await timed(pythonBot("time.sleep(100)"), { clock: "cpu", timeouts: { move: 0.01 } }, { turns: 1 });
    expect(bot.no_moves).toBe(1);
  });
});

test("start-up counts against init alone", async () => {
  const bot = await timed(pythonBot("answer(1)", { start: "compute(0.5); time.sleep(0.5)" }), {});
  expect(bot).toMatchObject({ penalty: 0, score: 2 });
  expect(bot.time).toBeLessThan(0.45);
});

test.each(["fair", "wall"])("under %s, a stall in Sky costs a bot nothing", async (clock) => {
  // It begins once the next call has gone out.
  const hooks = { onTurn: () => void setImmediate(block, 1500) };
  const bot = await timed(pythonBot("time.sleep(0.02); answer(1)"), { clock, timeouts: { move: 0.7 } }, { hooks });
  expect(bot).toMatchObject({ penalty: 0, score: 2 });
});

test("an answer that waited out a stall is still checked against the time that it used", async () => {
  const hooks = { onStart: () => void setImmediate(block, 3000) };
  const bot = await timed(pythonBot("compute(0.4); answer(1)"), {}, { hooks, turns: 1 });
  expect(bot.no_moves).toBe(1);
});

describe.each(["fair", "wall"])("under %s, time that Sky spends on a bot's junk", (clock) => {
  const start = `junk = '{"a":[' + ",".join(["{}"] * 330000) + "]}"`;
  const flood = "began = time.time()\nwhile time.time() - began < 3: print(junk, flush=True)\nanswer(1)";

  test("is that bot's own, and not its rival's", async () => {
    const files = {
      "games/sums.js": gameModule(),
      "bots/flooder.py": pythonBot(flood, { start }),
      "bots/rival.py": pythonBot("time.sleep(0.02); answer(1)"),
    };
    const { summary } = await play({ game: "sums", options: { turns: 1 }, files, clock, timeouts: { move: 0.3 } });
    expect(summary.bots.map(({ score }) => score)).toEqual([-2, 1]);
  });
});

describe("between its calls", () => {
  const start = `
import threading
ticks = 0
def spin():
    global ticks
    for _ in range(10000): time.sleep(0.005); ticks += 1
threading.Thread(target=spin, daemon=True).start()`;
  const slowStep =
    "turn(...args) { Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500); return base.turn(...args); }";
  const move = "answer(0 if turn == 1 else ticks - before); before = ticks";
  const ticksWith = async (suspend) => {
    const source = pythonBot(`before = ticks if turn == 1 else before\n${move}`, { start });
    return (await timed(source, { suspend, timeouts: { move: 20 } }, { game: slowStep })).score;
  };

  test("a bot stands still, unless suspension is off", async () => {
    // One after the other, since a slow step blocks this process, and so would keep it from stopping the other's bot.
    const [stopped, running] = [await ticksWith(true), await ticksWith(false)];
    expect(running).toBeGreaterThan(30);
    expect(stopped).toBeLessThan(running / 2);
  });
});
