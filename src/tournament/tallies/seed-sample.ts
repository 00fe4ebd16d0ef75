import { createRandom, type Random } from "../../game/random.ts";
import type { Encounter } from "../../ratings/dispersion.ts";
import type { MatchResult } from "../result.ts";

/** Past this, half the seeds are dropped, which keeps memory flat. */
const MAX_ENCOUNTERS: number = 50_000;

interface SampledSeed {
  /** The seed stays in the sample while this is below the sample's share. */
  lot: number;
  encounters: Encounter[];
}

const pairKey = (a: number, b: number): number => (b * (b - 1)) / 2 + a;

/** The results between each pair of bots, seed by seed: all of them, or a random share in a long tournament. */
export class SeedSample {
  readonly #random: Random = createRandom("sample");
  #seeds: SampledSeed[] = [];
  /** A bot that is added to a gauntlet plays the earlier seeds again, and its results must join theirs. */
  readonly #bySeed: Map<string, SampledSeed> = new Map();
  #share: number = 1;
  #size: number = 0;
  #seed: string | undefined;
  /** The current seed's encounters by their two bots, if it is in the sample. */
  #open: Map<number, Encounter> | undefined;

  add({ seed, bots, seats }: MatchResult): void {
    if (seed !== this.#seed) this.#begin(seed);
    const [open, encounters] = [this.#open, this.#bySeed.get(seed)?.encounters];
    if (!open || !encounters) return;
    for (const [first, a] of bots.entries()) {
      for (const [second, b] of bots.entries()) {
        if (a >= b) continue;
        const key = pairKey(a, b);
        const encounter = open.get(key) ?? { a, b, games: 0, points: 0 };
        if (encounter.games++ === 0) {
          open.set(key, encounter);
          encounters.push(encounter);
          this.#size++;
        }
        encounter.points += (1 + Math.sign((seats[second]?.rank ?? 0) - (seats[first]?.rank ?? 0))) / 2;
      }
    }
    // A very large gauntlet's seed is split into parts.
    if (open.size >= MAX_ENCOUNTERS / 4) {
      this.#bySeed.delete(seed);
      this.#seed = undefined;
    }
  }

  /** With the bots numbered again. */
  encounters(placeOf: (bot: number) => number): Encounter[][] {
    return this.#seeds.map(({ encounters }) =>
      encounters.map((one) => ({ ...one, a: placeOf(one.a), b: placeOf(one.b) })),
    );
  }

  #begin(seed: string): void {
    while (this.#size > MAX_ENCOUNTERS) {
      this.#share /= 2;
      this.#seeds = this.#seeds.filter(({ lot }) => lot < this.#share);
      for (const [old, { lot }] of this.#bySeed) if (lot >= this.#share) this.#bySeed.delete(old);
      this.#size = this.#seeds.reduce((total, { encounters }) => total + encounters.length, 0);
    }
    const sampled = this.#bySeed.get(seed) ?? this.#draw(seed);
    this.#seed = seed;
    this.#open = sampled && new Map(sampled.encounters.map((one) => [pairKey(one.a, one.b), one]));
  }

  /** Returns nothing if the seed is left out of the sample. */
  #draw(seed: string): SampledSeed | undefined {
    const sampled: SampledSeed = { lot: this.#random.next(), encounters: [] };
    if (sampled.lot >= this.#share) return undefined;
    this.#seeds.push(sampled);
    this.#bySeed.set(seed, sampled);
    return sampled;
  }
}
