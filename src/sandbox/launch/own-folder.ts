import {
  chmodSync,
  constants,
  copyFileSync,
  type Dirent,
  lstatSync,
  mkdirSync,
  opendirSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { codeOf } from "../../base/errors.ts";
import { isExecutableFile, isInside } from "../../base/paths.ts";
import type { Grants } from "./paths.ts";

// A copy is made for every start, so it is kept small. The rest is reached through links, and is read-only.
const MOST_COPIED_BYTES: number = 8 * 2 ** 20;
const MOST_COPIED_ENTRIES: number = 256;
const MOST_COPIED_DEPTH: number = 8;
const MOST_TOP_ENTRIES: number = 4096;
const BLOCK_BYTES: number = 4096;
const NEVER_WRITTEN: RegExp = /^(\.git|\.?venv|node_modules|site-packages)$/;
const MACHINE_ERRORS: RegExp = /^E(NOSPC|DQUOT|MFILE|NFILE|NOMEM|IO|ROFS)$/;
const LIBRARY: RegExp = /\.(so(\.[\d.]+)?|node)$/;
/** A view there would cover what the sandbox itself has put there. */
const RESERVED_FOLDERS: readonly string[] = ["/", "/tmp", "/dev", "/dev/shm", "/etc"];

/** A bot's throw-away view of its own file or folder. */
export interface OwnView {
  /** The bot's file or folder, and the folder that is or holds it, as the program sees them. */
  own: string;
  folder: string | undefined;
  /** What the view takes up of the scratch folder before the program starts. */
  bytes: number;
}

/** With namespaces the keeper mounts the view in the place of the original. */
export function mountedView(own: string, grants: Grants): OwnView {
  if (statSync(own).isDirectory()) return { own, folder: own, bytes: 0 };
  const folder = dirname(own);
  const isTaken = RESERVED_FOLDERS.includes(folder) || grants.readable.some((path) => isInside(folder, path));
  return { own, folder: isTaken ? undefined : folder, bytes: 0 };
}

/** Returns nothing if the bot's own files are in the way, as by a mode or a path that is too long. */
function unlessOdd<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (codeOf(error) === undefined || MACHINE_ERRORS.test(codeOf(error) ?? "")) throw error;
    return undefined;
  }
}

/**
 * Returns nothing for a folder that cannot be listed, has more than `most` entries, or has a name that is not UTF-8.
 */
function listUpTo(folder: string, most: number): Dirent[] | undefined {
  const entries: Dirent[] = [];
  const listing = unlessOdd(() => opendirSync(`${folder}/.`));
  if (!listing) return undefined;
  try {
    for (let entry = listing.readSync(); entry && entries.length <= most; entry = listing.readSync())
      entries.push(entry);
  } finally {
    listing.closeSync();
  }
  return entries.length > most || entries.some(({ name }) => name.includes("\ufffd")) ? undefined : entries;
}

/** Returns whether the copy will do. A temporary folder that is mounted `noexec` cannot hold a program or a library. */
function copyFile(from: string, to: string, mode: number, modified: Date): boolean {
  copyFileSync(from, to, constants.COPYFILE_FICLONE);
  const mayRun = (mode & 0o111) !== 0 || LIBRARY.test(from);
  chmodSync(to, mayRun ? 0o755 : 0o644);
  utimesSync(to, modified, modified);
  if (!mayRun || isExecutableFile(to)) return true;
  rmSync(to);
  return false;
}

/** Without namespaces the view is a copy in the scratch folder: of as much as fits, nearest the top first. */
export function copiedView(own: string, grants: Grants, scratch: string): OwnView | undefined {
  const isFolder = statSync(own).isDirectory();
  const top = isFolder ? listUpTo(own, MOST_TOP_ENTRIES) : [];
  if (!top) return undefined;
  const folder = join(scratch, ".bot");
  const copy = join(folder, basename(own));
  mkdirSync(isFolder ? copy : folder, { recursive: true });
  const waiting = isFolder ? top.map(({ name }) => name) : [""];
  const mayRead = (path: string): boolean => grants.readable.some((granted) => isInside(path, granted));
  const holdsHidden = !mayRead(own);
  let bytes = 0;
  function show(path: string, from: string, to: string): boolean {
    const stats = lstatSync(from);
    if (stats.isSymbolicLink()) {
      const target = resolve(dirname(from), readlinkSync(from));
      symlinkSync(isInside(target, own) ? copy + target.slice(own.length) : target, to);
      return true;
    }
    if (holdsHidden && !mayRead(from) && !grants.listable.includes(from)) return true;
    const mayOpen = !NEVER_WRITTEN.test(basename(path)) && path.split("/").length < MOST_COPIED_DEPTH;
    const entries = stats.isDirectory() && mayOpen && listUpTo(from, MOST_COPIED_ENTRIES - waiting.length);
    const fits = stats.isFile() && bytes + stats.size <= MOST_COPIED_BYTES;
    if (entries) {
      mkdirSync(to);
      waiting.push(...entries.map(({ name }) => join(path, name)));
    } else if (fits && copyFile(from, to, stats.mode, stats.mtime)) bytes += stats.size;
    else return false;
    return true;
  }
  for (const path of waiting) {
    const [from, to] = [join(own, path), join(copy, path)];
    if (!unlessOdd(() => show(path, from, to))) unlessOdd(() => symlinkSync(from, to));
  }
  return { own: copy, folder: isFolder ? copy : folder, bytes: bytes + BLOCK_BYTES * (waiting.length + 2) };
}

/** Points the paths in an argument or a variable that lead into `own` at its copy. */
export function redirect(text: string, own: string, copy: string): string {
  return text.replaceAll(own, (_, at: number) => {
    const isWholePath = /^[=:]?$/.test(text.charAt(at - 1)) && /^[/:]?$/.test(text.charAt(at + own.length));
    return isWholePath ? copy : own;
  });
}
