import Database from "libsql";
import { codeOf, InputError, MachineError, messageOf } from "./errors.ts";

export type Connection = Database.Database;
export type Statement = Database.Statement<unknown[]>;

/** Turns SQLite's errors into messages that name the file and the cause. Other errors pass through unchanged. */
export function explainDatabaseError(path: string, error: unknown): unknown {
  const code = codeOf(error) ?? "";
  if (/^SQLITE_(NOTADB|CORRUPT)/.test(code)) return new InputError(`${path} is damaged: ${messageOf(error)}.`);
  if (!/^SQLITE_(FULL|IOERR|READONLY|CANTOPEN|BUSY)/.test(code)) return error;
  const hint = /FULL|IOERR/.test(code) ? " Is the disk full?" : "";
  return new MachineError(`${path} cannot be used: ${messageOf(error)}.${hint}`, { cause: error });
}

const WAIT_MS: number = 10_000;

function cannotOpen(path: string, cause: unknown): MachineError {
  return new MachineError(`${path} cannot be opened. Is the disk full, or its folder read-only?`, { cause });
}

function connect(path: string, waitMilliseconds: number): Connection {
  let database: Connection;
  try {
    database = new Database(path);
  } catch (error) {
    throw cannotOpen(path, error);
  }
  database.exec(`PRAGMA busy_timeout = ${waitMilliseconds}`);
  return database;
}

/**
 * libsql keeps a closed database's files open until all its statements have been garbage-collected. A file that is
 * attached to an empty database in memory can be closed immediately.
 */
class AttachedFile extends Database {
  constructor(path: string) {
    super(":memory:");
    this.exec(`PRAGMA busy_timeout = ${WAIT_MS}`);
    try {
      this.prepare("ATTACH ? AS stored").run([path]);
    } catch (error) {
      super.close();
      throw codeOf(error)?.startsWith("SQLITE_CANTOPEN") ? cannotOpen(path, error) : explainDatabaseError(path, error);
    }
  }

  override close(): this {
    if (this.open) this.exec("DETACH stored");
    return super.close();
  }
}

/** Runs `work` as one write transaction. */
export function inTransaction<Result>(database: Connection, work: () => Result): Result {
  database.exec("BEGIN IMMEDIATE");
  try {
    const result = work();
    database.exec("COMMIT");
    return result;
  } catch (error) {
    // On a full disk SQLite has rolled back by itself.
    if (database.inTransaction) database.exec("ROLLBACK");
    throw error;
  }
}

export function schemaVersion(database: Connection): number {
  return (database.prepare("PRAGMA stored.user_version").all() as { user_version: number }[])[0]?.user_version ?? 0;
}

/** Uses a separate connection, since CREATE TABLE targets the main database and not an attached one. */
function migrate(path: string, attached: Connection, migrations: readonly string[]): void {
  const direct = connect(path, WAIT_MS);
  try {
    direct.exec("PRAGMA foreign_keys = ON");
    inTransaction(direct, () => {
      // Another process may have migrated while this one waited.
      for (const migration of migrations.slice(schemaVersion(attached))) direct.exec(migration);
      direct.exec(`PRAGMA user_version = ${migrations.length}`);
    });
  } finally {
    direct.close();
  }
}

/**
 * Opens or creates a database and brings its schema up to date. `migrations[n]` is the SQL that takes it from version
 * `n` to the next, so a list may only ever grow. A commit survives a kill; a power cut may undo the last few.
 * With `reading`, a database that is up to date is not written to, and nor is an empty one: its writer is setting it up.
 * A pragma about the file must name it, as in `PRAGMA stored.synchronous`.
 */
export function openDatabase(
  path: string,
  migrations: readonly string[],
  { reading = false }: { reading?: boolean } = {},
): Connection {
  const database = new AttachedFile(path);
  try {
    const version = schemaVersion(database);
    if (version > migrations.length) {
      throw new InputError(
        `${path} was written by a newer version of Sky: its schema is version ${version}, and this Sky supports up to ${migrations.length}.`,
      );
    }
    if (!reading) {
      database.exec("PRAGMA stored.journal_mode = WAL; PRAGMA stored.synchronous = NORMAL; PRAGMA foreign_keys = ON");
    }
    if (version < migrations.length && !(reading && version === 0)) migrate(path, database, migrations);
    return database;
  } catch (error) {
    database.close();
    throw explainDatabaseError(path, error);
  }
}

const isBusy = (error: unknown): boolean => codeOf(error)?.startsWith("SQLITE_BUSY") ?? false;

/**
 * Takes a lock that the kernel drops when the process ends, however it ends. Node has no such lock of its own, so
 * this is SQLite's, on an empty file. Returns a function that releases it, or nothing if another process holds it.
 */
export function takeLock(path: string): (() => void) | undefined {
  const database = connect(path, 500);
  try {
    database.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    return () => void database.close();
  } catch (error) {
    database.close();
    if (isBusy(error)) return undefined;
    throw explainDatabaseError(path, error);
  }
}

/** Whether `takeLock` holds this file, which must exist. */
export function isLocked(path: string): boolean {
  const database = connect(path, 0);
  try {
    database.exec("PRAGMA user_version");
    return false;
  } catch (error) {
    return isBusy(error);
  } finally {
    database.close();
  }
}
