// A sequential test for matches with one seat or more than two. The first two bots never meet: each plays the same
// match in turn.
import { createRandom, deriveSeed, type Seed } from "../../game/random.ts";
import { type Format, type Layout, listedRound } from "./format.ts";

export const isComparison = ({ sprt, seats }: { sprt?: unknown; seats: number }): boolean =>
  sprt !== undefined && seats !== 2;

/** Each pair of matches has a seed of its own, which keeps pairs independent, and takes the next seat. */
export function createComparison(bots: number, seats: number, matches: number, seed: Seed): Format {
  const others = Array.from({ length: bots - 2 }, (_, index) => index + 2);
  const at: Layout["at"] = (index) => {
    const [pair, compared] = [Math.floor(index / 2), index % 2];
    const field = createRandom(deriveSeed(seed, "others", pair))
      .shuffle(others)
      .slice(0, seats - 1);
    return { seedOf: index - compared, cycle: pair, table: field.toSpliced(pair % seats, 0, compared), isSeated: true };
  };
  const rounds = [{ ...listedRound([[0, 1]]), layout: { matches, at } }];
  return { adaptive: false, nextRound: () => rounds.shift() };
}
