import Database from "libsql";
import { codeOf, InputError, MachineError, messageOf } from "./errors.ts";

export type Connection = Database.Database;
export type Statement = Database.Statement<unknown[]>;

/** Gives SQLite's failures words that name the file and the cause. Other errors pass as they are. */
export function explainDatabaseError(path: string, error: unknown): unknown {
  const code = codeOf(error) ?? "";
  if (/^SQLITE_(NOTADB|CORRUPT)/.test(code)) return new InputError(`${path} is damaged: ${messageOf(error)}.`);
  if (!/^SQLITE_(FULL|IOERR|READONLY|CANTOPEN|BUSY)/.test(code)) return error;
  const hint = /FULL|IOERR/.test(code) ? " Is the disk full?" : "";
  return new MachineError(`${path} cannot be used: ${messageOf(error)}.${hint}`, { cause: error });
}

function connect(path: string, waitMilliseconds: number): Connection {
  let database: Connection;
  try {
    database = new Database(path);
  } catch (error) {
    throw new MachineError(`${path} cannot be opened. Is the disk full, or its folder read-only?`, { cause: error });
  }
  database.exec(`PRAGMA busy_timeout = ${waitMilliseconds}`);
  return database;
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
  return (database.prepare("PRAGMA user_version").all() as { user_version: number }[])[0]?.user_version ?? 0;
}

/**
 * Opens or creates a database and brings its schema up to date. `migrations[n]` is the SQL that takes it from version
 * `n` to the next, so a list may only ever grow. A commit survives a kill; a power cut may undo the last few.
 * With `reading`, a database that is up to date is not written to, and nor is an empty one: its writer is setting it up.
 */
export function openDatabase(
  path: string,
  migrations: readonly string[],
  { reading = false }: { reading?: boolean } = {},
): Connection {
  const database = connect(path, 10_000);
  try {
    const version = schemaVersion(database);
    if (version > migrations.length) {
      throw new InputError(
        `${path} was written by a newer Sky: its schema is version ${version}, and this one knows ${migrations.length}.`,
      );
    }
    if (!reading) database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON");
    if (version < migrations.length && !(reading && version === 0)) {
      inTransaction(database, () => {
        // Another process may have migrated while this one waited.
        for (const migration of migrations.slice(schemaVersion(database))) database.exec(migration);
        database.exec(`PRAGMA user_version = ${migrations.length}`);
      });
    }
    return database;
  } catch (error) {
    database.close();
    throw explainDatabaseError(path, error);
  }
}

const isBusy = (error: unknown): boolean => codeOf(error)?.startsWith("SQLITE_BUSY") ?? false;

/**
 * Takes a lock that the kernel drops when the process ends, however it ends. Node has no such lock of its own, so this
 * is SQLite's, on an empty file. Gives the way to release it, or nothing if another holds it.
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
