import blossom from "edmonds-blossom";
import { extendMatching, UNPAIRED } from "./matching.ts";
import type { History, Seating } from "./swiss-seating.ts";

/** A weighted matching takes time that grows as the cube, so a larger round is improved this many tables at a time. */
const MAX_TABLES: number = 32;

/** Pairs all of `bots`, which are in the order of the standings, if the `allowed` pairs can. */
function pairAll(bots: readonly number[], allowed: (a: number, b: number) => boolean): number[][] | undefined {
  const partners = new Int32Array(bots.length).fill(UNPAIRED);
  extendMatching(partners, (a, b) => allowed(bots[a] as number, bots[b] as number));
  return partners.includes(UNPAIRED) ? undefined : tablesOf(bots, partners);
}

function tablesOf(bots: readonly number[], partners: ArrayLike<number>): number[][] {
  return bots.flatMap((bot, place) => {
    const partner = partners[place] as number;
    return partner > place ? [[bot, bots[partner] as number]] : [];
  });
}

/** By fewest repeats, then the least sum of squared gaps in points, then nearness in the standings. */
function pairBest(bots: readonly number[], history: History, allowed: (a: number, b: number) => boolean): number[][] {
  const squaredGap = (a: number, b: number): number => (2 * (history.points(a) - history.points(b))) ** 2;
  // Each criterion outweighs the largest possible sum of the less important ones.
  const gapCost = bots.length ** 2;
  const repeatCost = bots.length * gapCost * (1 + squaredGap(bots[0] as number, bots.at(-1) as number));
  const edges = bots.flatMap((a, first) =>
    bots.flatMap((b, second) => {
      if (second <= first || !allowed(a, b)) return [];
      return [[first, second, -(repeatCost * history.meetings(a, b) + gapCost * squaredGap(a, b) + second - first)]];
    }),
  );
  return tablesOf(bots, blossom(edges, true));
}

/**
 * Improves a round of pairs, which already has the fewest possible repeats. The widest gap in points is minimised,
 * and within that a weighted matching closes the others.
 */
export function narrowGaps(order: readonly number[], rough: Seating, history: History): Seating {
  const places = new Map(order.map((bot, place) => [bot, place]));
  const inOrder = (bots: number[]): number[] => bots.sort((a, b) => (places.get(a) ?? 0) - (places.get(b) ?? 0));
  const gap = (a: number, b: number): number => Math.abs(history.points(a) - history.points(b));
  const isNew = (a: number, b: number): boolean => history.meetings(a, b) === 0;
  let { tables, byes } = rough;
  let allowed = (_a: number, _b: number): boolean => true;
  if (tables.every(([a = 0, b = 0]) => isNew(a, b))) {
    const [resting] = byes;
    const mayRest = (bot: number): boolean => resting !== undefined && history.byes(bot) === history.byes(resting);
    const allBut = (bot: number | undefined): number[] => order.filter((other) => other !== bot);
    const lowest = order.findLast((bot) => mayRest(bot) && (bot === resting || pairAll(allBut(bot), isNew)));
    byes = lowest === undefined ? [] : [lowest];
    for (let widest = 0, found: number[][] | undefined; !found; widest += 0.5) {
      const limit = widest;
      allowed = (a, b) => gap(a, b) <= limit && isNew(a, b);
      found = mayFit(allBut(lowest), limit, history) ? pairAll(allBut(lowest), allowed) : undefined;
      tables = found ?? tables;
    }
  }
  // The windows overlap by half, so that a bot can change partners across their ends.
  for (let start = 0; start === 0 || start + MAX_TABLES / 2 < tables.length; start += MAX_TABLES / 2) {
    const stretch = tables.slice(start, start + MAX_TABLES);
    const bots = inOrder(stretch.flat());
    const isIdeal = stretch.every(
      ([a = 0, b = 0], index) => a === bots[2 * index] && b === bots[2 * index + 1] && isNew(a, b),
    );
    if (!isIdeal) tables = tables.toSpliced(start, stretch.length, ...pairBest(bots, history, allowed));
  }
  return { tables, byes };
}

/** Pairing neighbours gives the narrowest possible gaps, so this avoids searching for narrower ones. */
function mayFit(bots: readonly number[], widest: number, history: History): boolean {
  return bots.every(
    (bot, place) => place % 2 === 0 || history.points(bots[place - 1] as number) - history.points(bot) <= widest,
  );
}
