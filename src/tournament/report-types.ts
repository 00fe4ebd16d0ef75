// Plain JSON with no NaN or Infinity. This file imports types alone, so a browser page may use it.

import type { SkippedEntry } from "../bot/spec.ts";
import type { DisqualificationReason } from "../bot/supervise/status.ts";
import type { Seed } from "../game/random.ts";
import type { Estimate, SprtState } from "../ratings/types.ts";

export type TournamentFormat = "round-robin" | "gauntlet" | "swiss" | "knockout" | "double-knockout";

export interface Standing {
  name: string;
  /** Tied bots share a rank. */
  rank: number;
  matches: number;
  /** A win is an outright first place, and a draw is a shared first place. */
  wins: number;
  draws: number;
  losses: number;
  /** The share of opponents that it beat, from 0 to 1. A draw counts half. */
  score: number | null;
  /** Zero is the mean of the pool. */
  elo: number | null;
  /** Half the width of the 95% interval. */
  elo_error: number | null;
  /** The likelihood that it is stronger than the bot in the next row. */
  los: number | null;
  /** The number of matches in which it was disqualified. */
  disqualified: number;
  /** Swiss only: points from rounds, which decide the rank. */
  points?: number;
  /** With more than two seats: OpenSkill's mean and deviation. */
  skill?: number;
  skill_sigma?: number;
}

/** How one seat has done, whichever bot played it. */
export interface SeatStanding extends Pick<Standing, "matches" | "wins" | "draws" | "losses" | "score"> {
  /** From 0. */
  seat: number;
  /** Half the width of the 95% interval. */
  score_error: number | null;
}

/** From the first bot's side. */
export interface HeadToHead extends Estimate {
  bots: [string, string];
  wins: number;
  draws: number;
  losses: number;
  /**
   * The counts of pairs of matches worth 0, ½, 1, 1½ and 2 points, on which the estimate is based. With more than two
   * seats they are all 0, except in a sequential test.
   */
  pentanomial: number[];
}

export interface BotFaults {
  name: string;
  /** Matches with any fault. */
  matches: number;
  invalid_moves: number;
  no_moves: number;
  disqualified: Partial<Record<DisqualificationReason, number>>;
  /** Its first disqualification, or else its first fault. `why` may quote the bot, so it is not for other teams. */
  example: { match: number; seed: Seed; folder: string | null; why: string };
  /** Hints on how to fix it. They may name files outside the bot. */
  hints?: string[];
}

/** What `sky run --json` and `sky standings --json` print. */
export interface TournamentSummary {
  format: 1;
  game: string;
  seed: Seed;
  folder: string;
  /** Matches that count so far. */
  matches: number;
  /**
   * Matches in the whole schedule. A sequential test or a double knockout may need fewer; a drawn knockout pairing adds
   * more.
   */
  scheduled: number;
  complete: boolean;
  tournament: { format: TournamentFormat; games: number; seats: number; keep: "all" | "faults" | "none" };
  standings: Standing[];
  by_seat: SeatStanding[];
  /** Knockouts only. */
  bracket: BracketPairing[] | null;
  /** Set if there are two bots, or for the two that a sequential test compares. */
  head_to_head: HeadToHead | null;
  sprt: SprtState | null;
  faults: BotFaults[];
  /** Matches that could not be finished, and the first few of them. They do not count. */
  failed: {
    count: number;
    /** How many of them failed because of a problem with the machine. Resuming plays those again. */
    lost: number;
    examples: { match: number; seed: Seed; bots: string[]; error: string }[];
  };
  /** Entries that Sky found among the bots, and that do not play. */
  skipped: SkippedEntry[];
  /** Bots that `sky resume --drop` removed. Their matches no longer count. */
  dropped: string[];
  /** Warnings about anything that makes these figures less reliable. */
  warnings: string[];
}

/** `cells[row][column]` is from the side of `names[row]`, and null where the two have not met. */
export interface CrossTable {
  /** In the order of the standings, cut to the leaders in a large pool. */
  names: string[];
  cells: ({ wins: number; draws: number; losses: number } | null)[][];
}

export interface BracketPairing {
  /** Its index in the bracket. */
  id: number;
  side: "winners" | "losers" | "final";
  /** From 1, within its side. */
  round: number;
  /** Null for a place that is not decided yet or, where `bye` is set, that stays empty. */
  bots: [string | null, string | null];
  /** The pairings that its two bots come from. Null for a seeded place. */
  from: [number | null, number | null];
  bye: boolean;
  points: [number, number] | null;
  winner: string | null;
  decided_by: "points" | "extra-pairs" | "score" | "seeding" | null;
  /** Pairs of matches that were added because it was drawn. */
  extra_pairs: number;
}

export interface SwissRound {
  /** `points` are each bot's match points, and null until the round has ended. */
  tables: { bots: string[]; points: number[] | null }[];
  byes: string[];
}

export interface TournamentReport extends TournamentSummary {
  /** ISO 8601. */
  started: string;
  /** Whether a process is playing it now. */
  running: boolean;
  cross_table: CrossTable;
  /** Swiss only: the rounds that have been paired. */
  rounds: SwissRound[] | null;
  /** The log-likelihood ratio by number of pairs played, thinned to a few hundred points. */
  sprt_path: { pairs: number; llr: number }[] | null;
}

export interface MatchRow {
  /** From 1, in the order of the schedule. */
  match: number;
  round: number;
  seed: Seed;
  turns: number;
  /** Absolute. Null if its replay and logs were not kept. */
  folder: string | null;
  /** Why it could not be finished. Its ranks and scores are then null. */
  error: string | null;
  /** In seat order. */
  bots: {
    name: string;
    rank: number | null;
    score: number | null;
    faults: number;
    reason: DisqualificationReason | null;
  }[];
}

export interface MatchQuery {
  /** Only matches in which all of these bots played. */
  bots?: string[];
  /** Only matches with a fault, or that failed. */
  faults?: boolean;
  offset?: number;
  /** 100 by default, and 1,000 at most. */
  limit?: number;
}

export interface MatchPage {
  total: number;
  matches: MatchRow[];
}
