import { expect, test } from "vitest";
import { createRandom } from "../../game/random.ts";
import { headToHead } from "../standings.ts";
import { simulate } from "../testing/simulate.ts";

const SPRT = { elo0: 0, elo1: 60, alpha: 0.05, beta: 0.05, model: "normalized" as const };

/** The seed favours a seat by much, and each match has some luck of its own. */
const withLead =
  (lead: number) =>
  ({ bots, seed, match }) => {
    const [map, luck] = [createRandom(seed), createRandom(`${seed} ${match}`)];
    return bots.map((bot) => 2 * map.next() + luck.next() + (bot === 0 ? lead : 0));
  };

test("the two bots play each match in turn, in every seat and against all the others", async () => {
  const { fixtures, ledger } = await simulate({ seats: 3, games: 59, sprt: { ...SPRT, elo1: 1 } }, 6, withLead(0));
  const [own, other] = [0, 1].map((half) => fixtures.filter((_, index) => index % 2 === half));
  expect([own.length, ledger.scheduled]).toEqual([30, 60]);
  expect(other.map(({ seed, bots }) => [seed, bots])).toEqual(
    own.map(({ seed, bots }) => [seed, bots.map((bot) => bot || 1)]),
  );
  expect(own.map(({ bots }) => bots.indexOf(0))).toEqual(own.map((_, pair) => pair % 3));
  expect(new Set(own.map(({ seed }) => seed)).size).toBe(30);
  expect(new Set(own.flatMap(({ bots }) => bots))).toEqual(new Set([0, 2, 3, 4, 5]));
  const { wins, draws, losses } = headToHead(ledger, 0, 1);
  expect(wins + draws + losses).toBe(30);
});

test("equal bots pass about as seldom as alpha says, and a better bot does", async () => {
  async function passes(lead: number, runs: number) {
    let count = 0;
    for (let seed = 0; seed < runs; seed++) {
      const { ledger } = await simulate({ seats: 4, sprt: SPRT }, 5, withLead(lead), seed);
      if (ledger.test.verdict === "H1") count++;
    }
    return count;
  }
  expect(await passes(0, 100)).toBeLessThanOrEqual(10);
  expect(await passes(0.5, 20)).toBe(20);
  expect(await passes(-0.5, 20)).toBe(0);
});
