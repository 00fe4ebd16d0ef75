import type { Estimate } from "./types.ts";

/** The normal quantiles that leave 5% in both tails together, and in one. */
export const Z_95: number = 1.959963984540054;
const Z_95_ONE_SIDED: number = 1.6448536269514722;
export const NORMALIZED_ELO: number = 800 / Math.LN10;

export const eloOfScore = (score: number): number => 400 * Math.log10(score / (1 - score));
export const scoreOfElo = (elo: number): number => 1 / (1 + 10 ** (-elo / 400));
export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The standard normal distribution function, by its power series. */
export function normalCdf(x: number): number {
  if (Math.abs(x) > 8) return x > 0 ? 1 : 0;
  let total = x;
  for (let term = x, odd = 3; Math.abs(term) > 1e-17; odd += 2) {
    term *= (x * x) / odd;
    total += term;
  }
  return Math.min(1, Math.max(0, 0.5 + (total * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI)));
}

/** Of outcomes that score evenly from 0 to 1, with these weights. */
export function moments(weights: readonly number[]): { mean: number; variance: number } {
  const total = sum(weights);
  const last = weights.length - 1;
  const mean = weights.reduce((all, weight, index) => all + (weight * index) / last, 0) / total;
  const variance = weights.reduce((all, weight, index) => all + weight * (index / last - mean) ** 2, 0) / total;
  return { mean, variance };
}

/** Three counts are of single games, five of pairs. */
export const gamesPerSample = (counts: readonly number[]): number => (counts.length - 1) / 2;

/** Wilson's lower bound. It assumes the largest variance that a score can have, so it holds at 100% too. */
function leastScore(mean: number, samples: number): number {
  const spread = Z_95_ONE_SIDED ** 2 / samples;
  return (mean + spread / 2 - Math.sqrt(spread * mean * (1 - mean) + spread ** 2 / 4)) / (1 + spread);
}

const UNKNOWN: Estimate = {
  score: null,
  elo: null,
  elo_error: null,
  elo_at_least: null,
  elo_at_most: null,
  nelo: null,
  nelo_error: null,
  los: null,
};

/** `counts` run from the worst outcome to the best: `[L, D, W]`, or the five outcomes of a pair. */
export function estimateElo(counts: readonly number[]): Estimate {
  const samples = sum(counts);
  if (samples === 0) return { ...UNKNOWN };
  const { mean, variance } = moments(counts);
  const estimate: Estimate = { ...UNKNOWN, score: mean, elo: mean > 0 && mean < 1 ? eloOfScore(mean) : null };
  if (variance > 0) {
    const error = Math.sqrt(variance / samples);
    const games = gamesPerSample(counts);
    estimate.nelo = (NORMALIZED_ELO * (mean - 0.5)) / Math.sqrt(games * variance);
    estimate.nelo_error = (Z_95 * NORMALIZED_ELO) / Math.sqrt(games * samples);
    estimate.los = normalCdf((mean - 0.5) / error);
    const [low, high] = [mean - Z_95 * error, mean + Z_95 * error];
    if (low > 0 && high < 1) return { ...estimate, elo_error: (eloOfScore(high) - eloOfScore(low)) / 2 };
  }
  if (mean > 0.5) estimate.elo_at_least = eloOfScore(leastScore(mean, samples));
  if (mean < 0.5) estimate.elo_at_most = -eloOfScore(leastScore(1 - mean, samples));
  return estimate;
}
