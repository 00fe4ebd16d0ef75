// Seeded simulations of whole tournaments, against the confidence that their figures state.
import { expect, test } from "vitest";
import { createRandom } from "../game/random.ts";
import { Ledger } from "./ledger.ts";
import type { Fixture } from "./result.ts";
import { headToHead, tabulate } from "./standings.ts";
import { SeedSample } from "./tallies/seed-sample.ts";
import { resultOf, rulesFor, simulate } from "./testing/simulate.ts";

/** Scores whose order follows the Bradley-Terry model. The luck is drawn for each match, or once for a seed. */
function playedBy(elos: number[], luck: "match" | "seed") {
  return ({ seed, match, bots }: Fixture) =>
    bots.map((bot) => {
      const lot = createRandom(`${seed} ${bot} ${luck === "match" ? match : ""}`).next();
      return (elos[bot] * Math.LN10) / 400 - Math.log(-Math.log(lot));
    });
}

/** How often the interval holds the truth, and how wide it is against the ratings' real scatter. */
async function measure(section: object, bots: number, spread: number, luck: "match" | "seed") {
  const elos = Array.from({ length: bots }, (_, bot) => spread * (0.5 - bot / (bots - 1)));
  const rows = [];
  for (let seed = 0; rows.length < 400; seed++) {
    const { standings, order } = tabulate((await simulate(section, bots, playedBy(elos, luck), seed)).ledger);
    rows.push(...standings.map(({ elo, elo_error }, row) => ({ off: Math.abs(elo - elos[order[row]]), elo_error })));
  }
  const mean = (of) => rows.reduce((total, row) => total + of(row), 0) / rows.length;
  const scatter = 1.96 * Math.sqrt(mean(({ off }) => off ** 2));
  return {
    covered: mean(({ off, elo_error }) => Number(off <= elo_error)),
    width: mean((row) => row.elo_error) / scatter,
  };
}

test.each([
  [{ games: 40 }, 4, 200, "match"],
  [{ games: 40 }, 4, 200, "seed"],
  [{ games: 24, seats: 4 }, 5, 200, "seed"],
  [{ games: 40, format: "gauntlet" }, 6, 200, "seed"],
] as const)("%j of %d bots over %d Elo, with luck by %s, has errors of the right width", async (...setUp) => {
  const { covered, width } = await measure(...setUp);
  expect(covered).toBeGreaterThan(0.92);
  expect(Math.abs(width - 1)).toBeLessThan(0.15);
});

test.each([
  [{ games: 2 }, 2, 200],
  [{ games: 6 }, 2, 0],
  [{ games: 2 }, 3, 400],
  [{ games: 4 }, 6, 0],
  [{ games: 4, seats: 4 }, 5, 400],
  [{ games: 2, format: "gauntlet" }, 6, 200],
  [{ games: 4, format: "knockout" }, 8, 200],
  [{ games: 4, format: "swiss", rounds: 8 }, 32, 0],
  [{ games: 8, format: "swiss" }, 32, 400],
] as const)("%j of %d bots over %d Elo claims no more than its few seeds show", async (section, bots, spread) => {
  expect((await measure(section, bots, spread, "seed")).covered).toBeGreaterThan(0.92);
});

test("among equal bots, a likelihood of superiority over 97.5% is as rare as it says", async () => {
  let sure = 0;
  for (let seed = 0; seed < 300; seed++) {
    const { ledger } = await simulate({ games: 20 }, 3, playedBy([0, 0, 0], "seed"), seed);
    const { standings, order } = tabulate(ledger);
    sure += standings.filter(({ los }, row) => los > 0.975 && order[row] + order[row + 1] === 1).length;
  }
  expect(sure / 300).toBeLessThan(0.05);
});

test("where all pairings share an opening, its matches count as one seed", async () => {
  const bots = ["a", "b", "c"].map((name) => ({ name }));
  const ledger = await Ledger.create({ rules: rulesFor({ games: 8 }, 3), bots, seed: 1, openings: { count: 4 } });
  while (!ledger.complete) ledger.take(resultOf(ledger.schedule.fixture(ledger.taken + 1), [1, 0]));
  expect(ledger.seeds.encounters((bot) => bot).map(({ length }) => length)).toEqual([3, 3, 3, 3]);
});

test("a long tournament keeps a fair sample of whole seeds, of a bounded size", () => {
  const sample = new SeedSample();
  for (let match = 0; match < 240_000; match++) {
    const seed = match >> 1;
    sample.add(
      resultOf(
        { match, round: 1, seed: String(seed), bots: [0, 1] },
        seed % 2 === 0 && seed < 60_000 ? [1, 0] : [0, 1],
      ),
    );
  }
  const encounters = sample.encounters((bot) => bot).flat();
  expect(encounters.length).toBeLessThanOrEqual(50_001);
  expect(new Set(encounters.map(({ games }) => games))).toEqual(new Set([2]));
  expect(encounters.filter(({ points }) => points === 2).length / encounters.length).toBeCloseTo(0.25, 2);
});

test.each([2, 5, 40])("a seat's score over %d seeds has an error that allows for lopsided maps", async (seeds) => {
  let [covered, total] = [0, 0];
  for (let run = 0; run < 400; run++) {
    const firstWins = ({ seed }: Fixture) => (createRandom(seed).next() < 0.7 ? [1, 0] : [0, 1]);
    const [first, second] = (await simulate({ games: 2 * seeds }, 2, firstWins, run)).ledger.seats.standings();
    expect(first).toMatchObject({ seat: 0, matches: 2 * seeds, wins: second.losses, draws: 0 });
    covered += Number(Math.abs(first.score - 0.7) <= first.score_error);
    total += first.score;
  }
  expect(total / 400).toBeCloseTo(0.7, 1);
  expect(covered / 400).toBeGreaterThan(0.9);
});

test("two bots have one likelihood of superiority, even if one wins nearly everything", async () => {
  const { ledger } = await simulate({ games: 20 }, 2, ({ match, bots }) =>
    bots.map((bot) => (match === 1 ? bot : -bot)),
  );
  const { elo_error, los } = headToHead(ledger, 0, 1);
  expect([elo_error, los > 0.99]).toEqual([null, true]);
  expect(tabulate(ledger).standings[0].los).toBe(los);
});
