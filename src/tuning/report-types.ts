import type { Seed } from "../game/random.ts";
import type { BotEntry } from "../match/config/match-schema.ts";
import type { Parameter } from "./spsa.ts";

/** What `--json` prints of a tuning run, finished or not. */
export interface TuneSummary {
  format: 1;
  game: string;
  bot: string;
  seed: Seed;
  folder: string;
  /** ISO 8601. */
  started: string;
  complete: boolean;
  running: boolean;
  /** Matches that count so far, and in total. */
  matches: number;
  scheduled: number;
  /** The tuned values, by name, as the bot should receive them. */
  params: Record<string, number>;
  /** `value` is not rounded, not even for an integer. */
  parameters: (Parameter & { value: number })[];
  /** The bot's entry for a match file, with the tuned values. */
  entry: Exclude<BotEntry, string>;
  /** Once it is complete: a match file that tests the tuned values against the starting ones. */
  test: string | null;
  /** Counted in matches. The example is a disqualification, if there was any. */
  faults: {
    matches: number;
    disqualified: number;
    example: { match: number; folder: string | null; why: string; params: Record<string, number> } | null;
  };
  /** Matches that the game failed to finish, and the first one's error. */
  failed: { count: number; error: string | null };
  warnings: string[];
}

export interface TuneReport extends TuneSummary {
  /** At most about 400 points: the matches played, and the values then, in the order of `parameters`. */
  path: { matches: number; values: readonly number[] }[];
}
