import type { BracketTie } from "../report-types.ts";
import { planBracket, type Source, type TiePlan } from "./bracket.ts";
import { type Format, listedRound, type Round, sumOf, type TableTotals } from "./format.ts";

/** A tie that is level gets one more pair of matches at a time, up to so many. */
export const MAX_EXTRA_PAIRS: number = 10;

/** A bot, or null for a place that stays empty. */
type Place = number | null;

const lead = ([first = 0, second = 0]: readonly number[]): number => first - second;

interface Tie extends TiePlan {
  /** Unset until it is decided. */
  winner?: Place;
  loser?: Place;
  /** Of its matches so far: those that the bracket goes by, and all of them. */
  totals?: { onTime: TableTotals; all: TableTotals };
  extraPairs?: number;
  decidedBy?: BracketTie["decided_by"];
}

/** Bots are seeded in the order of the match file. */
export class Knockout implements Format {
  readonly adaptive: boolean = true;
  /** Ties that late results would have turned, had the bracket not gone on already. */
  readonly overturned: { winner: number; loser: number }[] = [];
  readonly #bots: number;
  readonly #double: boolean;
  readonly #maxExtraPairs: number;
  readonly #ties: Tie[];
  #playing: Tie[] = [];

  constructor(bots: number, double: boolean, maxExtraPairs: number) {
    this.#bots = bots;
    this.#double = double;
    this.#maxExtraPairs = maxExtraPairs;
    this.#ties = planBracket(bots, double);
  }

  nextRound(totals: readonly TableTotals[]): Round | undefined {
    for (const [index, tie] of this.#playing.entries()) this.#decide(tie, totals[index] as TableTotals);
    this.#playing = this.#playing.filter(({ winner }) => winner === undefined);
    if (this.#playing.length > 0) return { ...this.#round(), isExtra: true };
    for (const tie of this.#ties) {
      const [a, b] = this.#places(tie);
      if (tie.winner !== undefined || a === undefined || b === undefined) continue;
      if (a === null || b === null) [tie.winner, tie.loser] = [a ?? b, null];
      else this.#playing.push(tie);
    }
    return this.#playing.length > 0 ? this.#round() : undefined;
  }

  /** How far each bot came. Those still in share the top. */
  merits(): number[] {
    const merits = new Array<number>(this.#bots).fill(Number.MAX_SAFE_INTEGER);
    const last = this.#ties.at(-1);
    for (const tie of this.#ties) {
      const isOut = !this.#double || tie.side === "losers" || tie === last;
      if (isOut && typeof tie.loser === "number") merits[tie.loser] = tie === last ? this.#ties.length : tie.round;
    }
    return merits;
  }

  describe(nameOf: (bot: number) => string): BracketTie[] {
    const name = (place: Place | undefined): string | null => (typeof place === "number" ? nameOf(place) : null);
    const origin = (source: Source): number | null => ("tie" in source ? source.tie : null);
    return this.#ties.map((tie, id) => {
      const [a, b] = this.#places(tie);
      return {
        id,
        side: tie.side,
        round: tie.round,
        bots: [name(a), name(b)],
        from: [origin(tie.sources[0]), origin(tie.sources[1])],
        bye: a === null || b === null,
        points: (tie.totals?.onTime.points as [number, number] | undefined) ?? null,
        winner: name(tie.winner),
        decided_by: tie.decidedBy ?? null,
        extra_pairs: tie.extraPairs ?? 0,
      };
    });
  }

  #round(): Round {
    return listedRound(this.#playing.map((tie) => this.#places(tie) as number[]));
  }

  #places(tie: Tie): (Place | undefined)[] {
    return tie.sources.map((source) => {
      if ("tie" in source) return this.#ties[source.tie]?.[source.takes];
      return source.seed < this.#bots ? source.seed : null;
    });
  }

  /** Leaves it undecided if it is to have an extra pair. */
  #decide(tie: Tie, latest: TableTotals): void {
    const onTime = sumOf(latest, tie.totals?.onTime);
    tie.totals = { onTime, all: sumOf(sumOf(latest, latest.late), tie.totals?.all) };
    const extraPairs = tie.extraPairs ?? 0;
    if (lead(onTime.points) === 0 && extraPairs < this.#maxExtraPairs) {
      tie.extraPairs = extraPairs + 1;
      return;
    }
    const [a, b] = this.#places(tie) as [number, number];
    const favoursFirst = ({ points, scores }: TableTotals): boolean => (lead(points) || lead(scores) || b - a) > 0;
    const firstWins = favoursFirst(onTime);
    [tie.winner, tie.loser] = firstWins ? [a, b] : [b, a];
    if (firstWins !== favoursFirst(tie.totals.all)) this.overturned.push({ winner: tie.winner, loser: tie.loser });
    if (lead(onTime.points)) tie.decidedBy = extraPairs > 0 ? "extra-pairs" : "points";
    else tie.decidedBy = lead(onTime.scores) ? "score" : "seeding";
    // That was the unbeaten finalist's first loss, so the two play again.
    if (tie.side === "final" && tie.round === 1 && !firstWins) {
      const final = this.#ties.length - 1;
      const sources: Tie["sources"] = [
        { tie: final, takes: "loser" },
        { tie: final, takes: "winner" },
      ];
      this.#ties.push({ side: "final", round: 2, sources });
    }
  }
}
