// The pool's model treats every result between two bots as an independent win or loss. But the matches of one seed are
// correlated, as do the results within one match, and draws vary less than wins and losses. This measures how much
// more, or less, a figure varies from seed to seed than the model says: a cluster-robust variance (Liang and Zeger,
// 1986).

/** What two bots did against each other on one seed. `points` are those of `a`. */
export interface Encounter {
  a: number;
  b: number;
  games: number;
  points: number;
}

/**
 * A few seeds say little about their variance, so this many pseudo-seeds are added, from a game that is decided
 * entirely by the seed.
 */
const PRIOR_SEEDS: number = 3;

interface SeedSums {
  /**
   * The seed's squared influence on the estimate: as observed, as the model expects, and as expected if the seed
   * decides the result.
   */
  seen: number;
  model: number;
  decided: number;
  /** `model`, minus the share of results that were almost certain and so reveal nothing about the variance. */
  open: number;
}

export class Dispersion {
  readonly #seeds: readonly (readonly Encounter[])[];
  readonly #expected: (a: number, b: number) => number;
  readonly #seedsOf: number[][];
  /** The share of the variance that the fit has not absorbed. */
  readonly #freedom: number;

  constructor(size: number, seeds: readonly (readonly Encounter[])[], expected: (a: number, b: number) => number) {
    this.#seeds = seeds;
    this.#expected = expected;
    this.#seedsOf = Array.from({ length: size }, () => []);
    let comparisons = 0;
    for (const [index, encounters] of seeds.entries()) {
      const bots = new Set(encounters.flatMap(({ a, b }) => [a, b]));
      for (const bot of bots) this.#seedsOf[bot]?.push(index);
      comparisons += bots.size - 1;
    }
    this.#freedom = Math.max(0, 1 - (size - 1) / Math.max(1, comparisons));
  }

  /**
   * The factor on the model's variance of a figure about `bots`, judged by the seeds that they played. `pull` is how
   * far one more point for a bot moves the figure. Returns nothing if they played none of these seeds.
   */
  factor(bots: readonly number[], pull: (bot: number) => number): number | undefined {
    const total: SeedSums = { seen: 0, model: 0, decided: 0, open: 0 };
    let squares = 0;
    for (const index of new Set(bots.flatMap((bot) => this.#seedsOf[bot] ?? []))) {
      const { seen, model, decided, open } = this.#sum(this.#seeds[index] ?? [], pull);
      total.seen += seen;
      total.model += model;
      total.decided += decided;
      total.open += open;
      squares += model ** 2;
    }
    if (!(squares > 0)) return undefined;
    // Kish's effective sample size, over the seeds whose results were uncertain.
    const seeds = (total.model * total.open) / squares;
    return (seeds * total.seen + PRIOR_SEEDS * total.decided) / (total.model * (seeds * this.#freedom + PRIOR_SEEDS));
  }

  #sum(encounters: readonly Encounter[], pull: (bot: number) => number): SeedSums {
    const byBot = new Map<number, number>();
    let [surprise, model, open, alone] = [0, 0, 0, 0];
    for (const { a, b, games, points } of encounters) {
      const expected = this.#expected(a, b);
      const [variance, weight] = [expected * (1 - expected), pull(a) - pull(b)];
      const deviation = weight * games * Math.sqrt(variance);
      surprise += weight * (points - games * expected);
      model += weight ** 2 * games * variance;
      open += weight ** 2 * games * variance * 4 * variance;
      alone += deviation ** 2;
      byBot.set(a, (byBot.get(a) ?? 0) + deviation).set(b, (byBot.get(b) ?? 0) - deviation);
    }
    // If each bot's performance is drawn at random, two results that share a bot have a correlation of one third.
    let decided = alone / 3;
    for (const deviation of byBot.values()) decided += deviation ** 2 / 3;
    return { seen: surprise ** 2, model, decided, open };
  }
}
