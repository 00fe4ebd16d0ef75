import { existsSync, lstatSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import picomatch from "picomatch";
import { codeOf } from "../../base/errors.ts";
import { isInside, realPath } from "../../base/paths.ts";
import { type FoundBot, isEntry, isFolder, nameOf, normalName, spelledOnDisk } from "./entries.ts";

/** A path that matches a pattern. `problem` says why it cannot be a bot, as a phrase to append to the path. */
export interface Collected extends FoundBot {
  problem?: string;
}

const MAX_DEPTH: number = 8;

export const isPattern = (text: string): boolean => /[*?]|\[.+\]|\{.+\}/.test(text);

export function nameMatcher(pattern: string): (name: string) => boolean {
  // Brackets of this kind are common in the names of downloads.
  const matches = picomatch(normalName(pattern).replace(/[()|]/g, "\\$&"), { nonegate: true, dot: true });
  // A name that contains a newline would otherwise match no pattern.
  return (name) => matches(normalName(name).replace(/[\n\r\u2028\u2029]/g, " "));
}

/**
 * A path that matches the pattern so far. `entry` is what its first wildcard matched: everything below that is
 * untrusted.
 */
interface PartialMatch {
  path: string;
  entry?: FoundBot;
  name?: string;
  problem?: string;
}

function childrenOf(partial: PartialMatch, matches: (name: string) => boolean): PartialMatch[] {
  if (!isFolder(partial.path)) return [];
  try {
    const names = readdirSync(partial.path).filter((name) => isEntry(name) && matches(name));
    return names.sort().map((name) => {
      const found = { name: nameOf(join(partial.path, name)), path: join(partial.path, name) };
      return { ...found, entry: partial.entry ?? found };
    });
  } catch (error) {
    return [{ ...partial, problem: `cannot be listed (${codeOf(error)}).` }];
  }
}

function foldersFrom(partial: PartialMatch, depth: number = 0): PartialMatch[] {
  const children = depth < MAX_DEPTH ? childrenOf(partial, () => true) : [];
  const isRealFolder = ({ path }: PartialMatch): boolean => isFolder(path) && !lstatSync(path).isSymbolicLink();
  const below = children.filter(isRealFolder).flatMap((child) => (child.problem ? [] : foldersFrom(child, depth + 1)));
  return [partial, ...below];
}

function follow(partial: PartialMatch, part: string): PartialMatch[] {
  if (partial.problem) return [partial];
  if (part === "**") return foldersFrom(partial);
  const path = spelledOnDisk(join(partial.path, part));
  if (isPattern(part) && (partial.entry || !existsSync(path))) return childrenOf(partial, nameMatcher(part));
  return existsSync(path) ? [{ ...partial, path }] : [];
}

function collected({ path, name = nameOf(path), entry, problem }: PartialMatch): Collected {
  const leaves = entry && existsSync(path) && !isInside(realPath(path), realPath(entry.path));
  return { name, path, problem: leaves ? "is a symbolic link that points outside its entry." : problem };
}

/**
 * What a pattern matches from `folder`, in order of name. A match is named for what its last wildcard stands for. An
 * entry that fits the first wildcard and not the rest of the pattern is given with that as its problem.
 */
export function expandPattern(folder: string, pattern: string): Collected[] {
  const written = pattern.replaceAll("\\", "/");
  const parts = written
    .replace(/(^|\/)\*\*\/?$/, "$1*")
    .split("/")
    .filter((part) => part !== "");
  const first = parts.findIndex(isPattern) + 1;
  const walk = (from: PartialMatch[], steps: string[]): PartialMatch[] =>
    steps.reduce((partials, part) => partials.flatMap((partial) => follow(partial, part)), from);
  const start = { path: resolve(folder, written.startsWith("/") ? "/" : ".") };
  const rest = parts.slice(first);
  const matches = walk([start], parts.slice(0, first)).flatMap((partial) => {
    const partials = walk([partial], rest);
    const isSilent = partials.length > 0 || !partial.entry || parts[first - 1] === "**";
    return isSilent ? partials : [{ ...partial, problem: `contains nothing that matches ${rest.join("/")}.` }];
  });
  return matches.map(collected).filter(({ path }) => !written.endsWith("/") || isFolder(path));
}
