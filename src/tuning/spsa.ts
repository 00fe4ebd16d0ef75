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
  /** c_end: the nudge in the last iteration. */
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

/** For iteration `k`, from 1, of so many. */
export function gainsAt({ step, rate, integer }: Parameter, k: number, iterations: number): Gains {
  const stability = Math.floor(STABILITY_SHARE * iterations);
  const nudge = Math.max(step * (iterations / k) ** GAMMA, integer ? LEAST_INTEGER_NUDGE : 0);
  const decay = ((stability + iterations) / (stability + k)) ** ALPHA;
  return { nudge, rate: rate * decay * (step / nudge) ** 2 };
}

/** How far `result`, the plus side's wins less its losses, moves a value that was nudged in `direction`. */
export const moveFor = ({ nudge, rate }: Gains, direction: number, result: number): number =>
  rate * nudge * result * direction;

export const clamp = (value: number, { min, max }: Pick<Parameter, "min" | "max">): number =>
  Math.min(max, Math.max(min, value));

/** A value as the bot may get it. A `chance` that is uniform in [0, 1) rounds without bias, and ½ to the nearest. */
export function playable(value: number, parameter: Parameter, chance: number): number {
  if (!parameter.integer) return clamp(value, parameter);
  return clamp(Math.floor(value + chance), { min: Math.ceil(parameter.min), max: Math.floor(parameter.max) }) || 0;
}
