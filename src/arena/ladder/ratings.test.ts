import fc from "fast-check";
import { expect, test } from "vitest";
import { createRandom } from "../../game/random.ts";
import { chooseLead, fillSeats } from "./pairing.ts";
import { firstStrength, nextElos, nextStrengths, ratingOf } from "./ratings.ts";

test.each([
  { elos: [1000, 1000], ranks: [1, 2], next: [1010, 990] },
  { elos: [1200, 1000], ranks: [2, 1], next: [1184.805, 1015.195] },
  { elos: [1100, 1000, 1000, 900], ranks: [2, 1, 2, 4], next: [1098.2, 1005, 1000, 896.8] },
])("Elo takes $elos to $next", ({ elos, ranks, next }) => {
  for (const [seat, elo] of nextElos(elos, ranks).entries()) expect(Math.abs(elo - next[seat])).toBeLessThan(0.001);
});

test("Elo's changes add up to nothing", () => {
  const seat = fc.record({ elo: fc.integer({ min: 0, max: 3000 }), rank: fc.integer({ min: 1, max: 4 }) });
  const balanced = fc.property(fc.array(seat, { minLength: 2, maxLength: 8 }), (seats) => {
    const [elos, ranks] = [seats.map(({ elo }) => elo), seats.map(({ rank }) => rank)];
    expect(nextElos(elos, ranks).reduce((sum, elo, index) => sum + elo - elos[index], 0)).toBeCloseTo(0, 8);
  });
  fc.assert(balanced, { seed: 1 });
});

const bot = (name: string, more = {}) => ({ name, mu: 25, sigma: 2, fresh: 50, house: false, playing: false, ...more });

function tally(draw: () => string | undefined) {
  const counts: Record<string, number> = {};
  for (let round = 0; round < 2000; round++) {
    const name = String(draw());
    counts[name] = (counts[name] ?? 0) + 1;
  }
  return counts;
}

test("a team's new bot goes first, then uncertain ones, and placed house bots ask for nothing", () => {
  const random = createRandom(1);
  const leads = (...bots: ReturnType<typeof bot>[]) => tally(() => chooseLead(bots, random)?.name);
  const newHouse = bot("house", { house: true, fresh: 0 });
  expect(leads(bot("old", { sigma: 8 }), bot("new", { fresh: 3 }), bot("newer", { fresh: 1 }), newHouse)).toEqual({
    newer: 2000,
  });
  const { sure, unsure } = leads(bot("sure"), bot("unsure", { sigma: 6 }), bot("busy", { fresh: 0, playing: true }));
  expect(sure + unsure).toBe(2000);
  expect(unsure / 2000).toBeCloseTo(0.9, 1);
  expect(leads(newHouse)).toEqual({ house: 2000 });
  expect(leads(bot("house", { house: true }))).toEqual({ undefined: 2000 });
});

test("opponents are distinct and mostly near, far ones still come, and no seat is favoured", () => {
  const random = createRandom(2);
  const bots = [bot("lead"), bot("near", { mu: 26, playing: true }), bot("far", { mu: 60 })];
  const { near, far } = tally(() => fillSeats(bots[0], bots, 2, random).find(({ name }) => name !== "lead")?.name);
  expect(near).toBeGreaterThan(5 * far);
  expect(far).toBeGreaterThan(50);
  expect(tally(() => fillSeats(bots[0], bots, 2, random)[0].name).lead / 2000).toBeCloseTo(0.5, 1);
  expect(new Set(fillSeats(bots[0], bots, 3, random)).size).toBe(3);
});

test.each(["openskill", "elo"] as const)(
  "by %s, three that always share first place are above the fourth",
  (system) => {
    const ranks = [1, 1, 1, 4, 5, 6];
    let strengths = ranks.map(firstStrength);
    for (let match = 0; match < 50; match++) {
      strengths = nextStrengths(strengths, ranks);
      const values = strengths.map((strength) => ratingOf(strength, system).value);
      expect(Math.min(...values.slice(0, 3))).toBeGreaterThan(values[3]);
    }
  },
);
