// A game's own text formats: the opening books that it reads, and the notations in which it writes matches.

/** How to read a file of openings. Sky reads the lines, and keeps only one opening in memory at a time. */
export interface BookFormat<Options = unknown> {
  /** Makes a function that is given each line of a file in turn, and returns whether an opening begins on it. */
  splitter(): (line: string) => boolean;
  /**
   * Returns the options for one opening, given its lines and the tournament's options, which must not be modified. If
   * the opening cannot be played, it throws the error that `refuse` returns. `line` is an index into `lines`.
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
  /** Its rank, from 1. Null in a match that was cut short. */
  rank: number | null;
}

/** A match as it is recorded in its replay. */
export interface MatchRecord<Options = unknown, Move = unknown, Spectacle = unknown> {
  /** The name of the run's folder. */
  event: string;
  /** The round number, from 1. Matches that rotate the seats on the same seed share it. */
  round: number;
  /** When the match started, in ISO 8601 format. */
  started: string;
  options: Options;
  seats: RecordedSeat[];
  /** What spectators saw at the start, and at the end. */
  first: Spectacle;
  last: Spectacle;
  /** By seat: the accepted moves, and the seconds that were charged. */
  turns: { moves: (Move | null)[]; times: (number | null)[] }[];
}

/** Writes one complete match, in a form that lets another match follow it in the same file. */
export interface Notation<Options = unknown, Move = unknown, Spectacle = unknown> {
  write(record: MatchRecord<Options, Move, Spectacle>): string;
}
