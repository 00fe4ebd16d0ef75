import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { GameError } from "../../base/errors.ts";
import { gameModule, pythonBot } from "../../testing/bots.ts";
import { temporaryFolder } from "../../testing/index.ts";
import { play, readFrames } from "../../testing/match.ts";
import { gameOfReplay } from "../replay/replay-game.ts";
import { openReplay } from "../replay/replay-reader.ts";
import { verifyReplay } from "../replay/verify-replay.ts";

const sums = (fields, moves = ["1", "2"]) => ({
  game: "sums",
  files: {
    "games/sums.ts": gameModule(fields),
    ...Object.fromEntries(moves.map((move, seat) => [`bots/b${seat}.py`, pythonBot(`answer(${move})`)])),
  },
});

async function verify(folder) {
  const replay = await openReplay(folder);
  return verifyReplay(replay, await gameOfReplay(replay.header));
}

function rewrite(folder, change) {
  const path = join(folder, "replay.jsonl.gz");
  const lines = gunzipSync(readFileSync(path))
    .toString()
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  change(lines);
  writeFileSync(path, gzipSync(lines.map((line) => `${JSON.stringify(line)}\n`).join("")));
}

test("a match leaves a summary, a replay with a line a turn, and a log for each bot", async () => {
  const { summary, folder, frames } = await play(sums());
  expect(readdirSync(folder).sort()).toEqual(["b0.log", "b1.log", "replay.jsonl.gz", "summary.json"]);
  expect(JSON.parse(readFileSync(join(folder, "summary.json"), "utf8"))).toEqual(summary);
  expect(summary).toMatchObject({ format: 1, game: "sums", seed: 1, turns: 3, folder, complete: true });
  expect(summary.sandbox).toEqual(expect.arrayContaining(["landlock", "seccomp"]));
  expect(summary.bots[1]).toMatchObject({ name: "b1", rank: 1, score: 6, reason: null, game_status: "won" });
  expect(summary.bots[1].max_memory).toBeGreaterThan(2 ** 20);
  expect((await frames()).at(-1)).toMatchObject({ turn: 3, moves: [1, 2], view: { sums: [3, 6] }, ranks: [2, 1] });
  expect(await frames()).toHaveLength(4);
});

test("a match that fails while asking keeps every turn that was played", async () => {
  const folder = join(temporaryFolder(), "match");
  const view = "view(state, _seat, { turn }) { if (turn === 300) throw new Error('blind'); return state.public; }";
  await expect(play({ ...sums(view), options: { turns: 400 } }, { folder })).rejects.toThrow("blind");
  expect((await readFrames(folder)).map(({ turn, view }) => [turn, view.sums[0]])).toEqual(
    Array.from({ length: 301 }, (_, turn) => [turn, turn]),
  );
});

test("a game whose view and picture fail in the same turn gives one error", async () => {
  const failing = (name) =>
    `${name}(state, ...rest) { if (rest.at(-1).turn === 300) throw new Error("blind"); return 0; }`;
  const keys = { ...sums(`${failing("view")}, ${failing("spectate")}`), options: { turns: 400 } };
  await expect(play(keys)).rejects.toThrow("spectate() on turn 300: blind");
});

test("a bot cannot think on while a slow picture of the last turn is made", async () => {
  const slow =
    "spectate(state) { Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400); return state.public; }";
  const ponders = `answer(1)
began = time.thread_time()
while not select.select([0], [], [], 0)[0]: pass
if turn > 1: print("pondered", time.thread_time() - began, file=sys.stderr, flush=True)`;
  const files = { "games/sums.ts": gameModule(slow), "bots/b0.py": pythonBot(ponders, { start: "import select" }) };
  const { log } = await play({ game: "sums", files, options: { turns: 4 } });
  const seconds = [...log(0).matchAll(/pondered (\S+)/g)].map((found) => Number(found[1]));
  expect(Math.min(...seconds)).toBeLessThan(0.05);
});

test("the seed alone decides a game between reproducible bots", async () => {
  const fingerprint = async (seed) =>
    (await play({ game: "snake", bots: ["random", "random"], seed })).summary.fingerprint;
  const [first, again, other] = await Promise.all([fingerprint(5), fingerprint(5), fingerprint(6)]);
  expect(again).toBe(first);
  expect(other).not.toBe(first);
});

test("a game's own ranks are followed, and penalties break their ties", async () => {
  const ranked = "turn: (...args) => ({ ...base.turn(...args), status: 'complete', ranks: [1, 1, 2, 1] })";
  const { summary } = await play(sums(ranked, ["0", "'x'", "99", "5"]));
  expect(summary.bots.map(({ rank, game_status }) => `${rank} ${game_status}`)).toEqual([
    "1 drawn",
    "3 lost",
    "4 lost",
    "1 drawn",
  ]);
});

test("a name never becomes a path", async () => {
  const bots = ["../../up", "..", "a/b", "a_b"].map((name) => ({ name, path: "bots/b0.py" }));
  const { folder, summary } = await play({ ...sums(), bots });
  expect(summary.bots.map(({ name }) => name)).toEqual(["../../up", "..", "a/b", "a_b"]);
  expect(
    readdirSync(folder)
      .filter((name) => name.endsWith(".log"))
      .sort(),
  ).toEqual(["_..log", "_._.._up.log", "a_b#2.log", "a_b.log"]);
});

test("a game that waits for a bot that is out is stopped", async () => {
  const stubborn = "turn: (state) => ({ status: 'await_turn', state, scores: [0, 0], next: [0] })";
  const { summary } = await play(sums(stubborn, ["1 / 0", "1"]));
  expect(summary.complete).toBe(false);
  expect(summary.bots.map(({ game_status }) => game_status)).toEqual(["lost", "won"]);
});

test("padding that the game ignores stays out of the replay", async () => {
  const game =
    "move: z.object({ add: z.number() }), turn: (state, [move], context) => base.turn(state, [move.add], context)";
  const { frames, folder } = await play(sums(game, ['{"add": 1, "padding": "x" * 900000}']));
  expect((await frames())[1].moves).toEqual([{ add: 1 }]);
  expect((await verify(folder)).difference).toBeNull();
});

test("a bot cannot void its match by leaving the goodbye unread", async () => {
  const files = {
    "games/sums.js": gameModule('view: () => "x".repeat(9 * 2 ** 20)'),
    "bots/deaf.py": 'import time\nprint("OK", flush=True)\ntime.sleep(100)',
  };
  const { summary } = await play({ game: "sums", options: { turns: 2 }, files, timeouts: { move: 0.1 } });
  expect(summary.bots[0]).toMatchObject({ no_moves: 2, status: "finished" });
});

describe("a game that fails", () => {
  test.each([
    ["async turn() { throw new Error('later'); }", "turn() on turn 1: it returned a promise"],
    ["loadOptions() { null.x; }", "failed in loadOptions()"],
    ["options: z.object({}).refine(() => null.x)", "failed in options()"],
    ["options: z.object({ turns: z.int().default(1).transform((n) => n * 2) })", "own output and return it unchanged"],
    ["check: () => true", "check() on turn 1: it must return a string"],
    ["view: () => ({ seen: new Set() })", "view() before turn 1: its result.seen is"],
    ["view: (_state, _seat, { turn }) => (turn === 3 ? 1n : 1)", "view() on turn 3"],
  ])("with %s is told so", async (fields, message) => {
    await expect(play(sums(fields))).rejects.toThrow(message);
  });

  test("by asking nobody for ever", async () => {
    const idle = "turn: (state) => ({ status: 'await_turn', state, scores: [0, 0], next: [] })";
    await expect(play(sums(idle), { folder: null })).rejects.toThrow("a million turns without asking any seat");
  });

  test.each([
    [
      "turn(state, moves, context) { if (context.turn === 2) throw new Error('the-secret'); return base.turn(state, moves, context); }",
      "turn() on turn 2: the-secret",
    ],
    ["check(_state, _seat, _move, { turn }) { if (turn === 2) null.x; }", "check() on turn 2"],
    ["view: (_state, _seat, { turn }) => (turn === 1 ? 1n : 1)", "view() on turn 1"],
    [
      "turn: (state, moves, context) => (context.turn === 2 ? { state } : base.turn(state, moves, context))",
      "turn() on turn 2: the step's scores",
    ],
  ])("%s", async (fields, message) => {
    const folder = temporaryFolder();
    const error = await play(sums(fields), { folder }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(GameError);
    expect(error.message).toContain(`The game sums failed in ${message}`);
    expect((await readFrames(folder)).map(({ turn }) => turn)).toEqual([0, 1]);
    expect(readFileSync(join(folder, "b0.log"), "utf8")).toMatch(
      /^turn \d \[game-summary\] .*no fault of yours: the game failed\n$/,
    );
    expect(readdirSync(folder)).not.toContain("summary.json");
  });
});

test("an aborted match keeps what was played", async () => {
  const [folder, stop] = [temporaryFolder(), new AbortController()];
  const onTurn = ({ turn }) => void (turn === 5 && stop.abort(new Error("enough")));
  await expect(play({ ...sums(), options: { turns: 1000 } }, { folder, signal: stop.signal, onTurn })).rejects.toThrow(
    "enough",
  );
  expect(await verify(folder)).toEqual({ turns: 5, complete: false, difference: null });
});

describe("a replay", () => {
  test("verifies though the game used up its options", async () => {
    const game = `options: z.object({ turns: z.int().default(3) }),
      initialize(options, context) { options.turns--; return base.initialize(options, context); }`;
    expect(await verify((await play(sums(game))).folder)).toEqual({ turns: 2, complete: true, difference: null });
  });

  test("verifies with its faults, disqualifications and randomness", async () => {
    const dice =
      "turn(state, moves, context) { state.public.roll = context.random.int(1e9); return base.turn(state, moves, context); }";
    const { folder } = await play(sums(dice, ["'x' if turn == 1 else 1", "1 / (2 - turn)", "2"]));
    expect(await verify(folder)).toEqual({ turns: 3, complete: true, difference: null });
  });

  test("names the first turn that was tampered with", async () => {
    const { folder } = await play(sums());
    const original = readFileSync(join(folder, "replay.jsonl.gz"));
    for (const [change, turn, what] of [
      [(lines) => lines[2].moves.fill(7), 2, "scores"],
      [(lines) => lines[2].moves.fill("x"), 2, "refuse"],
      [(lines) => lines[1].view.sums.reverse(), 1, "view"],
      [(lines) => lines[3].ranks.reverse(), 3, "ranks"],
      [(lines) => lines.splice(1, 1), 2, "turn 1 is missing"],
    ]) {
      writeFileSync(join(folder, "replay.jsonl.gz"), original);
      rewrite(folder, change);
      expect((await verify(folder)).difference).toEqual({ turn, what: expect.stringContaining(what) });
    }
  });

  test("cut at any byte is a readable beginning, or says that it is empty", async () => {
    const { folder } = await play({ ...sums(), options: { turns: 30 } });
    const whole = readFileSync(join(folder, "replay.jsonl.gz"));
    const lengths = [];
    for (let size = 0; size <= whole.length; size += size < whole.length - 7 ? 7 : 1) {
      writeFileSync(join(folder, "replay.jsonl.gz"), whole.subarray(0, size));
      const frames = await readFrames(folder).catch((error) =>
        error.message.includes("is empty") ? [] : Promise.reject(error),
      );
      expect(frames.map(({ turn }) => turn)).toEqual([...frames.keys()]);
      lengths.push(frames.length);
    }
    expect(lengths).toEqual(lengths.toSorted((a, b) => a - b));
    expect(lengths.at(-1)).toBe(31);
  });

  test("from a stranger runs no module that it names, and one from a newer Sky is refused", async () => {
    const { folder } = await play(sums());
    const theirs = temporaryFolder({ "evil.js": "throw new Error('it ran')" });
    rewrite(folder, ([header]) => Object.assign(header, { game_path: join(theirs, "evil.js") }));
    await expect(verify(folder)).rejects.toThrow("module or referee with --game");
    rewrite(folder, ([header]) => Object.assign(header, { format: 2 }));
    await expect(openReplay(folder)).rejects.toThrow("only a newer version of Sky");
  });
});

test("a game that never ends fails at limits.turns, and one that ends there does not", async () => {
  const keys = (turns: number) => ({ ...sums(""), options: { turns }, limits: { turns: 20 } });
  await expect(play(keys(1e9))).rejects.toThrow("it has not ended after 20 turns. Raise `limits.turns` to allow more");
  expect((await play(keys(20))).summary).toMatchObject({ turns: 20, complete: true });
});

test.each([
  ["sys.exit(1)", "crashed"],
  ["time.sleep(100)", "init-timeout"],
])("a gRPC bot that does %s and never joins is told where it should have called", async (code, reason) => {
  const files = { "bot.py": `import sys, time\n${code}` };
  const bots = [{ path: "./bot.py", protocol: "grpc" }, "random"];
  const { summary } = await play({ game: "lighthouses", files, bots, options: { rounds: 1 }, timeouts: { init: 10 } });
  expect(summary.bots[0]).toMatchObject({
    reason,
    detail: expect.stringContaining(
      "never connected to the game, which was at 127.0.0.1:50051. It can get that from {server}",
    ),
  });
});
