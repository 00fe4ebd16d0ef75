import { type Connection, inTransaction, openDatabase, type Statement } from "../../base/database.ts";

/** Ids are never reused, since they name folders and appear in links. */
const MIGRATIONS: readonly string[] = [
  `CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
  CREATE TABLE users (
    id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, key TEXT NOT NULL UNIQUE, password TEXT NOT NULL,
    admin INTEGER NOT NULL, slots INTEGER, created TEXT NOT NULL
  ) STRICT;
  CREATE TABLE logins (
    hash TEXT PRIMARY KEY, user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE, expires INTEGER NOT NULL
  ) STRICT;
  CREATE INDEX logins_by_user ON logins (user_id, expires);
  CREATE TABLE bots (
    id INTEGER PRIMARY KEY AUTOINCREMENT, game TEXT NOT NULL, name TEXT NOT NULL, key TEXT NOT NULL,
    user_id INTEGER REFERENCES users ON DELETE CASCADE, color TEXT NOT NULL, active INTEGER,
    disabled INTEGER NOT NULL DEFAULT 0, strikes INTEGER NOT NULL DEFAULT 0, fresh INTEGER NOT NULL DEFAULT 0,
    matches INTEGER NOT NULL DEFAULT 0, wins INTEGER NOT NULL DEFAULT 0,
    mu REAL NOT NULL, sigma REAL NOT NULL, elo REAL NOT NULL, UNIQUE (game, key)
  ) STRICT;
  CREATE INDEX bots_by_user ON bots (user_id);
  CREATE TABLE versions (
    id INTEGER PRIMARY KEY AUTOINCREMENT, bot_id INTEGER NOT NULL REFERENCES bots ON DELETE CASCADE,
    number INTEGER NOT NULL, language TEXT NOT NULL, protocol TEXT NOT NULL, status TEXT NOT NULL,
    created TEXT NOT NULL, report TEXT NOT NULL, UNIQUE (bot_id, number)
  ) STRICT;
  CREATE TABLE sources (
    version_id INTEGER PRIMARY KEY REFERENCES versions ON DELETE CASCADE, files TEXT NOT NULL
  ) STRICT;
  CREATE TABLE ratings (
    bot_id INTEGER NOT NULL REFERENCES bots ON DELETE CASCADE, matches INTEGER NOT NULL,
    mu REAL NOT NULL, sigma REAL NOT NULL, elo REAL NOT NULL, PRIMARY KEY (bot_id, matches)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE matches (
    id INTEGER PRIMARY KEY AUTOINCREMENT, game TEXT NOT NULL, kind TEXT NOT NULL, live INTEGER NOT NULL,
    fogged INTEGER NOT NULL, kept INTEGER NOT NULL, started TEXT NOT NULL, turns INTEGER
  ) STRICT;
  CREATE INDEX matches_by_game ON matches (game, id);
  CREATE INDEX matches_live ON matches (id) WHERE live = 1;
  CREATE INDEX matches_kept ON matches (id) WHERE kept = 1;
  CREATE TABLE seats (
    match_id INTEGER NOT NULL REFERENCES matches ON DELETE CASCADE, seat INTEGER NOT NULL, name TEXT NOT NULL,
    bot_id INTEGER, version INTEGER, user_id INTEGER, rank INTEGER, score REAL, reason TEXT,
    skill_change REAL, elo_change REAL, PRIMARY KEY (match_id, seat)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX seats_by_bot ON seats (bot_id, match_id);
  CREATE TABLE tallies (game TEXT PRIMARY KEY, matches INTEGER NOT NULL) STRICT;
  CREATE TABLE finals (
    id INTEGER PRIMARY KEY AUTOINCREMENT, game TEXT NOT NULL, state TEXT NOT NULL, owners TEXT NOT NULL,
    winners TEXT NOT NULL, started TEXT NOT NULL
  ) STRICT;`,
  `UPDATE bots SET key = coalesce(user_id, 0) || char(10) || key;
  ALTER TABLE bots ADD COLUMN chosen INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE versions ADD COLUMN strength TEXT;
  ALTER TABLE matches ADD COLUMN seconds REAL;
  ALTER TABLE matches ADD COLUMN bytes INTEGER;
  CREATE INDEX matches_sizes ON matches (bytes) WHERE kept = 1;
  ALTER TABLE finals ADD COLUMN revealed INTEGER;
  ALTER TABLE finals ADD COLUMN missing TEXT NOT NULL DEFAULT '[]';
  CREATE TABLE messages (
    id INTEGER PRIMARY KEY AUTOINCREMENT, user_id INTEGER REFERENCES users ON DELETE CASCADE,
    text TEXT NOT NULL, created TEXT NOT NULL
  ) STRICT;
  CREATE INDEX messages_by_user ON messages (user_id, id);`,
];

type Value = string | number | null;

/** The arena's SQLite file. Every statement is prepared once, and takes its values as parameters. */
export class ArenaDatabase {
  readonly #connection: Connection;
  readonly #statements: Map<string, Statement> = new Map();
  readonly #remembered: Map<string, unknown> = new Map();

  constructor(path: string) {
    this.#connection = openDatabase(path, MIGRATIONS);
    // A team that was told "accepted" must not lose its bot to a power cut.
    this.#connection.exec("PRAGMA stored.synchronous = FULL");
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return this.#prepared(sql).all(values) as Row[];
  }

  one<Row>(sql: string, ...values: Value[]): Row | undefined {
    return this.all<Row>(sql, ...values)[0];
  }

  /** Returns the id of the row that it inserted. */
  run(sql: string, ...values: Value[]): number {
    this.#remembered.clear();
    return Number(this.#prepared(sql).run(values).lastInsertRowid);
  }

  /** Joins the transaction that is open, if there is one. */
  transaction<Result>(work: () => Result): Result {
    if (this.#connection.inTransaction) return work();
    try {
      return inTransaction(this.#connection, work);
    } finally {
      this.#remembered.clear();
    }
  }

  /** Caches a value until the next change, however many spectators ask for it. */
  remember<Result>(key: string, work: () => Result): Result {
    if (!this.#remembered.has(key)) this.#remembered.set(key, work());
    return this.#remembered.get(key) as Result;
  }

  setting<Setting>(name: string): Setting | undefined {
    const row = this.one<{ value: string }>("SELECT value FROM settings WHERE name = ?", name);
    return row && (JSON.parse(row.value) as Setting);
  }

  set(name: string, value: unknown): void {
    this.run("INSERT OR REPLACE INTO settings VALUES (?, ?)", name, JSON.stringify(value));
  }

  /** Leaves everything in the one file, so that it can be copied alone. */
  close(): void {
    this.#connection.exec("PRAGMA wal_checkpoint(TRUNCATE)");
    this.#connection.close();
  }

  #prepared(sql: string): Statement {
    const statement = this.#statements.get(sql) ?? this.#connection.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }
}

export const now = (): string => new Date().toISOString();
