import type { SkippedEntry } from "../../bot/spec.ts";
import type { DisqualificationReason, FaultKind } from "../../bot/supervise/status.ts";
import type { GameStatus } from "../../game/game.ts";
import type { Seed } from "../../game/random.ts";
import type { ClockKind } from "../../game/settings.ts";

export const SUMMARY_FORMAT = 1;
export const SUMMARY_FILE = "summary.json";

export interface BotSummary {
  name: string;
  rank: number;
  score: number;
  game_score: number;
  penalty: number;
  status: "finished" | "disqualified";
  reason: DisqualificationReason | null;
  game_status: GameStatus;
  invalid_moves: number;
  no_moves: number;
  /** Seconds charged for its moves. */
  time: number;
  /** Seconds charged for getting ready. Older summaries lack it. */
  start_time?: number;
  /** Peak memory, in bytes. */
  max_memory: number;
  /** Why it was disqualified, in words. Like `first_fault`, it may quote the bot, so it is not for other teams. */
  detail: string | null;
  disqualified_turn: number | null;
  first_fault: { turn: number; kind: FaultKind; why: string } | null;
  /** For a bot that misbehaved in a single match: hints on how to fix it. They may name files outside the bot. */
  hints?: string[];
  /** The name of its log file in the folder. */
  log: string;
}

export interface Summary {
  format: typeof SUMMARY_FORMAT;
  game: string;
  seed: Seed;
  turns: number;
  /** The match's folder, or null if nothing was written. */
  folder: string | null;
  /** In seat order. */
  bots: BotSummary[];
  /** False if play stopped before the game ended: every bot was disqualified, or a host was shut down. */
  complete: boolean;
  clock: ClockKind;
  real_time: boolean;
  /** The protections that were on for every bot. */
  sandbox: string[];
  /** A hash of all moves, the last state and the result. Two matches with the same one were the same game. */
  fingerprint: string;
  /** Things that may have affected the result, such as a bot that fell behind a real-time game. */
  warnings?: string[];
  /** Entries among the bots that did not play. */
  skipped?: SkippedEntry[];
}

export function hasFault(bot: BotSummary): boolean {
  return bot.reason !== null || bot.invalid_moves > 0 || bot.no_moves > 0;
}
