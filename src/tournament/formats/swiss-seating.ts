import { extendMatching, UNPAIRED } from "./matching.ts";

export interface Seating {
  tables: number[][];
  byes: number[];
}

export interface History {
  meetings(a: number, b: number): number;
  byes(bot: number): number;
  /** A multiple of ½. */
  points(bot: number): number;
}

/** How far up and down the standings a bot may move to avoid a repeat, at tables of more than two. */
const SWAP_REACH: number = 32;

/** Exact: it makes a repeat only where every way to pair this round has one. */
function seatPairs(order: readonly number[], history: History): Seating {
  const at = (place: number): number => order[place] as number;
  // With an odd number, a further place stands for the bye, and only those who have had the fewest may meet it.
  const bye = order.length;
  const fewestByes = Math.min(...order.map((bot) => history.byes(bot)));
  const mayRest = (bot: number): boolean => history.byes(bot) === fewestByes;
  const partners = new Int32Array(order.length + (order.length % 2)).fill(UNPAIRED);
  if (partners.length > bye) {
    partners[bye] = order.findLastIndex(mayRest);
    partners[partners[bye]] = bye;
  }
  for (let repeats = 0; partners.includes(UNPAIRED); repeats++) {
    extendMatching(partners, (a, b) =>
      Math.max(a, b) === bye ? mayRest(at(Math.min(a, b))) : history.meetings(at(a), at(b)) <= repeats,
    );
  }
  const seating: Seating = { tables: [], byes: [] };
  partners.forEach((partner, place) => {
    if (partner === bye) seating.byes.push(at(place));
    else if (partner > place) seating.tables.push([at(place), at(partner)]);
  });
  return seating;
}

/** The exact problem is NP-hard, so this fills tables greedily and then swaps bots while that saves a repeat. */
function seatGroups(order: readonly number[], seats: number, history: History): Seating {
  const byes = order
    .toReversed()
    .sort((a, b) => history.byes(a) - history.byes(b))
    .slice(0, order.length % seats);
  const repeats = (bot: number, table: readonly number[], leaving: number = bot): number =>
    table.reduce((total, other) => total + (other === leaving ? 0 : history.meetings(bot, other)), 0);

  const waiting = order.filter((bot) => !byes.includes(bot));
  const tables: number[][] = [];
  while (waiting.length > 0) {
    const table: number[] = [];
    while (table.length < seats) {
      let [best, least] = [0, Number.POSITIVE_INFINITY];
      for (let place = 0; place < waiting.length && least > 0; place++) {
        const cost = repeats(waiting[place] as number, table);
        if (cost < least) [best, least] = [place, cost];
      }
      table.push(...waiting.splice(best, 1));
    }
    tables.push(table);
  }

  function swapAway(bot: number, table: number[], index: number): boolean {
    const cost = repeats(bot, table);
    for (let step = 1; cost > 0 && step <= 2 * SWAP_REACH; step++) {
      const near = tables[index + (step % 2 === 1 ? -(step + 1) / 2 : step / 2)] ?? [];
      const other = near.find((one) => repeats(one, table, bot) + repeats(bot, near, one) < cost + repeats(one, near));
      if (other === undefined) continue;
      table[table.indexOf(bot)] = other;
      near[near.indexOf(other)] = bot;
      return true;
    }
    return false;
  }
  // Every swap lowers the number of repeats, so this ends.
  for (let swapped = true; swapped; ) {
    swapped = tables.filter((table, index) => table.some((bot) => swapAway(bot, table, index))).length > 0;
  }
  return { tables, byes };
}

/** Seats bots near each other in `order`, best first. Byes go to the lowest of those who have had the fewest. */
export function seatRound(order: readonly number[], seats: number, history: History): Seating {
  return seats === 2 ? seatPairs(order, history) : seatGroups(order, seats, history);
}
