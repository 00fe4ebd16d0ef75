import { createRandom, deriveSeed, type Seed } from "../game/random.ts";
import type { TuneRules } from "./rules.ts";
import { clamp, type Gains, gainsAt, moveFor, type Parameter, playable } from "./spsa.ts";

const PATH_POINTS: number = 400;
/** Roughly the share of tuning runs in which random noise may be mistaken for a real change. */
const FALSE_MOVE_RATE: number = 0.005;

interface Nudge {
  parameter: Parameter;
  gains: Gains;
  direction: number;
  /** The random number that rounds both sides' values, so that they differ. */
  dither: number;
}

/**
 * The values of a tuning run as they follow from its results. Results are applied in order, and each pair is played
 * with the values from a fixed number of pairs earlier, so the outcome is the same however many matches are played at
 * once.
 */
export class Trajectory {
  /** At even intervals: the pairs taken, and the values then. */
  readonly #path: { pairs: number; values: readonly number[] }[];
  /** The values after each of the last `lag` pairs, at its number modulo `lag`. */
  readonly #recent: (readonly number[])[];
  /** By parameter: the sum of its moves, and of their squares. */
  readonly #travel: { sum: number; squares: number }[];
  readonly #rules: TuneRules;
  readonly #seed: Seed;
  #taken: number = 0;
  #exceedsNoise: boolean = false;

  constructor(rules: TuneRules, seed: Seed) {
    this.#rules = rules;
    this.#seed = seed;
    const start = rules.parameters.map((parameter) => parameter.start);
    this.#recent = [start];
    this.#path = [{ pairs: 0, values: start }];
    this.#travel = start.map(() => ({ sum: 0, squares: 0 }));
  }

  /** Pairs. */
  get taken(): number {
    return this.#taken;
  }

  /** The last pair whose values are known. */
  get lastKnown(): number {
    return Math.min(this.#rules.pairs, this.#taken + this.#rules.lag);
  }

  /** Real numbers, also for an integer. */
  get values(): readonly number[] {
    return this.#after(this.#taken);
  }

  get path(): { pairs: number; values: readonly number[] }[] {
    const isCurrent = this.#path.at(-1)?.pairs === this.#taken;
    return isCurrent ? [...this.#path] : [...this.#path, { pairs: this.#taken, values: this.values }];
  }

  /** Whether any value has ever moved further than random results would take it. */
  get exceedsNoise(): boolean {
    return this.#exceedsNoise;
  }

  /** What the plus side and the minus side play with, for a pair after `taken` and up to `lastKnown`. */
  sides(pair: number): Record<string, number>[] {
    const values = this.#after(Math.max(0, pair - this.#rules.lag));
    const nudges = this.#nudges(pair);
    return [1, -1].map((sign) =>
      Object.fromEntries(
        nudges.map(({ parameter, gains, direction, dither }, index) => [
          parameter.name,
          playable((values[index] as number) + sign * direction * gains.nudge, parameter, dither),
        ]),
      ),
    );
  }

  /** Takes the next pair's result: the plus side's wins minus its losses. */
  take(result: number): void {
    const { pairs, lag } = this.#rules;
    const before = this.values;
    const pair = ++this.#taken;
    const values = result === 0 ? before : this.#moved(before, pair, result);
    this.#recent[pair % lag] = values;
    if (pair % Math.ceil(pairs / PATH_POINTS) === 0) this.#path.push({ pairs: pair, values });
  }

  #moved(values: readonly number[], pair: number, result: number): number[] {
    // Hoeffding's bound on a sum of random signs, in standard deviations squared, shared out among the parameters.
    const limit = 2 * Math.log(values.length / FALSE_MOVE_RATE);
    return this.#nudges(pair).map(({ parameter, gains, direction }, index) => {
      const move = moveFor(gains, direction, result);
      const travel = this.#travel[index] as { sum: number; squares: number };
      travel.sum += move;
      travel.squares += move ** 2;
      this.#exceedsNoise ||= travel.sum ** 2 > limit * travel.squares;
      return clamp((values[index] as number) + move, parameter);
    });
  }

  #after(pair: number): readonly number[] {
    return this.#recent[pair % this.#rules.lag] as readonly number[];
  }

  #nudges(pair: number): Nudge[] {
    const random = createRandom(deriveSeed(this.#seed, "nudge", pair));
    return this.#rules.parameters.map((parameter) => ({
      parameter,
      gains: gainsAt(parameter, pair, this.#rules.pairs),
      direction: random.next() < 0.5 ? 1 : -1,
      dither: random.next(),
    }));
  }
}
