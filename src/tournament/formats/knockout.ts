import type { BracketPairing } from "../report-types.ts";
import { type PairingPlan, planBracket, type Source } from "./bracket.ts";
import { type Format, listedRound, type Round, sumOf, type TableTotals } from "./format.ts";

/** A drawn pairing gets one more pair of matches at a time, up to this many. */
export const MAX_EXTRA_PAIRS: number = 10;

/** A bot, or null for a place that stays empty. */
type Place = number | null;

const lead = ([first = 0, second = 0]: readonly number[]): number => first - second;

interface Pairing extends PairingPlan {
  /** Unset until it is decided. */
  winner?: Place;
  loser?: Place;
  /** The totals of its matches so far: those that count for the bracket, and all of them. */
  totals?: { onTime: TableTotals; all: TableTotals };
  extraPairs?: number;
  decidedBy?: BracketPairing["decided_by"];
}

/** Bots are seeded in the order of the match file. */
export class Knockout implements Format {
  readonly adaptive: boolean = true;
  /** Pairings whose winner late results would have changed, if the bracket had not already moved on. */
  readonly overturned: { winner: number; loser: number }[] = [];
  readonly #bots: number;
  readonly #double: boolean;
  readonly #maxExtraPairs: number;
  readonly #pairings: Pairing[];
  #playing: Pairing[] = [];

  constructor(bots: number, double: boolean, maxExtraPairs: number) {
    this.#bots = bots;
    this.#double = double;
    this.#maxExtraPairs = maxExtraPairs;
    this.#pairings = planBracket(bots, double);
  }

  nextRound(totals: readonly TableTotals[]): Round | undefined {
    for (const [index, pairing] of this.#playing.entries()) this.#decide(pairing, totals[index] as TableTotals);
    this.#playing = this.#playing.filter(({ winner }) => winner === undefined);
    if (this.#playing.length > 0) return { ...this.#round(), isExtra: true };
    for (const pairing of this.#pairings) {
      const [a, b] = this.#places(pairing);
      if (pairing.winner !== undefined || a === undefined || b === undefined) continue;
      if (a === null || b === null) [pairing.winner, pairing.loser] = [a ?? b, null];
      else this.#playing.push(pairing);
    }
    return this.#playing.length > 0 ? this.#round() : undefined;
  }

  /** How far each bot advanced. Those still in the tournament share first place. */
  merits(): number[] {
    const merits = new Array<number>(this.#bots).fill(Number.MAX_SAFE_INTEGER);
    const last = this.#pairings.at(-1);
    for (const pairing of this.#pairings) {
      const isOut = !this.#double || pairing.side === "losers" || pairing === last;
      if (isOut && typeof pairing.loser === "number")
        merits[pairing.loser] = pairing === last ? this.#pairings.length : pairing.round;
    }
    return merits;
  }

  describe(nameOf: (bot: number) => string): BracketPairing[] {
    const name = (place: Place | undefined): string | null => (typeof place === "number" ? nameOf(place) : null);
    const origin = (source: Source): number | null => ("pairing" in source ? source.pairing : null);
    return this.#pairings.map((pairing, id) => {
      const [a, b] = this.#places(pairing);
      return {
        id,
        side: pairing.side,
        round: pairing.round,
        bots: [name(a), name(b)],
        from: [origin(pairing.sources[0]), origin(pairing.sources[1])],
        bye: a === null || b === null,
        points: (pairing.totals?.onTime.points as [number, number] | undefined) ?? null,
        winner: name(pairing.winner),
        decided_by: pairing.decidedBy ?? null,
        extra_pairs: pairing.extraPairs ?? 0,
      };
    });
  }

  #round(): Round {
    return listedRound(this.#playing.map((pairing) => this.#places(pairing) as number[]));
  }

  #places(pairing: Pairing): (Place | undefined)[] {
    return pairing.sources.map((source) => {
      if ("pairing" in source) return this.#pairings[source.pairing]?.[source.takes];
      return source.seed < this.#bots ? source.seed : null;
    });
  }

  /** Leaves it undecided if it is to have an extra pair. */
  #decide(pairing: Pairing, latest: TableTotals): void {
    const onTime = sumOf(latest, pairing.totals?.onTime);
    pairing.totals = { onTime, all: sumOf(sumOf(latest, latest.late), pairing.totals?.all) };
    const extraPairs = pairing.extraPairs ?? 0;
    if (lead(onTime.points) === 0 && extraPairs < this.#maxExtraPairs) {
      pairing.extraPairs = extraPairs + 1;
      return;
    }
    const [a, b] = this.#places(pairing) as [number, number];
    const favoursFirst = ({ points, scores }: TableTotals): boolean => (lead(points) || lead(scores) || b - a) > 0;
    const firstWins = favoursFirst(onTime);
    [pairing.winner, pairing.loser] = firstWins ? [a, b] : [b, a];
    if (firstWins !== favoursFirst(pairing.totals.all))
      this.overturned.push({ winner: pairing.winner, loser: pairing.loser });
    if (lead(onTime.points)) pairing.decidedBy = extraPairs > 0 ? "extra-pairs" : "points";
    else pairing.decidedBy = lead(onTime.scores) ? "score" : "seeding";
    // That was the unbeaten finalist's first loss, so the two play again.
    if (pairing.side === "final" && pairing.round === 1 && !firstWins) {
      const final = this.#pairings.length - 1;
      const sources: Pairing["sources"] = [
        { pairing: final, takes: "loser" },
        { pairing: final, takes: "winner" },
      ];
      this.#pairings.push({ side: "final", round: 2, sources });
    }
  }
}
