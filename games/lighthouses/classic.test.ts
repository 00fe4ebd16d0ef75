import { describe, expect, test } from "vitest";
import { play } from "../../src/testing/match.ts";

/** A classic bot that runs `turn` for each state, with `n` counting from 1. */
const botThat = (turn: string, greeting = 'say({"name": "test"})') => `
import json, os, sys, time
def say(reply): print(json.dumps(reply), flush=True)
PASS = {"command": "pass"}
sys.stdin.readline()
${greeting}
n = 0
for line in sys.stdin:
    if "success" in line:
        print(line, end="", file=sys.stderr, flush=True)
        continue
    n += 1
    ${turn}
`;

function playAgainstRandom(code: string, keys = {}) {
  const bots = [{ path: "./bot.py", protocol: "classic" }, "random"];
  return play({ game: "lighthouses", options: { map: "cove", rounds: 5 }, files: { "bot.py": code }, bots, ...keys });
}

test("the bundled bots play a sandboxed match without a fault, and the surveyor wins by far", async () => {
  const { summary } = await play({
    game: "lighthouses",
    options: { rounds: 200 },
    bots: ["random", "classic", "surveyor"],
  });
  for (const bot of summary.bots) expect(bot).toMatchObject({ status: "finished", invalid_moves: 0, no_moves: 0 });
  const [random, classic, surveyor] = summary.bots.map((bot) => bot.score);
  expect(summary.turns).toBe(600);
  expect(classic).toBeGreaterThan(0);
  expect(surveyor).toBeGreaterThan(3 * Math.max(random, classic));
});

test("a refused action gets the protocol's message and costs nothing", async () => {
  const { summary, log } = await playAgainstRandom(
    botThat('say({"command": "attack", "energy": 5} if n > 1 else PASS)'),
  );
  expect(summary.bots[0]).toMatchObject({ status: "finished", invalid_moves: 4, penalty: 0 });
  expect(log(0)).toContain('{"success": true}');
  expect(log(0)).toContain('{"success": false, "message": "Player must be located at target lighthouse"}');
});

test.each([{ suspend: true }, { suspend: false }])(
  "a bot that keeps one line of each read plays on (%j)",
  async (keys) => {
    const code = `
import os, random, time
os.read(0, 65536)
os.write(1, b'{"name": "forgetful"}\\n')
while chunk := os.read(0, 65536):
    if b"success" not in chunk.split(b"\\n")[0]:
        os.write(1, b'{"command": "pass"}\\n')
        if random.random() < 0.2: time.sleep(0.005)
`;
    const { summary } = await playAgainstRandom(code, { ...keys, options: { map: "cove", rounds: 200 } });
    expect(summary.bots[0]).toMatchObject({ status: "finished", no_moves: 0 });
  },
);

test("`pause` comes between a result and the next state", async () => {
  const code = botThat("print('at', time.monotonic(), file=sys.stderr, flush=True); say(PASS)");
  const { log } = await playAgainstRandom(code, { options: { map: "cove", rounds: 3, pause: 50 } });
  const times = [...log(0).matchAll(/\] at ([\d.]+)/g)].map((found) => Number(found[1]));
  expect(times[2] - times[0]).toBeGreaterThan(0.09);
});

test("replies that come ahead of their states are played in order", async () => {
  const ahead = 'say({"name": "eager"}); say({"command": "move", "x": 1, "y": 0}); [say(PASS) for _ in range(4)]';
  const { summary, frames } = await playAgainstRandom(botThat("pass", ahead));
  expect(summary.bots[0].status).toBe("finished");
  expect((await frames())[1].moves[0]).toEqual({ command: "move", x: 1, y: 0 });
});

test("at the end a bot has a second to exit, then SIGTERM, and is killed if it stays", async () => {
  const code = `${botThat("say(PASS)")}
import signal
signal.signal(signal.SIGTERM, lambda *_: print("terminated", file=sys.stderr, flush=True))
time.sleep(0.5)
print("saved", file=sys.stderr, flush=True)
time.sleep(100)
print("outlived", file=sys.stderr, flush=True)
`;
  const { summary, log } = await playAgainstRandom(code);
  expect(log(0).match(/saved|terminated|outlived/g)).toEqual(["saved", "terminated"]);
  expect(summary.bots[0].status).toBe("finished");
});

test("a bot that thinks on after its move is stopped while the other thinks", async () => {
  const ponder = `
    if n == 1: import threading; threading.Thread(target=lambda: any(n < 0 for _ in iter(int, 1)), daemon=True).start()
    print("cpu", time.process_time(), file=sys.stderr, flush=True); say(PASS)`;
  const files = { "ponders.py": botThat(ponder), "slow.py": botThat("time.sleep(1); say(PASS)") };
  const bots = Object.keys(files).map((name) => ({ path: `./${name}`, protocol: "classic" }));
  const options = { map: "cove", rounds: 3 };
  const { log } = await play({ game: "lighthouses", options, files, bots, timeouts: { move: 20 } });
  const used = [...log(0).matchAll(/\] cpu ([\d.]+)/g)].map((found) => Number(found[1]));
  expect(used[2] - used[0]).toBeLessThan(0.4);
});

describe("a bot is dropped, and the game goes on", () => {
  test.each([
    ["for a line that is not JSON", botThat('print("thinking", flush=True)'), "protocol-error", '"thinking"'],
    ["for a reply with no command", botThat('say({"x": 1})'), "protocol-error", "instead of a command"],
    ["for a greeting with no name", botThat("pass", 'say({"name": 7})'), "protocol-error", "instead of a greeting"],
    ["for exiting", botThat("sys.exit(3)"), "crashed", "3"],
    ["for an oversized line", botThat('print("x" * 3_000_000, flush=True)'), "output-limit", "limits.reply"],
    [
      "for a flood",
      botThat(`os.write(1, b'{"command": "pass"}\\n' * 50_000)`),
      "output-limit",
      "has not been asked for a move",
    ],
  ])("%s", async (_, code, reason, detail) => {
    const { summary } = await playAgainstRandom(code, { options: { map: "cove", rounds: 100 } });
    expect(summary.bots[0]).toMatchObject({ status: "disqualified", reason, detail: expect.stringContaining(detail) });
    expect([summary.turns, summary.bots[1].rank]).toEqual([200, 1]);
  });

  test("for missing the time limit once", async () => {
    const code = botThat("time.sleep(60 if n == 3 else 0); say(PASS)");
    const { summary } = await playAgainstRandom(code, { timeouts: { move: 0.5 } });
    expect(summary.bots[0]).toMatchObject({ reason: "protocol-error", disqualified_turn: 5 });
    expect(summary.turns).toBe(10);
  });
});
