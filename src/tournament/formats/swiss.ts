import { createRandom, deriveSeed, type Seed } from "../../game/random.ts";
import type { SwissRound } from "../report-types.ts";
import { type Format, listedRound, pointsAmong, type Round, sumOf, type TableTotals } from "./format.ts";
import { narrowGaps } from "./swiss-gaps.ts";
import { type History, type Seating, seatRound } from "./swiss-seating.ts";

interface Entrant {
  bot: number;
  /** The number of opponents outscored at the table, so that sums stay exact. A round is worth `seats - 1`. */
  outdone: number;
  /** The same, including late results, which affect a bot's rank but not its pairings. */
  earned: number;
  matchPoints: number;
  byes: number;
  met: Map<number, number>;
}

export class Swiss implements Format {
  readonly adaptive: boolean = true;
  readonly #seats: number;
  readonly #roundCount: number;
  /** False for a tournament of the first release, which must continue to be paired as it was. */
  readonly #isRevised: boolean;
  readonly #entrants: Entrant[];
  /** The tie-break order for bots with equal points. */
  readonly #lot: Entrant[];
  readonly #rounds: (Seating & { totals?: readonly TableTotals[] })[] = [];

  constructor(bots: number, seats: number, rounds: number, seed: Seed, isRevised: boolean) {
    this.#isRevised = isRevised;
    this.#seats = seats;
    this.#roundCount = rounds;
    this.#entrants = Array.from({ length: bots }, (_, bot) => ({
      bot,
      outdone: 0,
      earned: 0,
      matchPoints: 0,
      byes: 0,
      met: new Map(),
    }));
    this.#lot = createRandom(deriveSeed(seed, "swiss")).shuffle(this.#entrants);
  }

  nextRound(totals: readonly TableTotals[]): Round | undefined {
    this.#score(totals);
    if (this.#rounds.length === this.#roundCount) return undefined;
    const order = this.#lot
      .toSorted((a, b) => b.outdone - a.outdone || b.matchPoints - a.matchPoints)
      .map(({ bot }) => bot);
    const history: History = {
      meetings: (a, b) => this.#entrant(a).met.get(b) ?? 0,
      byes: (bot) => this.#entrant(bot).byes,
      points: (bot) => this.#entrant(bot).outdone,
    };
    const rough = seatRound(order, this.#seats, history);
    const seating = this.#isRevised && this.#seats === 2 ? narrowGaps(order, rough, history) : rough;
    this.#rounds.push(seating);
    return listedRound(seating.tables);
  }

  merits(): number[] {
    return this.#entrants.map(({ earned }) => earned / (this.#seats - 1));
  }

  describe(nameOf: (bot: number) => string): SwissRound[] {
    return this.#rounds.map(({ tables, byes, totals }) => ({
      tables: tables.map((table, index) => ({
        bots: table.map(nameOf),
        points: totals?.[index]?.points.map((points) => points / (this.#seats - 1)) ?? null,
      })),
      byes: byes.map(nameOf),
    }));
  }

  #entrant(bot: number): Entrant {
    return this.#entrants[bot] as Entrant;
  }

  #score(totals: readonly TableTotals[]): void {
    const round = this.#rounds.at(-1);
    if (!round) return;
    round.totals = totals.map((table) =>
      table.isForfeited ? { ...table, points: table.points.map(() => 0) } : sumOf(table, table.late),
    );
    round.tables.forEach((table, index) => {
      const { points, isForfeited } = totals[index] as TableTotals;
      table.forEach((bot, place) => {
        const entrant = this.#entrant(bot);
        for (const other of table) if (other !== bot) entrant.met.set(other, (entrant.met.get(other) ?? 0) + 1);
        if (!isForfeited) entrant.earned += pointsAmong(round.totals?.[index]?.points ?? points, place);
        if (isForfeited && this.#isRevised) return;
        entrant.outdone += pointsAmong(points, place);
        entrant.matchPoints += points[place] as number;
      });
    });
    for (const bot of round.byes) {
      this.#entrant(bot).byes++;
      this.#entrant(bot).outdone += this.#seats - 1;
      this.#entrant(bot).earned += this.#seats - 1;
    }
  }
}
