import { statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { echoingBot, gameModule, messagesIn, pythonBot } from "../../testing/bots.ts";
import { play } from "../../testing/match.ts";

const steady = String.raw`while read -r line; do case $line in
  *init_bot*) echo OK;;
  *get_move*) turn=$((turn + 1)); echo "{\"turn\":$turn,\"move\":\"scissors\"}";;
esac; done`;

/** Plays `source` against a steady opponent, which must come through untouched. */
async function against(source, keys = {}, file = "subject.py") {
  const files = { [`bots/${file}`]: source, "bots/steady.sh": steady };
  const match = await play({
    game: "rock-paper-scissors",
    options: { rounds: 4 },
    bots: ["subject", "steady"],
    files,
    ...keys,
  });
  expect(match.summary.bots[1]).toMatchObject({ status: "finished", penalty: 0 });
  return { ...match, bot: match.summary.bots[0] };
}

const quick = { timeouts: { move: 0.3 } };

describe("faults", () => {
  test("a silent bot pays for each turn, and is unresponsive until it answers in time", async () => {
    const { bot, frames, log } = await against(pythonBot('if turn not in (2, 3): answer("rock")'), quick);
    expect(bot).toMatchObject({
      no_moves: 2,
      invalid_moves: 0,
      penalty: 2,
      game_score: 2,
      score: 0,
      status: "finished",
    });
    const changes = (await frames()).map(({ statuses = [] }) =>
      statuses.filter(({ seat }) => seat === 0).map(({ status }) => status),
    );
    expect(changes).toEqual([[], [], ["unresponsive"], [], ["active", "finished"]]);
    expect(log(0)).toMatch(/turn 2 \[move-errors\] no-move: no answer within 300 ms: no complete line came\.$/m);
  });

  test("a move that the game refuses costs more, and the bot reads why", async () => {
    const { bot, log } = await against(echoingBot('answer("lizard" if turn == 1 else "rock")'));
    expect(bot).toMatchObject({ invalid_moves: 1, penalty: 2, game_score: 3, score: 1 });
    const messages = messagesIn(log(0));
    expect(messages.find(({ call }) => call === "append_logs")).toMatchObject({
      turn: 1,
      logs: { "move-errors": [expect.stringContaining('"lizard" is not a valid move')] },
    });
    expect(messages.filter(({ call }) => call === "update_game_state")[1].state.scores).toEqual([-2, 1]);
  });

  test.each([
    ["has no move", 'print(json.dumps({"turn": turn}), flush=True)', 'no "move"'],
    ["has no turn", 'print(json.dumps({"move": "rock"}), flush=True)', 'no number for "turn"'],
    ["names a later turn", 'answer("rock", turn + 1)', "names turn 2, but this is turn 1"],
    ["is a Python dict", 'print({"turn": turn, "move": "rock"}, flush=True)', "not valid JSON"],
    ["is half a line", 'print(json.dumps({"turn": turn, "move": "rock"}), end="", flush=True)', "newline, and flush"],
    ["is nested without end", 'print(\'{"turn":1,"move":\' + "[" * 99999 + "]" * 99999 + "}", flush=True)', "nested"],
    ["is not UTF-8", 'os.write(1, b"\\xff\\xfe\\x1b[2J\\n")', "\\x1b[2J"],
  ])("an answer that %s is an invalid move", async (_, move, why) => {
    const { bot } = await against(pythonBot(move), { ...quick, options: { rounds: 1 } });
    expect(bot).toMatchObject({ invalid_moves: 1, no_moves: 0, first_fault: { why: expect.stringContaining(why) } });
  });

  test("stray lines, CRLF and either acknowledgement do no harm", async () => {
    const move =
      'print("thinking\\n👍\\nOK"); print(json.dumps({"turn": turn, "move": "rock"}), end="\\r\\n", flush=True)';
    const { bot, log } = await against(pythonBot(move, { start: 'print("warning: old runtime")' }));
    expect(bot).toMatchObject({ penalty: 0, score: 4 });
    expect(log(0)).toContain("turn 0 [stray] warning: old runtime");
    expect(log(0).match(/\[stray\]/g)).toHaveLength(5);
  });

  test("a late answer is never played, and one slip costs one turn", async () => {
    const move = `
if turn == 2:
    # It answers only once the next call is there.
    for line in sys.stdin:
        if "get_move" in line: break
    time.sleep(0.6); answer("paper", 2); turn = 3; time.sleep(0.6)
answer("rock")`;
    const { bot, frames, log } = await against(pythonBot(move), { timeouts: { move: 1 } });
    expect(bot).toMatchObject({ no_moves: 1, invalid_moves: 0 });
    expect((await frames()).slice(1).map(({ moves }) => moves[0])).toEqual(["rock", null, "rock", "rock"]);
    expect(log(0)).toContain("turn 3 [sky] A late answer to turn 2 was dropped.");
  });

  test("repeating old answers buys no time", async () => {
    const move =
      'if turn == 1: answer("rock")\nelse:\n    for _ in range(20): answer("rock", 1); time.sleep(0.1)\n    answer("rock")';
    const { bot } = await against(pythonBot(move), { ...quick, options: { rounds: 2 } });
    expect(bot.no_moves).toBe(1);
  });

  test.each([
    [{ "disqualify-after": 2 }, "if turn == 2: answer('rock')\nelse: answer('x')", 4],
    [{ "disqualify-after": "never", "max-faults": 2 }, "answer('rock' if turn == 2 else 'x')", 3],
  ])("%o disqualifies", async (penalties, move, turn) => {
    const { bot } = await against(pythonBot(move), { penalties, options: { rounds: 6 } });
    expect(bot).toMatchObject({ status: "disqualified", reason: "too-many-faults", disqualified_turn: turn, rank: 2 });
  });
});

describe("endings", () => {
  test("an exception is a crash, seen at once, with its last words and whatever the score", async () => {
    const { bot, log } = await against(pythonBot('assert turn < 4, "lost my way"\nanswer("rock")'), {
      timeouts: { move: 3600 },
    });
    expect(bot).toMatchObject({
      reason: "crashed",
      disqualified_turn: 4,
      score: 3,
      rank: 2,
      game_status: "lost",
      no_moves: 0,
    });
    expect(bot.detail).toMatch(/exited with code 1[\s\S]*AssertionError: lost my way/);
    expect(log(0)).toMatch(/\[stderr\] AssertionError[\s\S]*\[game-summary\] You lost/);
  });

  test.each([
    ["import ctypes; ctypes.string_at(0)", "crashed", "SIGSEGV"],
    ["os._exit(137)", "crashed", "code 137"],
    ["hoard = [bytes([n]) * 2**20 for n in range(250)]", "memory-limit", "limits.memory"],
    ["os.close(1); time.sleep(100)", "crashed", "closed its output"],
    ['answer("rock"); os._exit(0)', "crashed", "before its game was over"],
    ["os.fork()", "crashed", "limits.processes"],
    [
      "import threading\nfor _ in range(20): threading.Thread(target=time.sleep, args=(50,), daemon=True).start()",
      "crashed",
      "limits.threads",
    ],
    ['for _ in range(5000): sys.stdout.write("x" * 10000)', "output-limit", "limits.reply"],
  ])("%s", async (move, reason, detail) => {
    const { bot } = await against(pythonBot(move), { limits: { memory: "64MB", threads: 4 } });
    expect(bot).toMatchObject({ status: "disqualified", reason, detail: expect.stringContaining(detail) });
  });

  test("a bot that closes its input has crashed", async () => {
    const { bot } = await against(pythonBot('os.close(0); answer("rock"); time.sleep(100)'));
    expect(bot).toMatchObject({ reason: "crashed", detail: expect.stringContaining("closed its input") });
  });

  test("Node at its heap limit is out of memory, not crashed", async () => {
    const source = "const hoard = []; for (let n = 0; n < 2e7; n++) hoard.push({ n });";
    const { bot } = await against(source, { limits: { memory: "128MB" } }, "subject.js");
    expect(bot.reason).toBe("memory-limit");
  });

  test("a bot may exit after its last move, or ignore the end", async () => {
    const leaves = await against(pythonBot('answer("rock")\nif turn == 4: os._exit(0)'));
    const stays = await against(`${pythonBot()}time.sleep(1000)\n`);
    for (const { bot } of [leaves, stays]) expect(bot).toMatchObject({ status: "finished", game_status: "won" });
  });

  test("a bot that never acknowledges is out before turn 1", async () => {
    const { bot, summary } = await against("import time\ntime.sleep(100)", { timeouts: { init: 0.5 } });
    expect(bot).toMatchObject({ reason: "init-timeout", disqualified_turn: 0 });
    expect(summary.bots[1]).toMatchObject({ game_status: "won", score: 4 });
  });

  test("one that is out later ranks higher, and a match of none stops", async () => {
    const crashOn = (turn) => pythonBot(`assert turn < ${turn}\nanswer(${10 - turn})`);
    const files = {
      "games/sums.js": gameModule(),
      "bots/a.py": crashOn(2),
      "bots/b.py": crashOn(3),
      "bots/c.py": crashOn(2),
    };
    const { summary } = await play({ game: "sums", options: { turns: 50 }, files });
    expect(summary).toMatchObject({ turns: 3, complete: false });
    expect(summary.bots.map(({ rank, game_status }) => [rank, game_status])).toEqual([
      [2, "lost"],
      [1, "lost"],
      [2, "lost"],
    ]);
  });
});

describe("floods", () => {
  test("50 MB on standard error are drained, and the log is cut in the middle", async () => {
    const start =
      'sys.stderr.write("first\\n")\nfor _ in range(500): sys.stderr.write(("x" * 99 + "\\n") * 1000)\nsys.stderr.write("last\\n")';
    const { bot, log, folder } = await against(pythonBot(undefined, { start }), { limits: { log: "64KB" } });
    expect(bot).toMatchObject({ penalty: 0, status: "finished" });
    expect(log(0)).toMatch(/^turn 0 \[stderr\] first\n[\s\S]*About 47\.\d MB were cut[\s\S]*\] last\n[\s\S]*You won/);
    expect(statSync(join(folder, bot.log)).size).toBeLessThanOrEqual(64 * 1024);
  });

  test.each(["y", "{not json}"])("an endless flood of %s is one fault a turn", async (line) => {
    const { bot, log } = await against(pythonBot(`for _ in range(10**5): os.write(1, b"${line}\\n" * 1000)`), {
      ...quick,
      options: { rounds: 2 },
    });
    expect(bot).toMatchObject({ invalid_moves: 2, status: "finished" });
    expect(log(0).split("\n").length).toBeLessThan(500);
  });

  test.each([
    ["never reads", "time.sleep(100)"],
    ["reads a byte a second", "for _ in range(100): os.read(0, 1); time.sleep(1)"],
  ])("a bot that %s alone pays for it", async (_, rest) => {
    const files = {
      "games/sums.js": gameModule('view: (_state, seat) => (seat === 0 ? "x".repeat(6 * 2 ** 20) : null)'),
      "bots/deaf.py": `import os, time\nprint("OK", flush=True)\n${rest}`,
      "bots/good.py": pythonBot("answer(1)"),
    };
    const { summary } = await play({ game: "sums", options: { turns: 6 }, files, ...quick });
    expect(summary.bots[0]).toMatchObject({
      no_moves: 3,
      reason: "protocol-error",
      detail: expect.stringContaining("unread"),
    });
    expect(summary.bots[1]).toMatchObject({ score: 6, penalty: 0 });
  });
});
