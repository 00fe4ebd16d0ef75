import { readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { SUMMARY_FILE } from "../../match/output/summary.ts";
import { REPLAY_FILE } from "../../match/replay/replay-format.ts";
import { isTournamentFolder } from "../../tournament/folder.ts";
import { isTuneFolder } from "../../tuning/folder.ts";
import { statRunFile } from "./run-files.ts";

/** How far below the folder runs are looked for. */
const DEPTH: number = 3;

export interface Run {
  /** Its path below the folder. */
  id: string;
  kind: "match" | "tournament" | "tune";
  folder: string;
  /** When its folder was made, in milliseconds. */
  born: number;
}

async function hasLinks(folder: string): Promise<boolean> {
  return (await readdir(folder, { withFileTypes: true })).some((entry) => entry.isSymbolicLink());
}

async function kindOf(folder: string): Promise<Run["kind"] | undefined> {
  // SQLite opens a tournament's files itself, and would follow a link out of the folder.
  if (isTournamentFolder(folder)) return (await hasLinks(folder)) ? undefined : "tournament";
  if (isTuneFolder(folder)) return (await hasLinks(folder)) ? undefined : "tune";
  return (await statRunFile(folder, REPLAY_FILE)) || (await statRunFile(folder, SUMMARY_FILE)) ? "match" : undefined;
}

/** The runs in one folder, which need not exist yet. No id leads out of it, not by `..` and not by a link. */
export class LogsFolder {
  readonly path: string;
  /** Set where the folder is itself a run. Ids then begin with its own name. */
  readonly only: Run | undefined;
  #known: Map<string, Run> = new Map();
  #scan: Promise<Run[]> | undefined;

  private constructor(path: string, only: Run | undefined) {
    this.path = path;
    this.only = only;
  }

  static async open(given: string): Promise<LogsFolder> {
    const folder = await realpath(given).catch(() => resolve(given));
    const kind = await kindOf(folder);
    return new LogsFolder(folder, kind && { id: basename(folder), kind, folder, born: 0 });
  }

  async find(id: string): Promise<Run | undefined> {
    if (id.includes("\0") || id.split("/").some((part) => ["", ".", ".."].includes(part))) return undefined;
    try {
      const root = await realpath(this.path);
      const folder = join(this.only ? dirname(root) : root, id);
      const isInside = relative(root, folder).split(sep)[0] !== ".." && (await realpath(folder)) === folder;
      const kind = isInside && (await kindOf(folder));
      if (!kind) return undefined;
      const { birthtimeMs, mtimeMs } = await stat(folder);
      return { id, kind, folder, born: Math.min(birthtimeMs || mtimeMs, mtimeMs) };
    } catch {
      return undefined;
    }
  }

  /** Newest first. A tournament's matches are not listed. */
  list(): Promise<Run[]> {
    this.#scan ??= this.#list().finally(() => {
      this.#scan = undefined;
    });
    return this.#scan;
  }

  async #list(): Promise<Run[]> {
    if (this.only) return [this.only];
    const found = new Map<string, Run>();
    const search = async (below: string, depth: number): Promise<void> => {
      const entries = await readdir(join(this.path, below), { withFileTypes: true }).catch(() => []);
      const folders = entries.filter((entry) => entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name));
      await Promise.all(
        folders.map(async ({ name }) => {
          const id = join(below, name);
          const run = this.#known.get(id) ?? (await this.find(id));
          if (run) found.set(id, run);
          else if (depth < DEPTH) await search(id, depth + 1);
        }),
      );
    };
    await search("", 1);
    this.#known = found;
    return [...found.values()].sort((a, b) => b.born - a.born || (a.id < b.id ? 1 : -1));
  }
}
