import { createRandom, deriveSeed, type Seed } from "../../game/random.ts";
import type { SwissRound } from "../report-types.ts";
import { type Format, listedRound, pointsAmong, type Round, type TableTotals, withLate } from "./format.ts";
import { type Seating, seatRound } from "./swiss-seating.ts";

interface Entrant {
  bot: number;
  /** Table-mates outdone, so that sums stay exact. A round is worth `seats - 1`. */
  outdone: number;
  /** The same with late results, which rank a bot but do not pair it. */
  earned: number;
  matchPoints: number;
  byes: number;
  met: Map<number, number>;
}

export class Swiss implements Format {
  readonly adaptive: boolean = true;
  readonly #seats: number;
  readonly #roundCount: number;
  readonly #entrants: Entrant[];
  /** The order that settles what points leave open. */
  readonly #lot: Entrant[];
  readonly #rounds: (Seating & { totals?: readonly TableTotals[] })[] = [];

  constructor(bots: number, seats: number, rounds: number, seed: Seed) {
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
    const order = this.#lot.toSorted((a, b) => b.outdone - a.outdone || b.matchPoints - a.matchPoints);
    const seating = seatRound(
      order.map(({ bot }) => bot),
      this.#seats,
      { meetings: (a, b) => this.#entrant(a).met.get(b) ?? 0, byes: (bot) => this.#entrant(bot).byes },
    );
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
    round.totals = totals.map(withLate);
    round.tables.forEach((table, index) => {
      const { points } = totals[index] as TableTotals;
      table.forEach((bot, place) => {
        const entrant = this.#entrant(bot);
        entrant.outdone += pointsAmong(points, place);
        entrant.earned += pointsAmong(round.totals?.[index]?.points ?? points, place);
        entrant.matchPoints += points[place] as number;
        for (const other of table) if (other !== bot) entrant.met.set(other, (entrant.met.get(other) ?? 0) + 1);
      });
    });
    for (const bot of round.byes) {
      this.#entrant(bot).byes++;
      this.#entrant(bot).outdone += this.#seats - 1;
      this.#entrant(bot).earned += this.#seats - 1;
    }
  }
}
