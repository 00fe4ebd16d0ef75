import { describeTournament } from "../../tournament/describe.ts";
import { readPlan, type Tournament } from "../../tournament/folder.ts";
import { Ledger } from "../../tournament/ledger.ts";
import type { TournamentReport } from "../../tournament/report-types.ts";
import { type MatchResult, pointsOf } from "../../tournament/result.ts";
import { ResultStore } from "../../tournament/store.ts";

/** A round robin has no rounds of its own, so its passes through the pairings are presented in this many parts. */
const ROUND_ROBIN_PARTS: number = 5;
const FEATURED_MATCHES: number = 2;

export interface Round extends Pick<TournamentReport, "standings" | "bracket"> {
  /** The number of its last match. */
  last: number;
  /** The round's highlights, the most important last. */
  featured: number[];
}

/** What one pairing has done in a round: by bot, its points and the last match that it won. */
interface Table {
  bots: Map<number, { points: number; won?: number }>;
  last: number;
}

/** A final's results, round by round. It only reads, and each call takes in only what is new. */
export class FinalRecord {
  readonly tournament: Tournament;
  #ledger: Ledger;
  #rounds: Round[] = [];
  readonly #tables: Map<string, Table> = new Map();

  static async open(folder: string): Promise<FinalRecord> {
    const tournament = readPlan(folder);
    return new FinalRecord(tournament, await Ledger.create(tournament));
  }

  private constructor(tournament: Tournament, ledger: Ledger) {
    this.tournament = tournament;
    this.#ledger = ledger;
    this.#endRound();
  }

  /** `rounds` are those that are over, after the start as round 0. */
  read(): { rounds: readonly Round[]; complete: boolean } {
    const isSettled = this.#ledger.complete && this.#ledger.failures.lost === 0;
    const store = isSettled ? undefined : ResultStore.read(this.tournament.folder);
    try {
      if (store) this.#catchUp(store);
    } finally {
      store?.close();
    }
    return { rounds: this.#rounds, complete: this.#ledger.complete && this.#ledger.failures.lost === 0 };
  }

  #catchUp(store: ResultStore): void {
    const { failures, taken } = this.#ledger;
    // A resume may have played a failed match again, and all that follows depends on it.
    if (failures.count > 0 && store.countFailures(taken) !== failures.count) {
      this.#ledger = this.#ledger.blank();
      this.#rounds = this.#rounds.slice(0, 1);
      this.#tables.clear();
    }
    for (const result of store.after(this.#ledger.taken)) {
      if (this.#ledger.complete || result.match !== this.#ledger.taken + 1) return;
      this.#ledger.take(result);
      if (result.error === null) this.#note(result);
      if (this.#isLastOfRound(result)) this.#endRound();
    }
  }

  #isLastOfRound({ match, round }: MatchResult): boolean {
    const { rules, schedule, scheduled } = this.#ledger;
    if (rules.format !== "round-robin") return schedule.fixture(match + 1)?.round !== round;
    const passes = rules.games / rules.seats;
    const parts = Math.min(passes, ROUND_ROBIN_PARTS);
    return match === Math.ceil((this.#rounds.length * passes) / parts) * (scheduled / passes);
  }

  #note(result: MatchResult): void {
    const key = result.bots.toSorted((a, b) => a - b).join();
    const table = this.#tables.get(key) ?? { bots: new Map(), last: 0 };
    this.#tables.set(key, { ...table, last: result.match });
    for (const [seat, points] of pointsOf(result).entries()) {
      const bot = result.bots[seat] as number;
      const before = table.bots.get(bot);
      const won = points === result.bots.length - 1 ? result.match : before?.won;
      table.bots.set(bot, { points: (before?.points ?? 0) + points, won });
    }
  }

  #endRound(): void {
    const ledger = this.#ledger;
    const { standings, bracket } = describeTournament(this.tournament, ledger, false);
    const places = new Map(standings.map(({ name }, place) => [name, place]));
    const placeOf = (bot: number): number => places.get(ledger.nameOf(bot)) ?? 0;
    const weight = ({ bots }: Table): number => [...bots.keys()].reduce((sum, bot) => sum + placeOf(bot), 0);
    // The audience should see a match won by the bot that advanced.
    function deciding({ bots, last }: Table): number {
      const [winner] = [...bots].sort(([a, one], [b, other]) => other.points - one.points || placeOf(a) - placeOf(b));
      return winner?.[1].won ?? last;
    }
    const tables = [...this.#tables.values()].sort((a, b) => weight(a) - weight(b)).slice(0, FEATURED_MATCHES);
    this.#rounds.push({ standings, bracket, last: ledger.taken, featured: tables.map(deciding).reverse() });
    this.#tables.clear();
  }
}
