import { existsSync } from "node:fs";
import { join } from "node:path";
import {
  type Connection,
  explainDatabaseError,
  openDatabase,
  type Statement,
  schemaVersion,
} from "../base/database.ts";
import { DATABASE_FILE } from "./folder.ts";
import type { MatchResult, SeatResult } from "./result.ts";

const MIGRATIONS: readonly string[] = [
  `CREATE TABLE results (
     match INTEGER PRIMARY KEY,
     round INTEGER NOT NULL,
     seed TEXT NOT NULL,
     bots TEXT NOT NULL,  -- JSON, by seat: each bot's index in tournament.json
     seats TEXT NOT NULL, -- JSON, by seat: rank, score and faults
     turns INTEGER NOT NULL,
     fingerprint TEXT NOT NULL,
     kept INTEGER NOT NULL,
     error TEXT
   ) STRICT`,
];

const PAGE_ROWS: number = 500;

/** SQLite hands over a whole page as one string, which costs far less than a call for each row. */
const AS_JSON: string = `SELECT '[' || coalesce(group_concat(json_array(
  match, round, seed, json(bots), json(seats), turns, fingerprint, kept, error)), '') || ']' AS page`;
type Row = [number, number, string, number[], StoredSeat[], number, string, number, string | null];

/** Fields that few matches have are stored with the first seat, so they need no column. */
type StoredSeat = SeatResult & { match?: Pick<MatchResult, "warnings" | "late"> };

function makeRow(result: MatchResult): unknown[] {
  const { match, round, seed, bots, turns, fingerprint, kept, error, warnings, late } = result;
  const seats: StoredSeat[] = result.seats.map((seat, index) =>
    index === 0 && (warnings || late) ? { ...seat, match: { warnings, late } } : seat,
  );
  return [match, round, seed, JSON.stringify(bots), JSON.stringify(seats), turns, fingerprint, +kept, error];
}

function parsePage(found: unknown): MatchResult[] {
  return (JSON.parse((found as { page: string }).page) as Row[])
    .map(([match, round, seed, bots, seats, turns, fingerprint, kept, error]) => {
      const result = { match, round, seed, bots, seats, turns, fingerprint, kept: kept === 1, error };
      return seats[0]?.match ? { ...result, ...seats[0].match } : result;
    })
    .sort((a, b) => a.match - b.match);
}

const NONE_DROPPED: string =
  "NOT EXISTS (SELECT 1 FROM json_each(bots) WHERE value IN (SELECT value FROM json_each(?)))";

export interface ResultFilter {
  /** The last match to consider. */
  through: number;
  bots: readonly number[];
  /** Bots whose matches are left out. */
  dropped?: readonly number[] | undefined;
  faults: boolean;
}

/** The results of a tournament or a tuning run. The primary key is what makes a match count once. */
export class ResultStore {
  readonly #path: string;
  readonly #database: Connection;
  readonly #statements: Map<string, Statement> = new Map();

  /** Returns nothing while the tournament has no database yet. */
  static read(folder: string, file: string = DATABASE_FILE): ResultStore | undefined {
    if (!existsSync(join(folder, file))) return undefined;
    const store = new ResultStore(folder, { reading: true, file });
    if (schemaVersion(store.#database) > 0) return store;
    store.close();
    return undefined;
  }

  constructor(folder: string, options: { reading?: boolean; file?: string } = {}) {
    this.#path = join(folder, options.file ?? DATABASE_FILE);
    this.#database = openDatabase(this.#path, MIGRATIONS, options);
  }

  add(result: MatchResult): void {
    this.#use("INSERT INTO results VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", (statement) => statement.run(makeRow(result)));
  }

  /** For a match that failed, and has been played again. */
  replace(result: MatchResult): void {
    this.#use("REPLACE INTO results VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", (statement) => statement.run(makeRow(result)));
  }

  has(match: number): boolean {
    return this.#number("SELECT count(*) AS value FROM results WHERE match = ?", [match]) > 0;
  }

  /** The last that has a result, or 0. */
  lastMatch(): number {
    return this.#number("SELECT max(match) AS value FROM results", []);
  }

  countFailures(through: number, dropped: readonly number[] = []): number {
    const sql = `SELECT count(*) AS value FROM results WHERE match <= ? AND error IS NOT NULL AND ${NONE_DROPPED}`;
    return this.#number(sql, [through, JSON.stringify(dropped)]);
  }

  /** In order, with gaps where matches are still being played. */
  *after(match: number): Generator<MatchResult> {
    const sql = `${AS_JSON} FROM (SELECT * FROM results WHERE match > ? ORDER BY match LIMIT ${PAGE_ROWS})`;
    for (let last: number | undefined = match; last !== undefined; ) {
      const page: MatchResult[] = parsePage(this.#use(sql, (statement) => statement.get([last])));
      yield* page;
      last = page[PAGE_ROWS - 1]?.match;
    }
  }

  search(
    { through, bots, dropped, faults }: ResultFilter,
    offset: number,
    limit: number,
  ): { total: number; page: MatchResult[] } {
    const conditions = [
      "match <= ?",
      ...bots.map(() => "instr(',' || trim(bots, '[]') || ',', ?)"),
      ...(dropped ? [NONE_DROPPED] : []),
      ...(faults ? [`(error IS NOT NULL OR instr(seats, '"why":'))`] : []),
    ];
    const from = `FROM results WHERE ${conditions.join(" AND ")}`;
    const values = [through, ...bots.map((bot) => `,${bot},`), ...(dropped ? [JSON.stringify(dropped)] : [])];
    const total = this.#number(`SELECT count(*) AS value ${from}`, values);
    const page = this.#use(`${AS_JSON} FROM (SELECT * ${from} ORDER BY match LIMIT ? OFFSET ?)`, (statement) =>
      statement.get([...values, limit, offset]),
    );
    return { total, page: parsePage(page) };
  }

  remove(match: number): void {
    this.#use("DELETE FROM results WHERE match = ?", (statement) => statement.run([match]));
  }

  removeAfter(match: number): void {
    this.#use("DELETE FROM results WHERE match > ?", (statement) => statement.run([match]));
  }

  /** Leaves the database as one file that can be copied, or read where nothing may be written. */
  settle(): void {
    try {
      this.#database.exec(
        "PRAGMA busy_timeout = 200; PRAGMA wal_checkpoint(TRUNCATE); PRAGMA stored.journal_mode = DELETE",
      );
    } catch {
      // A reader has it open, or the disk is full. Nothing is lost: the log stays beside the database.
    }
  }

  close(): void {
    this.#statements.clear();
    this.#database.close();
  }

  #number(sql: string, values: unknown[]): number {
    return (this.#use(sql, (statement) => statement.get(values)) as { value: number } | undefined)?.value ?? 0;
  }

  #use<Result>(sql: string, work: (statement: Statement) => Result): Result {
    try {
      const statement = this.#statements.get(sql) ?? this.#database.prepare(sql);
      this.#statements.set(sql, statement);
      return work(statement);
    } catch (error) {
      throw explainDatabaseError(this.#path, error);
    }
  }
}
