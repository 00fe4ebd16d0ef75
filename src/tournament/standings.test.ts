import { describe, expect, test } from "vitest";
import { createRandom } from "../game/random.ts";
import { Ledger } from "./ledger.ts";
import { type Fixture, failedResult } from "./result.ts";
import { headToHead, tabulate } from "./standings.ts";
import { lowerNumberWins, rulesFor, simulate } from "./testing/simulate.ts";

/** Scores whose order follows the Bradley-Terry model for these ratings. */
const playedBy = (elos: number[]) => (fixture: Fixture) => {
  const random = createRandom(`${fixture.seed} ${fixture.match}`);
  return fixture.bots.map((bot) => (elos[bot] * Math.LN10) / 400 - Math.log(-Math.log(random.next())));
};

describe("standings", () => {
  test("are null before any match, and finite at 100% and at all draws", async () => {
    const bots = [{ name: "a" }, { name: "b" }];
    const empty = tabulate(await Ledger.create({ rules: rulesFor({}, 2), bots, seed: 1 })).standings;
    expect(empty).toMatchObject(bots.map(() => ({ rank: 1, elo: null, elo_error: null, score: null })));

    const [winner] = tabulate((await simulate({ games: 10 }, 2, lowerNumberWins)).ledger).standings;
    expect(winner.elo).toBeCloseTo(239.4, 1);
    expect(winner.elo_error).toBeGreaterThan(200.29);

    const drawn = tabulate((await simulate({ games: 10 }, 3, () => [0, 0])).ledger).standings;
    expect(drawn).toMatchObject(drawn.map(() => ({ rank: 1, draws: 20, elo: 0, elo_error: expect.any(Number) })));
  });

  test("score the two matches of a seed as a pair", async () => {
    const { ledger } = await simulate({ games: 4 }, 2, () => [1, 0]);
    expect(headToHead(ledger, 0, 1)).toMatchObject({ wins: 2, losses: 2, pentanomial: [0, 0, 2, 0, 0] });
  });

  test("count a failed match for nobody, and its pair not at all", async () => {
    const play = (fixture: Fixture) =>
      fixture.match === 3 ? failedResult(fixture, "lost", false) : lowerNumberWins(fixture);
    const { ledger } = await simulate({ games: 6 }, 2, play);
    expect(headToHead(ledger, 1, 0)).toMatchObject({ wins: 0, losses: 5, pentanomial: [2, 0, 0, 0, 0] });
    expect(ledger.failures.count).toBe(1);
  });

  test("show two bots half their difference from zero", async () => {
    const { ledger } = await simulate({ games: 200 }, 2, playedBy([100, 0]));
    const duel = headToHead(ledger, 0, 1);
    expect(tabulate(ledger).standings[0]).toMatchObject({ elo: duel.elo / 2, elo_error: duel.elo_error / 2 });
  });

  test("rate a gauntlet over the whole pool", async () => {
    const elos = [300, 0, -100, -200];
    const { ledger } = await simulate({ format: "gauntlet", games: 4000 }, 4, playedBy(elos));
    const { standings, order } = tabulate(ledger);
    expect(order).toEqual([0, 1, 2, 3]);
    for (const [bot, { elo }] of standings.entries()) expect(Math.abs(elo - elos[bot])).toBeLessThan(20);
  });

  test("have the same margins of error whenever a bot joined a gauntlet", async () => {
    const section = { format: "gauntlet", games: 12 } as const;
    const play = ({ seed, bots }: Fixture) => bots.map((bot, seat) => createRandom(`${seed} ${bot} ${seat}`).next());
    async function marginsOf(stored) {
      // A seed follows from the number of its first match, so the two schedules have different ones.
      const places = new Map();
      const byPlace = (fixture: Fixture) => {
        if (!places.has(fixture.seed)) places.set(fixture.seed, places.size);
        return play({ ...fixture, seed: places.get(fixture.seed) });
      };
      const { ledger } = await simulate(section, 5, byPlace, 1, stored);
      return [
        ...tabulate(ledger).standings.map(({ elo_error }) => elo_error),
        ...ledger.seats.standings().map(({ score_error }) => score_error),
      ];
    }
    const late = await marginsOf({ stages: [{ bots: 4, games: section.games }] });
    expect(late).toEqual((await marginsOf({})).map((margin) => expect.closeTo(margin, 6)));
  });

  test("add OpenSkill for more than two seats", async () => {
    const { standings } = tabulate((await simulate({ seats: 3, games: 9 }, 4, lowerNumberWins)).ledger);
    expect(standings.map(({ wins }) => wins)).toEqual([27, 9, 0, 0]);
    expect(standings.toSorted((a, b) => b.skill - a.skill)).toEqual(standings);
  });
});

test("a sequential test ends the tournament at its verdict", async () => {
  const sprt = { model: "normalized", elo0: 0, elo1: 50, alpha: 0.05, beta: 0.05 } as const;
  const { ledger, fixtures } = await simulate({ sprt }, 2, playedBy([0, 200]));
  expect(ledger.test?.verdict).toBe("H0");
  expect(ledger.test?.path.at(-2)?.llr).toBeGreaterThan(-2.9445);
  expect(fixtures.length).toBe(2 * (ledger.test?.path.at(-1)?.pairs ?? 0));
});

const sprt = { model: "normalized", elo0: 0, elo1: 5, alpha: 0.05, beta: 0.05 } as const;
test.each([
  [{}, 1, "at least 2 bots"],
  [{}, 5001, "at most 5000 bots"],
  [{ seats: 1 }, 2, "at least 2 seats"],
  [{ seats: 4 }, 3, "4 seats needs at least that many bots"],
  [{ seats: 9 }, 10, "is for 2 to 8 players"],
  [{ seats: 3, format: "knockout" }, 4, "has 2 seats"],
  [{ rounds: 3 }, 4, "Only the swiss format"],
  [{ seats: 8 }, 1000, "over a billion"],
  [{ sprt }, 3, "exactly two bots"],
  [{ sprt, format: "swiss" }, 2, "cannot be combined with the swiss format"],
  [{ sprt: { ...sprt, elo0: 5 } }, 2, "above elo0"],
  [{ sprt: { ...sprt, elo0: -1500, elo1: -500 } }, 2, "within ±200"],
  [{ sprt: { ...sprt, alpha: 0 } }, 2, "above 0"],
  [{ sprt: { ...sprt, alpha: 0.5, beta: 0.5 } }, 2, "less than 1"],
] as const)("%j with %d bots is refused: %s", (section, bots, reason) => {
  expect(() => rulesFor(section, bots)).toThrow(reason);
});
