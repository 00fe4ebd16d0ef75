import type { Absence, FinalEntry } from "../api.ts";
import { type ArenaDatabase, now } from "./database.ts";

export interface Final extends Omit<FinalEntry, "id"> {
  id: number;
  /** Each entrant's name, with its owner's id. */
  owners: [name: string, user: number | null][];
  missing: Absence[];
}

type Lists = "owners" | "winners" | "missing";
type Row = Omit<Final, Lists> & Record<Lists, string>;

const parseRow = (row: Row): Final => ({
  ...row,
  owners: JSON.parse(row.owners),
  winners: JSON.parse(row.winners),
  missing: JSON.parse(row.missing),
});

/** Which final tournaments there are. Their results are in their own folders. */
export class Finals {
  readonly #database: ArenaDatabase;

  constructor(database: ArenaDatabase) {
    this.#database = database;
  }

  /** Newest first. */
  all(): Final[] {
    const read = (): Final[] => this.#database.all<Row>("SELECT * FROM finals ORDER BY id DESC").map(parseRow);
    return this.#database.remember("finals", read);
  }

  find(id: number): Final | undefined {
    return this.all().find((final) => final.id === id);
  }

  add({ game, owners, missing, revealed }: Pick<Final, "game" | "owners" | "missing" | "revealed">): number {
    const sql = `INSERT INTO finals (game, state, owners, missing, revealed, winners, started)
      VALUES (?, 'running', ?, ?, ?, '[]', ?)`;
    return this.#database.run(sql, game, JSON.stringify(owners), JSON.stringify(missing), revealed, now());
  }

  setRevealed(id: number, revealed: number | null): void {
    this.#database.run("UPDATE finals SET revealed = ? WHERE id = ?", revealed, id);
  }

  setState(id: number, state: Final["state"], winners: readonly string[] = []): void {
    this.#database.run("UPDATE finals SET state = ?, winners = ? WHERE id = ?", state, JSON.stringify(winners), id);
  }

  remove(id: number): void {
    this.#database.run("DELETE FROM finals WHERE id = ?", id);
  }
}
