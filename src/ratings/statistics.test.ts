import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createRandom, type Random } from "../game/random.ts";
import { eloOfScore, estimateElo, moments, NORMALIZED_ELO, normalCdf, scoreOfElo } from "./elo.ts";
import { countGroups, fitPool } from "./pool.ts";
import { newSkill, provenSkill, rateMatch } from "./skill.ts";
import { logLikelihoodRatio, SequentialTest, WIDEST_BOUND } from "./sprt.ts";

const near = (value: number | null | undefined, expected: number, unit: number) =>
  expect(Math.abs((value ?? Number.NaN) - expected)).toBeLessThanOrEqual(unit);

const counts = fc
  .constantFrom(3, 5)
  .chain((length) => fc.array(fc.oneof(fc.nat(2), fc.nat(1e6)), { minLength: length, maxLength: length }));

/** The five outcomes of two independent games in which a third are drawn. */
function pairOdds(elo: number) {
  const game = [1 - scoreOfElo(elo) - 1 / 6, 1 / 3, scoreOfElo(elo) - 1 / 6];
  return [0, 1, 2, 3, 4].map((total) => game.reduce((sum, odds, first) => sum + odds * (game[total - first] ?? 0), 0));
}

function draw(odds: number[], random: Random) {
  let rest = random.next();
  for (const [outcome, share] of odds.entries()) {
    rest -= share;
    if (rest < 0) return outcome;
  }
  return odds.length - 1;
}

describe("the sequential test", () => {
  test.each([
    [[36027, 68692, 36433], "normalized", 0, 2, 0.9233],
    [[10650, 20431, 10871], "normalized", -1.75, 0.25, 2.2975],
    [[0, 0, 4250], "normalized", 0, 10, 120.5483],
    [[21184, 40708, 21404], "logistic", 0.5, 2.5, -1.5719],
    [[57030, 106593, 57433], "logistic", 0, 2, -2.593],
    [[365, 16618, 36229, 16974, 390], "normalized", 0, 2, 2.2504],
    [[127, 4883, 10712, 5150, 104], "normalized", -1.75, 0.25, 3.0102],
    [[0, 0, 0, 0, 5550], "normalized", 0, 5, 111.7976],
    [[223, 9863, 21279, 10037, 246], "logistic", 0.5, 2.5, -3.0741],
    [[871, 26175, 55983, 26678, 821], "logistic", 0, 2, -4.9787],
    [[0, 0, 50, 0, 0], "normalized", 0, 5, -0.0176],
    [[0, 0, 0], "logistic", 0, 5, 0],
  ] as const)("%j, %s from %d to %d, has the ratio %d", (outcomes, model, elo0, elo1, expected) => {
    near(logLikelihoodRatio(outcomes, { model, elo0, elo1 }), expected, 1e-4);
  });

  test("is finite for any pairs and any bounds that are allowed", () => {
    const pairs = counts.filter(({ length }) => length === 5);
    const share = fc.oneof(fc.double({ min: -1, max: 1, noNaN: true }), fc.constantFrom(-1, 1));
    const models = fc.constantFrom("normalized" as const, "logistic" as const);
    const property = fc.property(pairs, share, share, models, (outcomes, low, high, model) => {
      const [elo0, elo1] = [low * WIDEST_BOUND[model], high * WIDEST_BOUND[model]];
      return Number.isFinite(logLikelihoodRatio(outcomes, { model, elo0, elo1 }));
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });

  test("fails at once, and does not hang, on a bound that nothing can meet", () => {
    const bounds = { model: "normalized", elo0: -1500, elo1: -500 } as const;
    expect(() => logLikelihoodRatio([20, 0, 0, 0, 0], bounds)).toThrow("No distribution");
  });

  test.each(["logistic", "normalized"] as const)("errs about as often as it says: %s", (model) => {
    const random = createRandom(model);
    const runs = 500;
    const { mean, variance } = moments(pairOdds(40));
    const elo1 = model === "logistic" ? 40 : (NORMALIZED_ELO * (mean - 0.5)) / Math.sqrt(2 * variance);
    function rateOf(verdict: string, truth: number) {
      const odds = pairOdds(truth);
      const wrong = Array.from({ length: runs }).filter(() => {
        const sprt = new SequentialTest({ model, elo0: 0, elo1, alpha: 0.05, beta: 0.15 });
        while (sprt.verdict === null) sprt.add(draw(odds, random));
        return sprt.verdict === verdict;
      });
      return wrong.length / runs;
    }
    near(rateOf("H1", 0), 0.05, 0.025);
    near(rateOf("H0", 40), 0.15, 0.04);
  });

  test("keeps a short path that ends at the latest ratio", () => {
    const sprt = new SequentialTest({ model: "logistic", elo0: -1, elo1: 1, alpha: 0.05, beta: 0.05 });
    for (let pair = 0; pair < 3001; pair++) sprt.add(pair % 5);
    expect(sprt.path.length).toBeLessThan(514);
    expect([sprt.path[0], sprt.path.at(-1)]).toEqual([
      { pairs: 0, llr: 0 },
      { pairs: 3001, llr: sprt.state.llr },
    ]);
  });
});

describe("Elo between two bots", () => {
  // The third is so one-sided that the usual error of normalized Elo, 34.48, would be far too narrow.
  test.each([
    [[89, 123, 76], 0.4774, -15.69, 30.46, -20.76, 40.13, 0.1553],
    [[96, 111, 136], 0.5583, 40.7, 30.43, 49.77, 36.77, 0.996],
    [[356, 0, 34], 0.0872, -407.99, 63.16, -508.44, 104, 0],
    [[34, 54, 63, 64, 75], 0.5793, 55.58, 27.65, 57.94, 28.28, 1],
    [[332, 433, 498, 333, 334], 0.4876, -8.64, 10.33, -9.17, 10.96, 0.0505],
  ])("%j", (outcomes, score, elo, eloError, nelo, neloError, los) => {
    const estimate = estimateElo(outcomes);
    near(estimate.score, score, 1e-4);
    near(estimate.elo, elo, 0.01);
    near(estimate.elo_error, eloError, 0.01);
    near(estimate.nelo, nelo, 0.01);
    near(estimate.nelo_error, neloError, 0.01);
    near(estimate.los, los, 1e-4);
  });

  test("gives a bound or nothing where there is no measurement", () => {
    expect(estimateElo([0, 0, 0, 0, 5])).toMatchObject({ elo: null, elo_error: null, elo_at_most: null });
    near(estimateElo([0, 0, 0, 0, 5]).elo_at_least, eloOfScore(0.025 ** (1 / 5)), 0.01);
    expect(estimateElo([5, 0, 0, 0, 0]).elo_at_most).toBe(-(estimateElo([0, 0, 0, 0, 5]).elo_at_least ?? 0));
    expect(estimateElo([0, 0, 9, 0, 0])).toMatchObject({ elo: 0, elo_error: null, los: null, elo_at_least: null });
    expect(estimateElo([0, 0, 0, 1, 0])).toMatchObject({ elo_error: null, nelo: null });
    expect(new Set(Object.values(estimateElo([0, 0, 0, 0, 0])))).toEqual(new Set([null]));
  });

  test("is never NaN or infinite", () => {
    const isSound = (value: number | null) => value === null || Number.isFinite(value);
    const property = fc.property(counts, (outcomes) => Object.values(estimateElo(outcomes)).every(isSound));
    fc.assert(property, { seed: 2, numRuns: 3000 });
  });

  const GAMES = {
    "a third are drawn": pairOdds,
    "the seed decides": (elo: number) => [1 - scoreOfElo(elo), 0, 0, 0, scoreOfElo(elo)],
    "the seat mostly decides": (elo: number) => [0.8 - scoreOfElo(elo), 0, 0.4, 0, scoreOfElo(elo) - 0.2],
    "nearly all are drawn": (elo: number) => [
      0,
      0.02,
      0.96 - 4 * (scoreOfElo(elo) - 0.5),
      4 * scoreOfElo(elo) - 1.98,
      0,
    ],
  };
  test.each(Object.entries(GAMES))("states no more confidence than it has, where %s", (name, oddsAt) => {
    const random = createRandom(name);
    for (const [truth, pairs] of [0, 150].flatMap((elo) => [2, 3, 5, 10, 30, 200].map((size) => [elo, size]))) {
      const odds = oddsAt(truth);
      const { mean, variance } = moments(odds);
      const estimates = Array.from({ length: 1500 }, () => {
        const outcomes = [0, 0, 0, 0, 0];
        for (let pair = 0; pair < pairs; pair++) outcomes[draw(odds, random)]++;
        return estimateElo(outcomes);
      });
      const share = (isWrong) => estimates.filter(isWrong).length / estimates.length;
      const misses = share(({ elo, elo_error, elo_at_least, elo_at_most }) =>
        elo_error === null
          ? truth < (elo_at_least ?? truth) || truth > (elo_at_most ?? truth)
          : Math.abs(elo - truth) > elo_error,
      );
      const normalized = (NORMALIZED_ELO * (mean - 0.5)) / Math.sqrt(2 * variance);
      const where = `${pairs} pairs at ${truth} Elo`;
      expect(misses, where).toBeLessThan(0.07);
      if (pairs === 200 && !name.startsWith("nearly")) expect(misses, where).toBeGreaterThan(0.03);
      expect(
        share(({ nelo, nelo_error }) => nelo !== null && Math.abs(nelo - normalized) > nelo_error),
        where,
      ).toBeLessThan(0.08);
      if (truth === 0)
        expect(
          share(({ los }) => los > 0.95),
          where,
        ).toBeLessThan(0.075);
    }
  });

  test.each(Object.entries(GAMES))("a sequential test of a few pairs keeps its rates, where %s", (name, oddsAt) => {
    const random = createRandom(name);
    for (const [truth, wrong] of [
      [0, "H1"],
      [150, "H0"],
    ] as const) {
      const mistakes = Array.from({ length: 400 }).filter(() => {
        const sprt = new SequentialTest({ model: "logistic", elo0: 0, elo1: 150, alpha: 0.05, beta: 0.05 });
        while (sprt.verdict === null) sprt.add(draw(oddsAt(truth), random));
        return sprt.verdict === wrong;
      });
      expect(mistakes.length / 400).toBeLessThan(0.08);
    }
  });

  test("uses an exact normal distribution", () => {
    near(normalCdf(1.959963984540054), 0.975, 1e-12);
    near(normalCdf(-5), 2.866515718791939e-7, 1e-13);
  });
});

describe("the pool's fit", () => {
  /** Rows of two bots, then the first one's losses, draws and wins. */
  const meetings = (rows: number[][]) => ({
    ends: Uint32Array.from(rows.flatMap((row) => row.slice(0, 2))),
    games: Float64Array.from(rows, ([, , losses, draws, wins]) => losses + draws + wins),
    points: Float64Array.from(rows, ([, , , draws, wins]) => draws / 2 + wins),
  });

  test.each([
    [[[0, 1, 0, 0, 10]], [239.4, -239.4], [200.29, 200.29]],
    [
      [
        [0, 1, 2, 2, 6],
        [1, 2, 3, 2, 5],
        [0, 2, 1, 1, 8],
      ],
      [133.1, -24.39, -108.72],
      [114.56, 104.5, 110.61],
    ],
  ])("%j", (rows, ratings, errors) => {
    const fit = fitPool(ratings.length, meetings(rows));
    ratings.forEach((rating, bot) => {
      near(fit?.ratings[bot], rating, 0.01);
      near(fit?.errors().rating(bot), errors[bot], 0.01);
    });
  });

  test("settles on any results, however one-sided", () => {
    const count = fc.oneof(fc.nat(3), fc.nat(1e7));
    const rows = fc.array(fc.tuple(fc.nat(7), fc.nat(7), count, count, count).filter(([a, b]) => a !== b));
    const property = fc.property(rows, (results) => {
      const fit = fitPool(8, meetings(results));
      return fit?.ratings.every((rating, bot) => Number.isFinite(rating + fit.errors().rating(bot))) ?? false;
    });
    fc.assert(property, { seed: 3, numRuns: 500 });
  });

  test("counts groups that never met", () => {
    const rows = [
      [0, 1, 1, 0, 0],
      [2, 3, 1, 0, 0],
    ];
    expect(countGroups(4, meetings(rows))).toBe(2);
    expect(countGroups(4, meetings([...rows, [3, 0, 1, 0, 0]]))).toBe(1);
  });
});

test("OpenSkill follows the ranks, whatever the seats, and treats a tie alike", () => {
  const [last, tiedA, first, tiedB] = rateMatch([newSkill(), newSkill(), newSkill(), newSkill()], [4, 2, 1, 2]);
  near(tiedA.mu, tiedB.mu, 1e-9);
  near(tiedA.sigma, tiedB.sigma, 1e-9);
  expect(provenSkill(first)).toBeGreaterThan(provenSkill(tiedA));
  expect(provenSkill(tiedA)).toBeGreaterThan(provenSkill(last));
  expect(first.sigma).toBeLessThan(newSkill().sigma);
});

test("of bots that were equal, one with a better rank gains more skill, however many share it", () => {
  const property = fc.property(fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 2, maxLength: 8 }), (ranks) => {
    const after = rateMatch(ranks.map(newSkill), ranks);
    near(
      after.reduce((total, { mu }) => total + mu - newSkill().mu, 0),
      0,
      1e-9,
    );
    return ranks.every((rank, a) => ranks.every((other, b) => rank >= other || after[a].mu > after[b].mu));
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});
