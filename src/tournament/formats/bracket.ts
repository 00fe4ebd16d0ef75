import type { BracketPairing } from "../report-types.ts";

/** Where one side of a pairing comes from. A seed beyond the last bot is an empty place. */
export type Source = { seed: number } | { pairing: number; takes: "winner" | "loser" };

export interface PairingPlan {
  side: BracketPairing["side"];
  round: number;
  sources: [Source, Source];
}

/** Seeds from the top of the bracket to its bottom, such that the best meet last. */
function seedOrder(size: number): number[] {
  return size === 1 ? [0] : seedOrder(size / 2).flatMap((seed) => [seed, size - 1 - seed]);
}

/** Each pairing comes after those that feed it. The second final of a double knockout is not in the list. */
export function planBracket(bots: number, double: boolean): PairingPlan[] {
  const pairings: PairingPlan[] = [];
  const roundsSoFar = { winners: 0, losers: 0, final: 0 };

  /** Pairs neighbours. */
  function addRound(side: PairingPlan["side"], field: readonly Source[]): Record<"winners" | "losers", Source[]> {
    const round = ++roundsSoFar[side];
    const added = Array.from({ length: field.length / 2 }, (_, index) => {
      const sources = field.slice(2 * index, 2 * index + 2) as [Source, Source];
      return pairings.push({ side, round, sources }) - 1;
    });
    return {
      winners: added.map((pairing) => ({ pairing, takes: "winner" })),
      losers: added.map((pairing) => ({ pairing, takes: "loser" })),
    };
  }

  let unbeaten: Source[] = seedOrder(2 ** Math.ceil(Math.log2(bots))).map((seed) => ({ seed }));
  let beaten: Source[] = [];
  while (unbeaten.length > 1) {
    const { winners, losers } = addRound("winners", unbeaten);
    unbeaten = winners;
    if (!double) continue;
    if (beaten.length === 0) beaten = losers;
    else {
      // Newcomers enter from alternate ends, which delays rematches.
      const newcomers = roundsSoFar.winners % 2 === 0 ? losers.toReversed() : losers;
      const field = beaten.flatMap((survivor, index) => [newcomers[index] as Source, survivor]);
      beaten = addRound("losers", field).winners;
    }
    if (beaten.length > 1) beaten = addRound("losers", beaten).winners;
  }
  if (double) addRound("final", [...unbeaten, ...beaten]);
  return pairings;
}
