// The Bradley-Terry model, fitted by maximum likelihood with Newton's method.
import { Dispersion, type Encounter } from "./dispersion.ts";
import { Z_95 } from "./elo.ts";
import { dot, type GraphMatrix, inverseFactors, solve } from "./matrix.ts";

/** Each bot starts with this many imaginary draws against a bot fixed at zero, so a perfect score stays finite. */
const PRIOR_GAMES: number = 2;
const ELO_PER_UNIT: number = 400 / Math.LN10;
const MAX_STEPS: number = 200;

/** The pairs of bots that have met. */
export interface Meetings {
  /** Two bots for each pair. */
  ends: Uint32Array;
  games: Float64Array;
  /** The first bot's points. A draw is half a point. */
  points: Float64Array;
}

export interface SeedResults {
  /** The results of each seed, or of a fair sample of the seeds. */
  sample: readonly (readonly Encounter[])[];
  /** The factor on the variance for a bot that the sample has missed. */
  unknown: number;
}

export interface PoolErrors {
  /** The 95% error of a rating, and of the difference between two. */
  rating(bot: number): number;
  difference(a: number, b: number): number;
}

export interface PoolFit {
  /** Elo, with a mean of zero. */
  ratings: number[];
  /** Takes time that grows as the cube of the pool. Without `seeds`, all results count as independent. */
  errors(seeds?: SeedResults): PoolErrors;
}

const logistic = (value: number): number => 1 / (1 + Math.exp(-value));

/** Returns the gradient of the log-likelihood, and writes its negated second derivatives into `curvature`. */
function differentiate(strengths: Float64Array, meetings: Meetings, curvature: GraphMatrix): Float64Array {
  const { ends, games, points } = meetings;
  const { diagonal, weights } = curvature;
  const gradient = strengths.map((strength) => PRIOR_GAMES * (0.5 - logistic(strength)));
  diagonal.set(strengths.map((strength) => PRIOR_GAMES * logistic(strength) * logistic(-strength)));
  for (let pair = 0; pair < games.length; pair++) {
    const a = ends[2 * pair] as number;
    const b = ends[2 * pair + 1] as number;
    const expected = logistic((strengths[a] as number) - (strengths[b] as number));
    const surprise = (points[pair] as number) - (games[pair] as number) * expected;
    const weight = (games[pair] as number) * expected * (1 - expected);
    (gradient[a] as number) += surprise;
    (gradient[b] as number) -= surprise;
    (diagonal[a] as number) += weight;
    (diagonal[b] as number) += weight;
    weights[pair] = weight;
  }
  return gradient;
}

function errorsOf(curvature: GraphMatrix, strengths: Float64Array, seeds: SeedResults | undefined): PoolErrors {
  const factors = inverseFactors(curvature);
  const centre = Float64Array.from(
    factors,
    (_, index) => factors.reduce((total, factor) => total + (factor[index] as number), 0) / factors.length,
  );
  const expected = (a: number, b: number): number => logistic((strengths[a] as number) - (strengths[b] as number));
  const dispersion = seeds && new Dispersion(factors.length, seeds.sample, expected);
  // The pool's mean is treated as one more bot.
  const [vectors, mean] = [[...factors, centre], factors.length];
  const known = vectors.map((_, bot) => new Float64Array(bot + 1).fill(Number.NaN));
  function covariance(a: number, b: number): number {
    const [low, high] = a < b ? [a, b] : [b, a];
    const row = known[high] as Float64Array;
    // A bot's vector is zero before its own place.
    if (Number.isNaN(row[low]))
      row[low] = dot(vectors[a] as Float64Array, vectors[b] as Float64Array, high === mean ? 0 : high);
    return row[low] as number;
  }
  function between(a: number, b: number): number {
    const pull = (bot: number): number => covariance(bot, a) - covariance(bot, b);
    const factor = dispersion?.factor([a, b], pull) ?? seeds?.unknown ?? 1;
    return Z_95 * ELO_PER_UNIT * Math.sqrt(factor * Math.max(0, pull(a) - pull(b)));
  }
  return { rating: (bot) => between(bot, mean), difference: between };
}

/** Bots are numbered from 0 up to `size`. Returns nothing if the fit does not converge. */
export function fitPool(size: number, meetings: Meetings): PoolFit | undefined {
  const weights = new Float64Array(meetings.games.length);
  const curvature: GraphMatrix = { diagonal: new Float64Array(size), ends: meetings.ends, weights };
  let strengths = new Float64Array(size);
  for (let step = 0; step < MAX_STEPS; step++) {
    const change = solve(curvature, differentiate(strengths, meetings, curvature));
    const largest = change.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    strengths = strengths.map((strength, bot) => strength + (change[bot] as number) / Math.max(1, largest));
    if (largest < 1e-7) {
      const mean = strengths.reduce((total, strength) => total + strength, 0) / size;
      return {
        ratings: Array.from(strengths, (strength) => ELO_PER_UNIT * (strength - mean)),
        errors: (seeds) => errorsOf(curvature, strengths, seeds),
      };
    }
  }
  return undefined;
}

/** How many groups of bots there are that no chain of matches links. */
export function countGroups(size: number, { ends }: Meetings): number {
  const parents = Uint32Array.from({ length: size }, (_, bot) => bot);
  function rootOf(start: number): number {
    let bot = start;
    while (parents[bot] !== bot) {
      parents[bot] = parents[parents[bot] as number] as number;
      bot = parents[bot] as number;
    }
    return bot;
  }
  for (let end = 0; end < ends.length; end += 2) parents[rootOf(ends[end] as number)] = rootOf(ends[end + 1] as number);
  return parents.filter((parent, bot) => parent === bot).length;
}
