import { expect, test } from "vitest";
import { createRandom } from "../game/random.ts";
import type { Swiss } from "./formats/swiss.ts";
import type { Fixture, MatchResult } from "./result.ts";
import { tabulate } from "./standings.ts";
import { lowerNumberWins, resultOf, simulate } from "./testing/simulate.ts";
import { warningsOf } from "./warnings.ts";

const sprt = { model: "normalized", elo0: 0, elo1: 100, alpha: 0.05, beta: 0.05 } as const;

async function warningsFor(...setUp: Parameters<typeof simulate>) {
  return warningsOf((await simulate(...setUp)).ledger, 1, []);
}

/** The result in which these bots crash before their first move. */
function crashing(fixture: Fixture, dead: number[]): MatchResult {
  const result = resultOf(
    fixture,
    fixture.bots.map((bot) => (dead.includes(bot) ? -9 : -bot)),
  );
  const seats = result.seats.map((seat, index) =>
    dead.includes(fixture.bots[index]) ? { ...seat, reason: "crashed" as const, why: "It exited." } : seat,
  );
  return { ...result, seats, turns: 0, fingerprint: "same" };
}

test("pairings that always or mostly repeat themselves are named, and no others", async () => {
  const playing = (gameOf: (fixture: Fixture) => string) => (fixture: Fixture) => ({
    ...resultOf(fixture, [1, 0]),
    fingerprint: gameOf(fixture),
  });
  const alwaysButWith2 = playing(({ bots, seed }) => (bots.includes(2) ? seed : "same"));
  expect(await warningsFor({ games: 4 }, 3, alwaysButWith2)).toEqual([
    expect.stringMatching(/^bot0 v bot1: every seed repeats/),
  ]);
  expect(await warningsFor({ games: 2 }, 3, alwaysButWith2)).toEqual([]);
  const oneOf = (games: number) => playing(({ seed }) => String(createRandom(seed).int(games)));
  expect(await warningsFor({ games: 100 }, 2, oneOf(3))).toEqual([
    expect.stringContaining("94 of 100 matches are copies of 6 games"),
  ]);
  expect(await warningsFor({ games: 100 }, 2, oneOf(200))).toEqual([]);
});

test("a stored fingerprint that leaves out the result is no repeat by itself", async () => {
  const play = (fixture: Fixture) => ({ ...resultOf(fixture, [fixture.match, 5]), fingerprint: "same" });
  expect(await warningsFor({ games: 12 }, 2, play)).toEqual([]);
});

test("a match in which no bot played rates nobody, and gives no Swiss point", async () => {
  const { ledger } = await simulate({ games: 40, sprt }, 2, (fixture) => crashing(fixture, [0, 1]));
  expect(ledger.test.state).toMatchObject({ verdict: null, llr: 0 });
  expect(tabulate(ledger).standings).toMatchObject([0, 1].map(() => ({ draws: 0, losses: 40, elo: null })));
  expect(warningsOf(ledger, 0, [])).toEqual([expect.stringContaining("In 40 matches, every bot was disqualified")]);
  const swiss = await simulate({ format: "swiss", games: 2, rounds: 3 }, 4, (fixture) => crashing(fixture, [2, 3]));
  expect((swiss.ledger.schedule.format as Swiss).merits()).toEqual([3, 2, 0, 0]);
});

test("a verdict that rests on crashes says so, and one that a crash hardly touched does not", async () => {
  expect(await warningsFor({ sprt }, 2, (fixture) => crashing(fixture, [1]))).toEqual([
    expect.stringMatching(/^The verdict depends on crashes .* of bot1 \(crashed ×\d+\)\. Every pair had one/),
  ]);
  const once = (fixture: Fixture) => (fixture.match === 1 ? crashing(fixture, [1]) : lowerNumberWins(fixture));
  expect(await warningsFor({ sprt }, 2, once)).toEqual([]);
  expect(await warningsFor({ games: 10 }, 2, (fixture) => crashing(fixture, [1]))).toEqual([
    expect.stringContaining("Most pairs, 5 of 5"),
  ]);
});

test("a pairing that late results would have turned is named, and the bracket stands", async () => {
  const play = (fixture: Fixture): MatchResult =>
    fixture.match === 1
      ? resultOf(fixture, lowerNumberWins(fixture))
      : { ...resultOf(fixture, fixture.bots), late: true };
  const { ledger } = await simulate({ format: "knockout", games: 4 }, 2, play);
  expect(tabulate(ledger).order).toEqual([0, 1]);
  expect(warningsOf(ledger, 1, []).join()).toContain("bot1 would have advanced instead of bot0");
});
