import { expect, test } from "vitest";
import { resolveSettings } from "../../game/settings.ts";
import { echoingBot, gameModule, messagesIn } from "../../testing/bots.ts";
import { play } from "../../testing/match.ts";
import { TimeBank } from "./time-bank.ts";

async function playBanked(move: string, keys: object, turns = 3) {
  const files = { "games/sums.js": gameModule(), "bots/bot.py": echoingBot(move) };
  const match = await play({ game: "sums", options: { turns }, files, clock: "cpu", ...keys });
  const calls = (seat: number) => messagesIn(match.log(seat)).filter(({ call }) => call === "get_move");
  return { ...match, calls };
}

test("each move is charged to the bank, the increment follows, and the bot and the replay are told", async () => {
  const { calls, frames } = await playBanked("compute(0.05); answer(1)", {
    timeouts: { move: undefined, bank: 10, increment: "100ms" },
  });
  const [start, ...turns] = await frames();
  expect(start.banks).toEqual([10]);
  let left = 10;
  for (const [index, { times, banks }] of turns.entries()) {
    expect(calls(0)[index]).toMatchObject({
      timeout: expect.closeTo(left, 4),
      bank: expect.closeTo(left, 4),
      increment: 0.1,
    });
    left += 0.1 - times[0];
    expect([times[0] > 0.03, banks[0]]).toEqual([true, expect.closeTo(left, 4)]);
  }
});

test("a move may take all of the bank, and then has run out", async () => {
  const { summary } = await playBanked("compute(1.2); answer(1)", { timeouts: { move: undefined, bank: 2 } }, 2);
  expect(summary.bots[0]).toMatchObject({
    no_moves: 1,
    first_fault: { turn: 2, why: expect.stringContaining("the rest of its time bank") },
  });
});

test("a bot's entry gives it odds, and the file's move caps every bank", async () => {
  const bots = ["bot", { name: "bot", timeouts: { bank: 50 } }, { name: "bot", timeouts: { bank: 3, increment: 1 } }];
  const { calls, frames } = await playBanked("answer(1)", { bots, timeouts: { move: 20 } }, 1);
  expect(
    [0, 1, 2].map((seat) => calls(seat).map(({ timeout, bank, increment }) => [timeout, bank, increment])[0]),
  ).toEqual([
    [20, undefined, undefined],
    [20, 50, 0],
    [3, 3, 1],
  ]);
  expect((await frames())[0].banks).toEqual([null, 50, 3]);
});

test("an increment without a bank is refused", async () => {
  await expect(playBanked("answer(1)", { timeouts: { increment: 1 } })).rejects.toThrow("Set `timeouts.bank` too");
});

test("the margin is no free time, but a move that ran out leaves no debt", () => {
  const bank = new TimeBank(0.1, 0.004, Infinity);
  bank.charge(0.11, false);
  expect([bank.left, bank.limit]).toEqual([0, expect.closeTo(-0.006)]);
  expect(bank.limit).toBeLessThan(0);
  bank.charge(5, true);
  expect(bank.limit).toBe(0.004);
});

test.each([
  [{ bank: 10, increment: 1 }, {}, { bank: 10, increment: 1 }],
  [{ bank: 10, increment: 1 }, { move: 2 }, { move: 2, bank: 10, increment: 1, cap: 2 }],
  [{ bank: 10, increment: 1 }, { bank: 5 }, { bank: 5, increment: 0 }],
  [{ bank: 10, increment: 1 }, { bank: "none" }, {}],
  [{ move: 0.1 }, { bank: 5 }, { move: 0.1, bank: 5, increment: 0 }],
])("a game's %o and a file's %o make %o", (game, chosen, resolved) => {
  expect(resolveSettings({ timeouts: game }, { timeouts: chosen }).timeouts).toEqual({ init: 5, move: 1, ...resolved });
});
