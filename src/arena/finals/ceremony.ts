import { isTournamentFolder } from "../../tournament/folder.ts";
import type { FinalEntry } from "../api.ts";
import type { Final } from "../store/finals.ts";
import type { Store } from "../store/store.ts";
import { type FinalShow, finalId } from "./final-api.ts";
import { FinalRecord } from "./final-record.ts";

/** As anyone may see it. */
export function describeFinal({ id, game, state, winners, revealed, started }: Final): FinalEntry {
  const isHeld = revealed !== null && state === "complete";
  return {
    id: finalId(id),
    game,
    state: isHeld ? "running" : state,
    winners: isHeld ? [] : winners,
    revealed,
    started,
  };
}

/** Presents the finals to the public, as far as the organiser has revealed them. */
export class Ceremony {
  readonly #store: Store;
  readonly #records: Map<number, FinalRecord> = new Map();

  constructor(store: Store) {
    this.#store = store;
  }

  /**
   * The final as it was after round `wanted`. Admins see the same, since their laptop may be connected to the
   * projector.
   */
  async show(final: Final, wanted: number = Infinity): Promise<FinalShow> {
    const { id, game, missing } = final;
    const teams = this.#store.users.names();
    const entrants = final.owners.map(([name, user]) => ({ name, team: teams.get(user) ?? null }));
    const known = { id: finalId(id), game, entrants, missing };
    const record = await this.#record(final);
    if (!record) {
      const nothing = { format: null, rounds: 0, round: 0, held: false, standings: [], bracket: null, next: [] };
      return { ...known, ...nothing, winners: describeFinal(final).winners };
    }
    const { rounds: played, complete } = record.read();
    const rounds = Math.min(played.length - 1, final.revealed ?? Infinity);
    const round = Math.min(rounds, wanted);
    const { standings = [], bracket = null } = played[round] ?? {};
    const isEnd = complete && round === played.length - 1;
    return {
      ...known,
      format: record.tournament.rules.format as FinalShow["format"],
      rounds,
      held: rounds < played.length - 1,
      round,
      winners: standings.flatMap(({ name, rank }) => (isEnd && rank === 1 ? name : [])),
      standings: standings.map(({ name, rank, wins, draws, losses }) => ({ name, rank, wins, draws, losses })),
      bracket,
      next: (round < rounds ? (played[round + 1]?.featured ?? []) : []).map((match) => `${finalId(id)}-${match}`),
    };
  }

  async isPublic(final: Final, match: number): Promise<boolean> {
    if (final.revealed === null) return true;
    return match <= ((await this.#record(final))?.read().rounds[final.revealed]?.last ?? 0);
  }

  /**
   * Makes this many rounds public, as far as they are finished. With the last round, or with null, nothing is secret
   * any more.
   */
  async reveal(final: Final, wanted: number | null): Promise<void> {
    const { rounds = [], complete = true } = (await this.#record(final))?.read() ?? {};
    const count = Math.min(wanted ?? 0, rounds.length - 1);
    const isAll = wanted === null || (complete && count === rounds.length - 1);
    // What has been seen cannot be made secret again.
    const known = this.#store.finals.find(final.id)?.revealed ?? null;
    if (known !== null) this.#store.finals.setRevealed(final.id, isAll ? null : Math.max(known, count));
  }

  async #record({ id }: Final): Promise<FinalRecord | undefined> {
    for (const kept of this.#records.keys()) if (!this.#store.finals.find(kept)) this.#records.delete(kept);
    const folder = this.#store.folderOf("finals", id);
    if (!this.#records.has(id) && isTournamentFolder(folder)) this.#records.set(id, await FinalRecord.open(folder));
    return this.#records.get(id);
  }
}
