// Simultaneous perturbation stochastic approximation (Spall, 1992), with the gains that fishtest and OpenBench use.

const ALPHA: number = 0.602;
const GAMMA: number = 0.101;
const STABILITY_SHARE: number = 0.1;
/** Any less, and the two sides could be rounded to the same whole number. */
export const LEAST_INTEGER_NUDGE: number = 0.5;

export interface Parameter {
  name: string;
  start: number;
  min: number;
  max: number;
  /** c_end: the perturbation in the last iteration. */
  step: number;
  /** r_end: the learning rate in the last iteration. */
  rate: number;
  integer: boolean;
}

export interface Gains {
  /** c */
  nudge: number;
  /** R */
  rate: number;
}

/** For iteration `k`, from 1, out of the total. */
export function gainsAt({ step, rate, integer }: Parameter, k: number, iterations: number): Gains {
  const stability = Math.floor(STABILITY_SHARE * iterations);
  const nudge = Math.max(step * (iterations / k) ** GAMMA, integer ? LEAST_INTEGER_NUDGE : 0);
  const decay = ((stability + iterations) / (stability + k)) ** ALPHA;
  return { nudge, rate: rate * decay * (step / nudge) ** 2 };
}

/** How far `result`, the plus side's wins minus its losses, moves a value that was perturbed in `direction`. */
export const moveFor = ({ nudge, rate }: Gains, direction: number, result: number): number =>
  rate * nudge * result * direction;

export const clamp = (value: number, { min, max }: Pick<Parameter, "min" | "max">): number =>
  Math.min(max, Math.max(min, value));

/**
 * A value as the bot receives it. A `dither` that is uniform in [0, 1) rounds without bias, and ½ rounds to the
 * nearest.
 */
export function playable(value: number, parameter: Parameter, dither: number): number {
  if (!parameter.integer) return clamp(value, parameter);
  return clamp(Math.floor(value + dither), { min: Math.ceil(parameter.min), max: Math.floor(parameter.max) }) || 0;
}
