import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { readdir, rm, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import { takeLock } from "../../base/database.ts";
import { codeOf, InputError, messageOf } from "../../base/errors.ts";
import { Bots } from "./bots.ts";
import { ArenaDatabase } from "./database.ts";
import { Finals } from "./finals.ts";
import { Matches } from "./matches.ts";
import { Messages } from "./messages.ts";
import { Users } from "./users.ts";
import { Versions } from "./versions.ts";

export const DATABASE_FILE: string = "arena.db";
const LOCK_FILE: string = "lock";

/** Each holds a folder for each row of its table, named by the id. */
type Subfolder = "versions" | "matches" | "finals";

function makeDataFolder(folder: string): void {
  let names: string[];
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    names = readdirSync(folder).filter((name) => ![LOCK_FILE, "lost+found"].includes(name) && !name.startsWith("."));
  } catch (error) {
    throw new InputError(`The data folder ${folder} cannot be used: ${messageOf(error)}`);
  }
  // Unused files are removed from it, so it must not be a folder that anything else uses.
  const foreign = names.find((name) => !/\.ya?ml$/i.test(name));
  if (foreign !== undefined && !names.includes(DATABASE_FILE)) {
    throw new InputError(`${folder} contains ${foreign} but no ${DATABASE_FILE}. An arena needs a folder of its own.`);
  }
}

async function bytesIn(folder: string): Promise<number> {
  try {
    const files = await Promise.all((await readdir(folder)).map((name) => stat(join(folder, name))));
    return files.reduce((sum, { size }) => sum + size, 0);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return 0;
    throw error;
  }
}

/** An arena's data folder, held by one process at a time. */
export class Store {
  readonly folder: string;
  readonly database: ArenaDatabase;
  readonly users: Users;
  readonly bots: Bots;
  readonly versions: Versions;
  readonly matches: Matches;
  readonly finals: Finals;
  readonly messages: Messages;
  readonly #unlock: () => void;

  constructor(folder: string) {
    this.folder = resolve(folder);
    makeDataFolder(this.folder);
    const unlock = takeLock(join(this.folder, LOCK_FILE));
    if (!unlock) throw new InputError(`Another arena is already using ${this.folder}.`);
    this.#unlock = unlock;
    try {
      this.database = new ArenaDatabase(join(this.folder, DATABASE_FILE));
    } catch (error) {
      unlock();
      throw error;
    }
    this.users = new Users(this.database);
    this.bots = new Bots(this.database);
    this.versions = new Versions(this.database);
    this.matches = new Matches(this.database);
    this.finals = new Finals(this.database);
    this.messages = new Messages(this.database);
  }

  folderOf(subfolder: Subfolder, id: number): string {
    return join(this.folder, subfolder, String(id));
  }

  /** A folder that cannot be removed now is removed by the next sweep. */
  async discard(subfolder: Subfolder, id: number): Promise<void> {
    await rm(this.folderOf(subfolder, id), { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
  }

  /** Forgets a match that will have no result. */
  async abandonMatch(id: number): Promise<void> {
    this.matches.remove(id);
    await this.discard("matches", id);
  }

  /** Removes the files of the oldest matches, until at most `keep` matches and `maxBytes` are left. */
  async trimMatches(keep: number, maxBytes: number | null): Promise<void> {
    const { database, matches } = this;
    const sizes = new Map<number, number>();
    for (const id of maxBytes === null ? [] : matches.unmeasured())
      sizes.set(id, await bytesIn(this.folderOf("matches", id)));
    if (sizes.size > 0) {
      database.transaction(() => {
        for (const [id, bytes] of sizes) matches.setBytes(id, bytes);
      });
    }
    for (const id of matches.expire(keep, maxBytes ?? Infinity)) await this.discard("matches", id);
  }

  /** Removes the folders that no row needs, except for the versions in `busy`, and returns how many it removed. */
  async sweep(busy: ReadonlySet<number> = new Set()): Promise<number> {
    const versions = this.versions.ids();
    const isUsed: Record<Subfolder, (id: number) => boolean> = {
      versions: (id) => versions.has(id) || busy.has(id),
      matches: (id) => this.matches.find(id)?.kept === 1,
      finals: (id) => this.finals.find(id) !== undefined,
    };
    const unused = (Object.keys(isUsed) as Subfolder[]).flatMap((subfolder) => {
      const names = existsSync(join(this.folder, subfolder)) ? readdirSync(join(this.folder, subfolder)) : [];
      const ids = names.filter((name) => /^[1-9]\d*$/.test(name)).map(Number);
      return ids.filter((id) => !isUsed[subfolder](id)).map((id) => ({ subfolder, id }));
    });
    for (const { subfolder, id } of unused) await this.discard(subfolder, id);
    return unused.length;
  }

  close(): void {
    this.database.close();
    this.#unlock();
  }
}
