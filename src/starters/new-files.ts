import { lstatSync, mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError, messageOf } from "../base/errors.ts";
import { shortPath } from "../base/paths.ts";
import { excerpt } from "../base/text.ts";

/** What a starter wrote, and what to tell its user. */
export interface Written {
  /** Absolute paths. */
  files: string[];
  notes: string[];
  /** Commands to run next, each with its purpose. */
  next: { command: string[]; purpose: string }[];
}

/** A name becomes a file's, a word in a command and a value in a match file. */
export function checkName(kind: "bot" | "game", name: string): void {
  if (/[/\\]|^\.\.?$/.test(name)) {
    throw new InputError(`"${excerpt(name)}" is a path. Give the ${kind}'s name only: it is created in ${kind}s/.`);
  }
  if (!/^[\p{L}\p{N}][\p{L}\p{N}_-]{0,47}$/u.test(name)) {
    const rule = "Use up to 48 letters, digits, dashes and underscores, and begin with a letter or digit.";
    throw new InputError(`"${excerpt(name)}" is not a valid name for a ${kind}. ${rule}`);
  }
}

function exists(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

function obstacle(path: string): string | undefined {
  if (exists(path)) return `${shortPath(path)} already exists`;
  let parent = dirname(path);
  while (!exists(parent)) parent = dirname(parent);
  return statSync(parent, { throwIfNoEntry: false })?.isDirectory()
    ? undefined
    : `${shortPath(parent)} is not a folder`;
}

/** Writes all of `files` below `folder`, or none, and never overwrites anything. Returns their paths. */
export function writeNewFiles(folder: string, files: Record<string, string>): string[] {
  const wanted = Object.entries(files).map(([name, text]) => ({ path: resolve(folder, name), text }));
  const problem = wanted.map(({ path }) => obstacle(path)).find(Boolean);
  if (problem) throw new InputError(`${problem}, so nothing was written.`);
  const written: string[] = [];
  try {
    for (const { path, text } of wanted) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text, { flag: "wx" });
      written.push(path);
    }
  } catch (error) {
    for (const path of written) rmSync(path);
    throw new InputError(`Nothing was written: ${messageOf(error)}`);
  }
  return written;
}
