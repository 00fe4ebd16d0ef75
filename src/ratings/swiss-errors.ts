import { sum, Z_95 } from "./elo.ts";
import type { Meetings, PoolErrors } from "./pool.ts";

/** In simulations of equal bots, a Swiss spread the ratings up to twice as far as their errors say. This is its square. */
const MOST_STRETCH: number = 4;

/**
 * A Swiss pairs a lucky bot with other lucky ones, and the fit then credits it with their luck as well. So its error
 * grows by the mean rating of its opponents, times the share of the pool's spread that luck could account for.
 */
export function widenForSwiss(errors: PoolErrors, ratings: readonly number[], { ends, games }: Meetings): PoolErrors {
  const opponents = ratings.map(() => ({ games: 0, rating: 0 }));
  ends.forEach((bot, end) => {
    const [met, count] = [opponents[bot] as (typeof opponents)[number], games[end >> 1] as number];
    met.games += count;
    met.rating += count * (ratings[ends[end ^ 1] as number] as number);
  });
  const plain = ratings.map((_, bot) => errors.rating(bot));
  const noise = sum(plain.map((error) => (error / Z_95) ** 2));
  const luck = Math.min(1, (MOST_STRETCH * noise) / sum(ratings.map((rating) => rating ** 2)));
  const credit = opponents.map((met, bot) =>
    met.rating * (ratings[bot] as number) > 0 ? (luck * met.rating) / met.games : 0,
  );
  return {
    rating: (bot) => (plain[bot] as number) + Math.abs(credit[bot] as number),
    difference: (a, b) => errors.difference(a, b) + Math.abs((credit[a] as number) - (credit[b] as number)),
  };
}
