import { expect, test } from "vitest";
import { GameError } from "../base/errors.ts";
import { gameModule, pythonBot } from "../testing/bots.ts";
import { play } from "../testing/match.ts";

const SUMS = `function begin = (seat: u8);
function hint = (turn: u32);
function pick = (turn: u32) -> u16;
type Remark = enum { Silence, Words { text: str } };
function remark = () -> Remark;
function finish = (score: f64);
`;

const CALLS = `init: (bot, _call, { seat }) => bot.begin(seat),
  async move(bot, { turn }) {
    bot.hint(turn);
    const picked = await bot.pick(turn);
    await bot.remark();
    return picked;
  },
  end: (bot, { scores }, { seat }) => bot.finish(scores[seat]),`;

/** A user's game, in which each move is a number that is added to the score. */
function sums(bot: string, { calls = CALLS, text = SUMS as string | Uint8Array, ...keys } = {}) {
  const game = `import text from "./sums.game";
import { typedProtocol } from "sky-arena/typed";
${gameModule(`protocols: { typed: async () => typedProtocol(text, { ${calls} }) }`)}`;
  const files = { "games/sums.js": game, "games/sums.game": text, "bot.py": bot, "rival.py": pythonBot("answer(1)") };
  return play({ game: "sums", bots: [{ path: "./bot.py", protocol: "typed" }, "./rival.py"], files, ...keys });
}

/** Later definitions replace these. The interactor keeps the wire on descriptors 3 and 4. */
const agent = (changes = "") => `import os, select, time
from game_types import Remark
def begin(seat): print("seat", seat)
def hint(turn): print("hint", turn)
def pick(turn): return 10 ** turn
def remark(): return Remark(Remark.Silence())
def finish(score): print("score", score)
${changes}
`;

test("a user's game calls a bot's functions, from a file saved on Windows", async () => {
  const text = Buffer.from(`\ufeff${SUMS.replaceAll("\n", " \r\n")}`, "utf16le");
  const { summary, log } = await sums(agent(), { text });
  expect(summary.bots).toMatchObject([{ score: 1110, status: "finished" }, { score: 3 }]);
  const printed = [...log(0).matchAll(/\[stderr\] (.*)/g)].map(([, line]) => line);
  expect(printed).toEqual(["seat 0", "hint 1", "hint 2", "hint 3", "score 1110.0"]);
});

test("start-up and the opening calls count against init, not the first move", async () => {
  const slow = agent("time.sleep(1.1)\ndef begin(seat): time.sleep(1.1)");
  const [patient, hasty] = await Promise.all([
    sums(slow, { timeouts: { move: 1 } }),
    sums(agent("def begin(seat): time.sleep(60)"), { timeouts: { init: 1 } }),
  ]);
  expect(patient.summary.bots[0]).toMatchObject({ score: 1110, no_moves: 0 });
  expect(hasty.summary.bots[0]).toMatchObject({ reason: "init-timeout" });
});

test("a late reply is dropped, and the rest of its turn is not played", async () => {
  const late = agent(`def pick(turn):
    if turn == 2: select.select([3], [], [])
    return 10 ** turn
def remark():
    print("remark")
    return Remark(Remark.Silence())`);
  const { summary, log } = await sums(late, { timeouts: { move: 1 } });
  expect(summary.bots[0]).toMatchObject({ game_score: 1010, no_moves: 1, invalid_moves: 0, status: "finished" });
  expect(log(0)).toContain("A late answer to turn 2 was dropped.");
  expect(log(0).match(/\[stderr\] remark/g)).toHaveLength(2);
});

test("a reply that is cut by the deadline is an invalid move, and its rest is not the next reply", async () => {
  const halting = agent(`def pick(turn):
    if turn > 1: return 10 ** turn
    os.write(4, b"\\x07")
    select.select([3], [], [])
    os.read(3, 100)
    os.write(4, b"\\x07\\x05\\x00")
    os.read(3, 100)
    os.write(4, b"\\x00")
    time.sleep(60)`);
  const { summary } = await sums(halting, { timeouts: { move: 1 }, options: { turns: 2 } });
  expect(summary.bots[0]).toMatchObject({ game_score: 5, invalid_moves: 1, no_moves: 0 });
  expect(summary.bots[0].first_fault.why).toContain("only the beginning of a reply to pick");
});

const forge = (bytes: string) => `def remark():\n    os.write(4, bytes.fromhex("${bytes}"))\n    time.sleep(60)`;

test.each([
  ["a tag out of range", forge("02"), "protocol-error", "Its reply to remark has the tag 2"],
  ["a length of 4 GB", forge("01 ffffffff"), "output-limit", "Its reply to remark is longer than 1 MB"],
  ["bytes after its reply", forge("00 0100"), "protocol-error", "2 bytes that no call asked for"],
  ["bytes before it is ready", 'os.write(4, b"OK")\ntime.sleep(60)', "protocol-error", "signals that it is ready"],
  [
    "a result that does not fit",
    "def pick(turn): return -1",
    "crashed",
    "pick() is -1, but must be an int that fits u16",
  ],
  ["an exception", "def hint(turn): 1 / 0", "crashed", "ZeroDivisionError"],
])("%s disqualifies the bot alone", async (_what, changes, reason, detail) => {
  const { summary } = await sums(agent(changes));
  expect(summary.bots).toMatchObject([
    { reason, detail: expect.stringContaining(detail), game_score: 0 },
    { status: "finished", score: 3 },
  ]);
});

test.each([
  ["move: (bot) => bot.pick(-1)", "move() failed on turn 1: in a call of pick, turn is -1, but must be"],
  ["async move(bot) { await bot.pick(1); await bot.pick(); }", "pick takes 1 argument, but got 0"],
  [
    "init: (bot) => bot.pick(1), move: () => 1",
    "init() failed: pick returns a value, so it can only be called from move",
  ],
  ["end: (bot) => bot.finish('x'), move: () => 1", "end() failed: in a call of finish, score is 'x'"],
])("a wrong call is the game's fault: %s", async (calls, message) => {
  const error = await sums(agent(), { calls }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(GameError);
  expect(error.message).toContain(message);
});

test("a mistake in an imported interface is told with its file and line", async () => {
  await expect(sums(agent(), { text: "\ntype A = B;" })).rejects.toThrow(/sums\.game:2:10: There is no type "B"/);
});
