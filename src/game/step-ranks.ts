import type { Step } from "./game.ts";

/** By seat, from 1, with equals sharing a rank: in the order of the game's own ranks, or else of its scores. */
export function stepRanks(step: Step<unknown>): number[] {
  const order = (step.status === "complete" && step.ranks) || step.scores.map((score) => -score);
  return order.map((own) => 1 + order.filter((other) => other < own).length);
}
