/** Pairings that can all be played at once. Bots are numbered by their place in the match file. */
export interface Round {
  tables: number;
  table(index: number): number[];
  /** It is part of the round before, and gives its tables one more seed. */
  isExtra?: boolean;
  /** Left out: each table in turn plays a seed of its own in every rotation. */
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

/** What each bot of a table has gathered over its matches there, in the table's order. */
export interface TableTotals {
  /** 1 for each opponent beaten and ½ for each tied with. */
  points: number[];
  scores: number[];
  /** Whether no bot played in any of its matches. */
  isForfeited?: boolean;
  /** Of matches that were played again after the next round had been paired. Pairings must not depend on them. */
  late?: TableTotals;
}

export function sumOf({ points, scores }: TableTotals, other: TableTotals | undefined): TableTotals {
  const add = (own: number[], more: number[] = []): number[] => own.map((value, place) => value + (more[place] ?? 0));
  return { points: add(points, other?.points), scores: add(scores, other?.scores) };
}

/** Who meets whom. It must depend on nothing but its inputs, because a resumed tournament works it out again. */
export interface Format {
  /** Whether it pairs by results. If not, `nextRound` is given no totals. */
  readonly adaptive: boolean;
  /** Takes the totals of the round before, by table. Gives nothing when the tournament is over. */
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
