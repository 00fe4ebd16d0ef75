// Round-robin and gauntlet. A table is computed from its number, so no list of them is ever held.
import type { Format, Layout, Round } from "./format.ts";

type League = "round-robin" | "gauntlet";

function choose(from: number, count: number): number {
  if (count > from) return 0;
  let ways = 1;
  for (let taken = 1; taken <= Math.min(count, from - count); taken++) ways = (ways * (from - taken + 1)) / taken;
  return ways;
}

/** The set of `count` numbers below `from` that has this index in the combinatorial number system. */
function combination(index: number, from: number, count: number): number[] {
  const members: number[] = [];
  let rest = index;
  for (let place = count; place > 0; place--) {
    let [low, high] = [place - 1, members[0] ?? from];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (choose(middle, place) <= rest) low = middle;
      else high = middle;
    }
    rest -= choose(low, place);
    members.unshift(low);
  }
  return members;
}

export function leagueSize(format: League, bots: number, seats: number): number {
  return format === "gauntlet" ? choose(bots - 1, seats - 1) : choose(bots, seats);
}

export interface LeagueSize {
  bots: number;
  /** Matches for each table. */
  games: number;
}

/** Matches that follow each other: the tables from `firstTable` on play one seed, and then the next from `firstSeed` on. */
interface Block {
  start: number;
  firstSeed: number;
  firstTable: number;
  tables: number;
}

/**
 * Adding bots only adds tables at the end. The new tables first catch up on the seeds so far, and then all tables play
 * any further seeds.
 */
function blocksOf(format: League, seats: number, sizes: readonly LeagueSize[]): { blocks: Block[]; matches: number } {
  const blocks: Block[] = [];
  let [matches, oldTables, oldSeeds] = [0, 0, 0];
  function add(firstSeed: number, seeds: number, firstTable: number, tables: number): void {
    if (seeds * tables > 0) blocks.push({ start: matches, firstSeed, firstTable, tables });
    matches += seeds * tables * seats;
  }
  for (const { bots, games } of sizes) {
    const [tables, seeds] = [leagueSize(format, bots, seats), games / seats];
    add(0, oldSeeds, oldTables, tables - oldTables);
    add(oldSeeds, seeds - oldSeeds, 0, tables);
    [oldTables, oldSeeds] = [tables, seeds];
  }
  return { blocks, matches };
}

/** `sizes` are the numbers of bots just before each addition, followed by the current number. */
export function createLeague(
  format: League,
  seats: number,
  sizes: readonly LeagueSize[],
  sharesSeeds: boolean,
): Format {
  const { bots } = sizes.at(-1) as LeagueSize;
  const { blocks, matches } = blocksOf(format, seats, sizes);
  const table = (index: number): number[] =>
    format === "gauntlet"
      ? [0, ...combination(index, bots - 1, seats - 1).map((bot) => bot + 1)]
      : combination(index, bots, seats);
  function firstOfSeed(seed: number): number {
    const block = blocks.findLast(({ firstTable, firstSeed }) => firstTable === 0 && firstSeed <= seed) as Block;
    return block.start + (seed - block.firstSeed) * block.tables * seats;
  }
  const at: Layout["at"] = (index) => {
    const { start, firstSeed, firstTable, tables } = blocks.findLast((block) => block.start <= index) as Block;
    const rotationSet = Math.floor((index - start) / seats);
    const cycle = firstSeed + Math.floor(rotationSet / tables);
    const seedOf = sharesSeeds ? firstOfSeed(cycle) : index - (index % seats);
    return { seedOf, cycle, table: table(firstTable + (rotationSet % tables)) };
  };
  const rounds: Round[] = [{ tables: leagueSize(format, bots, seats), table, layout: { matches, at } }];
  return { adaptive: false, nextRound: () => rounds.shift() };
}
