import type { Step } from "./game.ts";

/** What counts against a seat besides the game's own result. */
export interface SeatRecord {
  penalty: number;
  /** The turn on which it left or was disqualified, or null if it stayed. */
  disqualifiedTurn: number | null;
}

/**
 * Ranks from 1, by seat. Seats that stayed come first, then those that left, latest first. Next come the game's own
 * ranks and then the penalties, or else `scores`, which have the penalties taken off. Equal seats share a rank. So do
 * seats that left together before the first move, regardless of the order in which the game was told of them, unless
 * `splitUnplayed` asks for the ranks that the first release gave them.
 */
export function rankSeats(
  step: Step<unknown>,
  records: readonly SeatRecord[] = [],
  scores: readonly number[] = step.scores,
  splitUnplayed: boolean = false,
): number[] {
  const gameRanks = step.status === "complete" ? step.ranks : undefined;
  const keys = scores.map((score, seat) => {
    const left = records[seat]?.disqualifiedTurn ?? Infinity;
    if (left <= 1 && !splitUnplayed) return [-left];
    return [-left, gameRanks ? (gameRanks[seat] ?? 0) : -score, gameRanks ? (records[seat]?.penalty ?? 0) : 0];
  });
  const isBetter = (a: number[], b: number[]): boolean => {
    const first = a.findIndex((value, index) => value !== b[index]);
    return first !== -1 && (a[first] ?? 0) < (b[first] ?? 0);
  };
  return keys.map((key) => 1 + keys.filter((other) => isBetter(other, key)).length);
}
