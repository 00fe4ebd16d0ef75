import { createRandom, type Random } from "../../game/random.ts";
import type { Encounter } from "../../ratings/dispersion.ts";
import type { MatchResult } from "../result.ts";

/** Past this, half the seeds are dropped, which keeps memory flat. */
const MAX_ENCOUNTERS: number = 50_000;

/** The results between each pair of bots, seed by seed: all of them, or a random share in a long tournament. */
export class SeedSample {
  readonly #random: Random = createRandom("sample");
  /** A seed stays while its `lot` is below `#share`. */
  #seeds: { lot: number; encounters: Encounter[] }[] = [];
  #share: number = 1;
  #size: number = 0;
  #seed: string | undefined;
  /** The current seed's encounters by their two bots, if it is in the sample. */
  #open: Map<number, Encounter> | undefined;

  /** The matches of one seed must come together. */
  add({ seed, bots, seats }: MatchResult): void {
    if (seed !== this.#seed) this.#begin(seed);
    const [open, encounters] = [this.#open, this.#seeds.at(-1)?.encounters];
    if (!open || !encounters) return;
    for (const [first, a] of bots.entries()) {
      for (const [second, b] of bots.entries()) {
        if (a >= b) continue;
        const key = (b * (b - 1)) / 2 + a;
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
    if (open.size >= MAX_ENCOUNTERS / 4) this.#seed = undefined;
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
      this.#size = this.#seeds.reduce((total, { encounters }) => total + encounters.length, 0);
    }
    const lot = this.#random.next();
    this.#seed = seed;
    this.#open = lot < this.#share ? new Map() : undefined;
    if (this.#open) this.#seeds.push({ lot, encounters: [] });
  }
}
