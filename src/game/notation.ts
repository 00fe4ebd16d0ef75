// A game's own text formats: the books that it reads, and the notations in which it writes matches.

/** How to read a file of openings. Sky reads the lines, and keeps no more than one opening's at a time. */
export interface BookFormat<Options = unknown> {
  /** Makes a function that is given each line of a file in turn, and says whether an opening begins on it. */
  splitter(): (line: string) => boolean;
  /**
   * The options for one opening, from its lines and the tournament's options, which must stay as they are. For an
   * opening that cannot be played, it throws what `refuse` gives. `line` counts from 0 in `lines`.
   */
  parse(lines: readonly string[], options: Options, refuse: (why: string, line?: number) => Error): Options;
}

export interface RecordedSeat {
  name: string;
  /** In seconds: a bank and its increment, or the time for each move. */
  time: { bank: number; increment: number } | { move: number };
  /** Its last fault. */
  fault: "invalid-move" | "no-move" | null;
  /** Why it was disqualified, such as `crashed`. */
  disqualified: string | null;
  /** From 1. Null in a match that was cut short. */
  rank: number | null;
}

/** A match as its replay has it. */
export interface MatchRecord<Options = unknown, Move = unknown, Spectacle = unknown> {
  /** The name of the run's folder. */
  event: string;
  /** From 1. The rotations of the seats on one seed share it. */
  round: number;
  /** ISO 8601. */
  started: string;
  options: Options;
  seats: RecordedSeat[];
  /** What spectators saw at the start, and at the end. */
  first: Spectacle;
  last: Spectacle;
  /** By seat: the accepted moves, and the seconds that were charged. */
  turns: { moves: (Move | null)[]; times: (number | null)[] }[];
}

/** Writes one match whole, in such a way that another may follow it in the same file. */
export interface Notation<Options = unknown, Move = unknown, Spectacle = unknown> {
  write(record: MatchRecord<Options, Move, Spectacle>): string;
}
