/**
 * Pairings that can all be played at once. A table is the set of bots that meet in a match. Bots are numbered by their
 * place in the match file.
 */
export interface Round {
  tables: number;
  table(index: number): number[];
  /** It is part of the round before, and returns its tables one more seed. */
  isExtra?: boolean;
  /** By default, each table in turn plays its own seed in every rotation. */
  layout?: Layout;
}

/** A round's own order of matches. They are counted from 0 within it. */
export interface Layout {
  matches: number;
  /**
   * `seedOf` is the first match that has this one's seed, and `cycle` counts the seeds that its table has had before.
   * A table is rotated, unless it `isSeated`.
   */
  at(index: number): { seedOf: number; cycle: number; table: number[]; isSeated?: boolean };
}

/** What each bot of a table has scored over its matches there, in the table's order. */
export interface TableTotals {
  /** 1 for each opponent beaten and ½ for each draw. */
  points: number[];
  scores: number[];
  /** Whether no bot played in any of its matches. */
  isForfeited?: boolean;
  /**
   * The totals of matches that were replayed after the next round had been paired. Pairings must not depend on them.
   */
  late?: TableTotals;
}

export function sumOf({ points, scores }: TableTotals, other: TableTotals | undefined): TableTotals {
  const add = (own: number[], more: number[] = []): number[] => own.map((value, place) => value + (more[place] ?? 0));
  return { points: add(points, other?.points), scores: add(scores, other?.scores) };
}

/** Who meets whom. It must depend on nothing but its inputs, because a resumed tournament recomputes it. */
export interface Format {
  /** Whether it pairs by results. If not, `nextRound` is given no totals. */
  readonly adaptive: boolean;
  /** Takes the totals of the round before, by table. Returns nothing when the tournament is over. */
  nextRound(totals: readonly TableTotals[]): Round | undefined;
  /** By bot, where the format itself ranks them; higher is better. */
  merits?(): readonly number[];
}

export function listedRound(tables: readonly number[][]): Round {
  return { tables: tables.length, table: (index) => tables[index] as number[] };
}

/** 1 for each other value that the one at `index` is above, and ½ for each that it equals. */
export function pointsAmong(values: readonly number[], index: number): number {
  const own = values[index] as number;
  return values.reduce((points, value) => points + (own > value ? 1 : own === value ? 0.5 : 0), -0.5);
}
