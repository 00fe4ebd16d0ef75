// The Bradley-Terry model, fitted by maximum likelihood with Newton's method.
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
  /** The first bot's. A draw is half a point. */
  points: Float64Array;
}

export interface PoolErrors {
  /** The 95% error of a rating, and of the difference between two. */
  rating(bot: number): number;
  difference(a: number, b: number): number;
}

export interface PoolFit {
  /** Elo, with a mean of zero. */
  ratings: number[];
  /** Takes time that grows as the cube of the pool. */
  errors(): PoolErrors;
}

const logistic = (value: number): number => 1 / (1 + Math.exp(-value));

/** Gives the gradient of the log-likelihood, and writes its negated second derivatives into `curvature`. */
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

function errorsOf(curvature: GraphMatrix): PoolErrors {
  const factors = inverseFactors(curvature);
  const centre = Float64Array.from(
    factors,
    (_, index) => factors.reduce((total, factor) => total + (factor[index] as number), 0) / factors.length,
  );
  function between(a: Float64Array, b: Float64Array): number {
    const gap = a.map((value, index) => value - (b[index] as number));
    return Z_95 * ELO_PER_UNIT * Math.sqrt(dot(gap, gap));
  }
  return {
    rating: (bot) => between(factors[bot] as Float64Array, centre),
    difference: (a, b) => between(factors[a] as Float64Array, factors[b] as Float64Array),
  };
}

/** Bots are numbered from 0 up to `size`. Gives nothing if the fit does not settle. */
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
        errors: () => errorsOf(curvature),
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
