import { createHash } from "node:crypto";
import {
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { InputError } from "../base/errors.ts";
import { formatBytes } from "../base/text.ts";

const MAX_FILES: number = 20_000;
const MAX_BYTES: number = 256 * 2 ** 20;

export interface TreeEntry {
  /** From the tree's folder. */
  name: string;
  kind: "folder" | "file" | "link";
  executable: boolean;
  /** Changes whenever the content may have. */
  stamp: string;
}

/** What a bot's folder holds, parents first. Links are never followed, and pipes, devices and `.git` are left out. */
export function listTree(folder: string, hidden: readonly string[]): TreeEntry[] {
  const entries: TreeEntry[] = [];
  const skipped = hidden.filter(existsSync).map((path) => realpathSync(path));
  let bytes = 0;
  for (const pending = [""]; pending.length > 0; ) {
    const parent = pending.pop() as string;
    for (const child of readdirSync(join(folder, parent)).sort()) {
      const name = join(parent, child);
      const stats = lstatSync(join(folder, name));
      const kind = stats.isDirectory() ? "folder" : stats.isFile() ? "file" : stats.isSymbolicLink() && "link";
      if (!kind || child === ".git" || skipped.includes(join(folder, name))) continue;
      if (kind === "folder") pending.push(name);
      bytes += kind === "file" ? stats.size : 0;
      entries.push({ name, kind, executable: (stats.mode & 0o100) !== 0, stamp: `${stats.size} ${stats.ctimeMs}` });
      if (entries.length > MAX_FILES || bytes > MAX_BYTES) {
        throw new InputError(
          `${folder} is too large to build: the limit is ${MAX_FILES} files and ${formatBytes(MAX_BYTES)}.`,
        );
      }
    }
  }
  return entries;
}

export function hashTree(folder: string, entries: readonly TreeEntry[]): string {
  const hash = createHash("sha256");
  for (const { name, kind, executable } of entries) {
    const path = join(folder, name);
    const content = kind === "file" ? readFileSync(path) : kind === "link" ? readlinkSync(path, "buffer") : "";
    hash.update(JSON.stringify([name, kind, executable, content.length])).update(content);
  }
  return hash.digest("hex");
}

export function copyTree(folder: string, entries: readonly TreeEntry[], target: string): void {
  for (const { name, kind } of entries) {
    const [from, to] = [join(folder, name), join(target, name)];
    if (kind === "folder") mkdirSync(to);
    else if (kind === "file") copyFileSync(from, to);
    else symlinkSync(readlinkSync(from), to);
  }
}
