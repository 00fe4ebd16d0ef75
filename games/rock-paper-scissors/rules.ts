export const HANDS = ["rock", "paper", "scissors"] as const;

export type Hand = (typeof HANDS)[number];

export interface Options {
  rounds: number;
}

export interface View {
  last: [Hand | null, Hand | null] | null;
}

const BEATS: Record<Hand, Hand> = { rock: "scissors", paper: "rock", scissors: "paper" };

/** `null` is a missed move, which any hand beats. */
export function wins(own: Hand | null, other: Hand | null): boolean {
  return own !== null && (other === null || BEATS[own] === other);
}
