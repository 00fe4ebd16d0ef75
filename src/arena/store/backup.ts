import { chmodSync, existsSync, mkdtempSync, renameSync, rmSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import Database from "libsql";
import { explainDatabaseError } from "../../base/database.ts";
import { syncTree } from "../../base/disk/sync.ts";
import { InputError, messageOf } from "../../base/errors.ts";
import { realPath } from "../../base/paths.ts";
import { DATABASE_FILE } from "./store.ts";

const SQLITE_HEADER: string = "SQLite format 3";

async function isDatabase(path: string): Promise<boolean> {
  if (!statSync(path).isFile()) return false;
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(SQLITE_HEADER.length)).finally(() => file.close());
  return buffer.toString() === SQLITE_HEADER;
}

/**
 * Copies the database of the arena in `data`, running or not, as a consistent snapshot. Returns the size of the copy in
 * bytes.
 */
export async function backUp(data: string, file: string): Promise<number> {
  const [source, target] = [resolve(data, DATABASE_FILE), resolve(file)];
  if (!existsSync(source))
    throw new InputError(`${data} does not contain ${DATABASE_FILE}. Give the arena's folder with --data.`);
  if (realPath(target).startsWith(realPath(source))) throw new InputError(`${file} is the arena's own database.`);
  if (existsSync(target) && statSync(target).size > 0 && !(await isDatabase(target))) {
    throw new InputError(`${file} is not an earlier backup, so Sky will not overwrite it.`);
  }
  let staging: string;
  try {
    staging = mkdtempSync(join(dirname(target), ".backup-"));
  } catch (error) {
    throw new InputError(`${file} cannot be written: ${messageOf(error)}`);
  }
  const database = new Database(source);
  try {
    const copy = join(staging, DATABASE_FILE);
    database.exec("PRAGMA busy_timeout = 10000");
    database.prepare("VACUUM INTO ?").run([copy]);
    chmodSync(copy, 0o600);
    syncTree(staging);
    renameSync(copy, target);
    return statSync(target).size;
  } catch (error) {
    throw explainDatabaseError(source, error);
  } finally {
    database.close();
    rmSync(staging, { recursive: true, force: true });
  }
}
