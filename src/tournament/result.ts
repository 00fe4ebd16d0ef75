import type { DisqualificationReason } from "../bot/supervise/status.ts";
import type { BotSummary, Summary } from "../match/output/summary.ts";
import { hasFault } from "../match/output/summary.ts";
import { causeOf } from "../runner/runner.ts";
import { pointsAmong } from "./formats/format.ts";

const MAX_REASON_LENGTH: number = 1000;
const MAX_WARNINGS: number = 16;

/** A match as the schedule orders it. */
export interface Fixture {
  /** From 1. */
  match: number;
  round: number;
  seed: string;
  /** By seat, each bot's place in the match file. */
  bots: number[];
}

/** Stored as JSON, so what is zero or absent is left out. */
export interface SeatResult {
  rank: number;
  score: number;
  invalid_moves?: number;
  no_moves?: number;
  reason?: DisqualificationReason;
  /** Present if and only if it had a fault of any kind. */
  why?: string;
}

/** What a tournament stores about a match. */
export interface MatchResult extends Fixture {
  /** Empty where the match failed. */
  seats: SeatResult[];
  turns: number;
  fingerprint: string;
  /** Whether its folder is there. */
  kept: boolean;
  error: string | null;
  /** Those of its summary. */
  warnings?: string[];
  /** It was played again after the next round had been paired without it. */
  late?: true;
}

function seatResult(bot: BotSummary): SeatResult {
  const seat: SeatResult = { rank: bot.rank, score: bot.score };
  if (!hasFault(bot)) return seat;
  if (bot.invalid_moves > 0) seat.invalid_moves = bot.invalid_moves;
  if (bot.no_moves > 0) seat.no_moves = bot.no_moves;
  if (bot.reason) seat.reason = bot.reason;
  const first = bot.first_fault && `${bot.first_fault.kind} on turn ${bot.first_fault.turn}: ${bot.first_fault.why}`;
  seat.why = (bot.reason ? `${bot.reason}: ${bot.detail}` : (first ?? "")).slice(0, MAX_REASON_LENGTH);
  return seat;
}

export function playedResult(fixture: Fixture, summary: Summary): MatchResult {
  const { bots, turns, fingerprint, folder, warnings = [] } = summary;
  const result = { ...fixture, seats: bots.map(seatResult), turns, fingerprint, kept: folder !== null, error: null };
  if (warnings.length === 0) return result;
  return { ...result, warnings: warnings.slice(0, MAX_WARNINGS).map((text) => text.slice(0, MAX_REASON_LENGTH)) };
}

export function failedResult(fixture: Fixture, error: string, kept: boolean): MatchResult {
  return { ...fixture, seats: [], turns: 0, fingerprint: "", kept, error: error.slice(0, MAX_REASON_LENGTH) };
}

/** Whether it ran out of tries. A game that threw would only throw again. */
export const isWorthAnotherTry = ({ error }: MatchResult): boolean => error !== null && causeOf(error) !== "game";

/** By seat: 1 for each opponent that it beat, and ½ for each that it drew with. */
export function pointsOf({ seats }: MatchResult): number[] {
  const merits = seats.map(({ rank }) => -rank);
  return merits.map((_, seat) => pointsAmong(merits, seat));
}

/** 1, 0 or −1: whether a seat did better than one in another match. Alone, a bot is judged by its score. */
export function compareSeats(first: MatchResult, second: MatchResult, seat: number): number {
  const [a = 0, b = 0] = [first, second].map((result) => {
    const [alone, rival] = result.seats;
    return rival ? pointsOf(result)[seat] : alone?.reason ? -Infinity : alone?.score;
  });
  return a === b ? 0 : a > b ? 1 : -1;
}

type Conduct = Pick<SeatResult, "invalid_moves" | "no_moves"> & { reason?: DisqualificationReason | null };

/** Whether every bot was disqualified before it had made a move. Such a match is no evidence of strength. */
export function nobodyPlayed(seats: readonly Conduct[], turns: number): boolean {
  return seats.every(
    ({ reason, invalid_moves = 0, no_moves = 0 }) => reason && turns <= Math.max(1, invalid_moves + no_moves),
  );
}

/** By seat. A win is an outright first place, and a draw is a shared first place. */
export function outcomesOf({ seats }: MatchResult): ("wins" | "draws" | "losses")[] {
  const ranks = seats.map(({ rank }) => rank);
  const best = Math.min(...ranks);
  const shared = ranks.indexOf(best) !== ranks.lastIndexOf(best);
  return ranks.map((rank) => (rank !== best ? "losses" : shared ? "draws" : "wins"));
}
