import type { Estimate } from "./types.ts";

/** The normal quantile that leaves 5% in both tails together. */
export const Z_95: number = 1.959963984540054;
export const NORMALIZED_ELO: number = 800 / Math.LN10;
/** See `cautiousVariance`. Both are sums of squares, to which one result adds at most ¼. They were set by simulation. */
const DOUBT: number = 0.6;
const ENOUGH_SPREAD: number = 5;
/** Within this ratio of its true width, the usual error of normalized Elo is kept, as other tools give it. */
const NEAR_ENOUGH: number = 0.96;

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

/** The mean and variance of outcomes whose scores are evenly spaced from 0 to 1, with these weights. */
export function moments(weights: readonly number[]): { mean: number; variance: number } {
  const total = sum(weights);
  const last = weights.length - 1;
  const mean = weights.reduce((all, weight, index) => all + (weight * index) / last, 0) / total;
  const variance = weights.reduce((all, weight, index) => all + weight * (index / last - mean) ** 2, 0) / total;
  return { mean, variance };
}

/** Three counts are of single games, five of pairs. */
export const gamesPerSample = (counts: readonly number[]): number => (counts.length - 1) / 2;

/**
 * The variance to use, for scores from 0 to 1. Results that are few, or nearly all alike, often agree by chance and
 * then understate it. So some is added, which fades to none as they show more spread of their own.
 */
export function cautiousVariance(variance: number, samples: number): number {
  return variance + (DOUBT * Math.max(0, 1 - (variance * samples) / ENOUGH_SPREAD)) / samples;
}

/**
 * The lowest true score at which a mean this high has a probability of 2.5%, by Hoeffding's (1963) Theorem 1. It
 * holds for any number and any distribution of results. It is not 5%, since the results also choose which side is
 * bounded.
 */
function leastScore(mean: number, samples: number): number {
  const term = (seen: number, expected: number): number => (seen > 0 ? seen * Math.log(seen / expected) : 0);
  let [low, high] = [0, mean];
  for (let step = 0; step < 60; step++) {
    const score = (low + high) / 2;
    if (samples * (term(mean, score) + term(1 - mean, 1 - score)) > Math.log(40)) low = score;
    else high = score;
  }
  return high;
}

/**
 * The extra uncertainty of a lead measured in standard deviations, because the deviation is itself estimated. By the
 * delta method.
 */
function spreadFactor(counts: readonly number[], mean: number, variance: number): number {
  const deviation = Math.sqrt(variance);
  const lead = (mean - 0.5) / deviation;
  const squares = counts.map((count, index) => {
    const standard = (index / (counts.length - 1) - mean) / deviation;
    return count * (standard - (lead * (standard ** 2 - 1)) / 2) ** 2;
  });
  return Math.sqrt(sum(squares) / sum(counts));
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
    const cautious = cautiousVariance(variance, samples);
    const error = Math.sqrt(cautious / samples);
    const games = gamesPerSample(counts);
    const normalized = (spread: number): number => (NORMALIZED_ELO * (mean - 0.5)) / Math.sqrt(games * spread);
    const usual = (Z_95 * NORMALIZED_ELO) / Math.sqrt(games * samples);
    const widening = Math.max(1, NEAR_ENOUGH * spreadFactor(counts, mean, variance));
    estimate.nelo = normalized(variance);
    estimate.nelo_error = usual * widening + Math.abs(normalized(variance) - normalized(cautious));
    estimate.los = normalCdf((mean - 0.5) / error);
    const [low, high] = [mean - Z_95 * error, mean + Z_95 * error];
    if (low > 0 && high < 1) return { ...estimate, elo_error: (eloOfScore(high) - eloOfScore(low)) / 2 };
  }
  if (mean > 0.5) estimate.elo_at_least = eloOfScore(leastScore(mean, samples));
  if (mean < 0.5) estimate.elo_at_most = -eloOfScore(leastScore(1 - mean, samples));
  return estimate;
}
