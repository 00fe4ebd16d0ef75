import { hash as hashOnce, randomBytes } from "node:crypto";

export type Seed = number | string;

/** The only source of randomness that a game may use. */
export interface Random {
  /** Uniform in [0, 1). */
  next(): number;
  /** A whole number from 0 up to, but not including, `bound`. */
  int(bound: number): number;
  pick<Item>(items: readonly Item[]): Item;
  /** A shuffled copy. */
  shuffle<Item>(items: readonly Item[]): Item[];
}

function hash(parts: readonly Seed[]): Buffer {
  return hashOnce("sha256", JSON.stringify(parts.map(String)), "buffer");
}

export function freshSeed(): string {
  return randomBytes(16).toString("hex");
}

/** Derives a seed for one purpose. The original `seed` cannot be recovered from it. */
export function deriveSeed(seed: Seed, ...purpose: Seed[]): string {
  return hash([seed, ...purpose]).toString("hex", 0, 16);
}

/** The sfc32 generator, started from a hash of the seed. Replays depend on its exact output. */
export function createRandom(seed: Seed): Random {
  const digest = hash([seed]);
  let a = digest.readInt32LE(0);
  let b = digest.readInt32LE(4);
  let c = digest.readInt32LE(8);
  let counter = digest.readInt32LE(12);

  function next(): number {
    const output = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + output) | 0;
    return (output >>> 0) / 2 ** 32;
  }
  function int(bound: number): number {
    if (!Number.isInteger(bound) || bound < 1)
      throw new RangeError(`random.int needs a whole number above 0, not ${bound}`);
    return Math.floor(next() * bound);
  }
  function pick<Item>(items: readonly Item[]): Item {
    if (items.length === 0) throw new RangeError("random.pick needs at least one item");
    return items[int(items.length)] as Item;
  }
  function shuffle<Item>(items: readonly Item[]): Item[] {
    const result = [...items];
    for (let last = result.length - 1; last > 0; last--) {
      const other = int(last + 1);
      [result[last], result[other]] = [result[other] as Item, result[last] as Item];
    }
    return result;
  }
  return { next, int, pick, shuffle };
}
