import { expect, test } from "vitest";
import { echoingBot, gameModule, messagesIn, pythonBot } from "../../testing/bots.ts";
import { DEBIAN_PYTHON, hasPythonModule } from "../../testing/index.ts";
import { play } from "../../testing/match.ts";

test("a bot gets exactly the calls of the protocol", async () => {
  const files = { "bots/echo.py": echoingBot('answer("rock" if message["bot_id"] else "paper")') };
  const { log } = await play({ game: "rock-paper-scissors", options: { rounds: 1 }, bots: ["echo", "echo"], files });
  const state = (last, scores, game_statuses) => ({ game_stuff: { last }, scores, game_statuses });
  const options = { rounds: 1 };
  expect(messagesIn(log(1))).toEqual([
    {
      call: "init_bot",
      protocol: 1,
      bot_id: 1,
      players: 2,
      game: "rock-paper-scissors",
      options,
      bot_seed: expect.any(Number),
      timeout: 60,
    },
    { call: "update_game_state", bot_id: 1, turn: 1, state: state(null, [0, 0], ["playing", "playing"]) },
    { call: "get_move", bot_id: 1, turn: 1, timeout: 30 },
    {
      call: "append_logs",
      bot_id: 1,
      turn: 1,
      logs: { "game-summary": ["You lost after 1 turn: rank 2 of 2.", "1. echo, score 1", "2. echo#2 (you), score 0"] },
    },
    { call: "update_game_state", bot_id: 1, turn: 1, state: state(["paper", "rock"], [1, 0], ["won", "lost"]) },
    { call: "game_over", bot_id: 1, turn: 1 },
  ]);
});

test("a bot learns neither the seed, nor another's logs, view or hidden score", async () => {
  const game = gameModule(`hiddenScores: true,
    view: (_state, seat) => "view-of-" + seat,
    turn: (...args) => ({ ...base.turn(...args), logs: [{ seat: 1, channel: "spies", text: "for-one" }, { text: "for-all" }] })`);
  const dump =
    'print(os.environ, sys.argv, os.listdir("."), file=sys.stderr, flush=True); answer(777 * message["bot_id"])';
  const files = { "games/sums.js": game, "bots/echo.py": echoingBot(dump) };
  const { log } = await play({ game: "sums", seed: "open-sesame", bots: ["echo", "echo"], files });
  expect(log(0)).not.toMatch(/open-sesame|the-secret|for-one|view-of-1|2331/);
  expect(log(1)).toMatch(/turn 1 \[spies\] for-one[\s\S]*2331/);
  expect(log(0)).toContain("turn 1 [info-from-game] for-all");
  expect(messagesIn(log(0)).at(-2).state).toMatchObject({ game_stuff: "view-of-0", scores: [0, null] });
  const seeds = [0, 1].map((seat) => messagesIn(log(seat))[0].bot_seed);
  expect(seeds[0]).not.toBe(seeds[1]);
  expect(Math.max(...seeds)).toBeLessThan(2 ** 31);
});

test("a defeated bot is let go at once, may still win, and gets the final summary in its log", async () => {
  const game = gameModule("turn: (...args) => ({ ...base.turn(...args), defeated: [0] })");
  const files = { "games/sums.js": game, "bots/a.py": echoingBot("answer(9)"), "bots/b.py": echoingBot("answer(1)") };
  const { summary, log, frames } = await play({ game: "sums", files });
  expect(messagesIn(log(0)).at(-1)).toEqual({ call: "game_over", bot_id: 0, turn: 1 });
  expect(messagesIn(log(0)).at(-2).state.game_statuses).toEqual(["defeated", "playing"]);
  expect((await frames())[1].statuses).toEqual([{ seat: 0, status: "finished" }]);
  expect(summary.bots[0]).toMatchObject({ rank: 1, status: "finished", game_status: "won" });
  expect(log(0)).toContain("turn 3 [game-summary] You won after 3 turns");
});

test("what a bot prints before an answer is logged under that turn", async () => {
  const files = { "bots/loud.py": pythonBot('os.write(2, b"at %d\\n" % turn); answer("rock")') };
  const { log } = await play({ game: "rock-paper-scissors", options: { rounds: 2000 }, bots: ["loud", "loud"], files });
  const turns = [...log(0).matchAll(/^turn (\d+) \[stderr\] at (\d+)$/gm)];
  expect(turns).toHaveLength(2000);
  expect(turns.filter(([, logged, printed]) => logged !== printed).map(([line]) => line)).toEqual([]);
});

const LOOP = `
while True:
    message = json.loads(receive())
    print("on standard output")
    if message["call"] == "init_bot": send("👍")
    if message["call"] == "get_move": send(json.dumps({"turn": message["turn"], "move": "paper"}))
    if message["call"] == "game_over": break
`;
const OPEN_IN = 'incoming = open(os.environ["SKY_IN"])';
const OPEN_OUT = 'outgoing = open(os.environ["SKY_OUT"], "w")';
const OVER_PIPES = "receive = incoming.readline\nsend = lambda text: print(text, file=outgoing, flush=True)";

async function playsOver(transport, setUp) {
  const files = { "bots/far.py": `#!${DEBIAN_PYTHON}\nimport json, os\n${setUp}${LOOP}`, "bots/near.py": echoingBot() };
  const bots = [{ name: "far", transport }, "near"];
  const { summary, log } = await play({ game: "rock-paper-scissors", options: { rounds: 20 }, bots, files });
  expect(summary.bots[0]).toMatchObject({ score: 20, status: "finished" });
  expect(log(0)).toContain("[stderr] on standard output");
}

test("named pipes, opened in either order", async () => {
  await playsOver("fifo", [OPEN_IN, OPEN_OUT, OVER_PIPES].join("\n"));
  await playsOver("fifo", [OPEN_OUT, OPEN_IN, OVER_PIPES].join("\n"));
});

test.skipIf(!hasPythonModule("zmq"))("zmq, with a bot on python3-zmq", async () => {
  const connect = 'import zmq\npair = zmq.Context().socket(zmq.PAIR)\npair.connect(os.environ["SKY_ENDPOINT"])';
  await playsOver("zmq", `${connect}\nreceive, send = pair.recv_string, pair.send_string`);
});
