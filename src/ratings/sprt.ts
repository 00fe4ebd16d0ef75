// The generalized sequential probability ratio test: each hypothesis is represented by the likeliest distribution of
// outcomes that satisfies it.

import { gamesPerSample, moments, NORMALIZED_ELO, scoreOfElo, sum } from "./elo.ts";
import type { SprtSettings, SprtState } from "./types.ts";

/** Past these, no distribution may satisfy a bound. */
export const WIDEST_BOUND: Record<SprtSettings["model"], number> = { normalized: 200, logistic: 1000 };
const EMPTY_COUNT: number = 0.001;
const MAX_PATH_POINTS: number = 512;

/** The likeliest distribution, given the `observed` one, under which `deviations` has a mean of zero. */
function tilt(observed: readonly number[], deviations: readonly number[]): number[] {
  let low = -1 / Math.max(...deviations);
  let high = -1 / Math.min(...deviations);
  if (!(low < 0 && high > 0 && Number.isFinite(high - low))) throw new RangeError("No distribution meets this bound");
  let lambda = 0;
  // Newton's method, held inside a bracket that it halves whenever a step would leave it.
  for (let step = 0; step < 100; step++) {
    let value = 0;
    let slope = 0;
    for (let index = 0; index < observed.length; index++) {
      const deviation = deviations[index] as number;
      const term = deviation / (1 + lambda * deviation);
      value += (observed[index] as number) * term;
      slope += (observed[index] as number) * term * term;
    }
    if (Math.abs(value) < 1e-14) break;
    if (value > 0) low = lambda;
    else high = lambda;
    const next = lambda + value / slope;
    if (next === lambda) break;
    lambda = next > low && next < high ? next : (low + high) / 2;
  }
  return observed.map((share, index) => share / (1 + lambda * (deviations[index] as number)));
}

function likeliest(observed: readonly number[], bound: number, model: SprtSettings["model"]): number[] {
  const scores = observed.map((_, index) => index / (observed.length - 1));
  if (model === "logistic") {
    const expected = scoreOfElo(bound);
    const deviations = scores.map((score) => score - expected);
    return tilt(observed, deviations);
  }
  const target = (bound * Math.sqrt(gamesPerSample(observed))) / NORMALIZED_ELO;
  let current = observed.map(() => 1 / observed.length);
  for (let round = 0, settled = false; round < 10 && !settled; round++) {
    const { mean, variance } = moments(current);
    const scale = target / (2 * Math.sqrt(variance));
    const deviations = scores.map((score) => score - 0.5 - scale * (variance + (score - mean) ** 2));
    const next = tilt(observed, deviations);
    settled = next.every((share, index) => Math.abs(share - (current[index] as number)) < 1e-9);
    current = next;
  }
  return current;
}

/** `counts` run from the worst outcome to the best. */
export function logLikelihoodRatio(
  counts: readonly number[],
  { elo0, elo1, model }: Pick<SprtSettings, "elo0" | "elo1" | "model">,
): number {
  const filled = counts.map((count) => count || EMPTY_COUNT);
  const total = sum(filled);
  const observed = filled.map((count) => count / total);
  const [under0, under1] = [likeliest(observed, elo0, model), likeliest(observed, elo1, model)];
  return sum(filled.map((count, index) => count * Math.log((under1[index] as number) / (under0[index] as number))));
}

/** A test in progress, fed one pair of matches at a time. */
export class SequentialTest {
  readonly #state: SprtState;
  #path: { pairs: number; llr: number }[] = [{ pairs: 0, llr: 0 }];
  #pairs: number = 0;
  #stride: number = 1;

  constructor(settings: SprtSettings) {
    const { alpha, beta } = settings;
    const [lower, upper] = [Math.log(beta / (1 - alpha)), Math.log((1 - beta) / alpha)];
    this.#state = { pentanomial: [0, 0, 0, 0, 0], llr: 0, lower, upper, verdict: null, ...settings };
  }

  get verdict(): SprtState["verdict"] {
    return this.#state.verdict;
  }

  get state(): SprtState {
    return structuredClone(this.#state);
  }

  get path(): { pairs: number; llr: number }[] {
    const latest = { pairs: this.#pairs, llr: this.#state.llr };
    return [...this.#path.filter(({ pairs }) => pairs < latest.pairs), latest];
  }

  /** `halfPoints` is what the first bot took from the pair, from 0 to 4. */
  add(halfPoints: number): void {
    const state = this.#state;
    state.pentanomial[halfPoints] = (state.pentanomial[halfPoints] ?? 0) + 1;
    state.llr = logLikelihoodRatio(state.pentanomial, state);
    state.verdict = state.llr >= state.upper ? "H1" : state.llr <= state.lower ? "H0" : null;
    if (++this.#pairs % this.#stride !== 0) return;
    this.#path.push({ pairs: this.#pairs, llr: state.llr });
    if (this.#path.length <= MAX_PATH_POINTS) return;
    this.#stride *= 2;
    this.#path = this.#path.filter(({ pairs }) => pairs % this.#stride === 0);
  }
}
