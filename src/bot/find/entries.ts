// Lists and classifies the entries in a folder of bots.
import { existsSync, lstatSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { codeOf } from "../../base/errors.ts";
import { entriesOf, isExecutableFile, statOf } from "../../base/paths.ts";
import { languageOf } from "../build/languages.ts";
import { isClutter } from "./clutter.ts";
import { archiveIn, hasManifest, possibleSources } from "./main-source.ts";

export interface FoundBot {
  name: string;
  path: string;
}

/** The organiser's own files, which nobody would mistake for an entry. */
const HOUSEKEEPING: RegExp =
  /~$|^(readme|licen[cs]e)(\.(md|txt|rst))?$|^(makefile|node_modules|package(-lock)?\.json|tsconfig\.json)$/i;

/** Files that are not bots, even if copying through Windows has made them executable. */
const OTHER_FILES: readonly [RegExp, string][] = [
  [/\.ipynb$/i, "is a notebook. Export it as a Python script."],
  [/\.(tar|t?gz|t?bz2|t?xz|zst|rar|7z)$/i, "is a type of archive that Sky cannot open. Unpack it, or use a .zip."],
  [/\.(exe|bat|cmd|ps1|lnk)$/i, "is a Windows program. Sky needs the source code or a Linux binary."],
  [/\.(py|js|ts|c|cpp|rs|java|sh)\.txt$/i, "has an extra .txt extension. Rename it."],
  [/\.(test\.\w+|d\.ts|h|hpp|pyc|class|o)$/i, "is only part of a program, not a complete bot."],
  [/\.(md|txt|json|ya?ml|toml|game|log|csv|pdf|docx?|odt|rtf|html?|png|jpe?g)$/i, "is not a program."],
];

export const isFolder = (path: string): boolean => statOf(path)?.isDirectory() ?? false;

export const isZip = (path: string): boolean => /\.zip$/i.test(path) && (statOf(path)?.isFile() ?? false);

/** macOS spells é as two characters, and a keyboard as one. */
export const normalName = (name: string): string => name.normalize("NFC");

export const nameOf = (path: string): string => normalName(basename(path, isFolder(path) ? "" : extname(path)));

/** `path` as the disk spells it, where it differs only in its Unicode form. */
export function spelledOnDisk(path: string): string {
  if (existsSync(path) || path === dirname(path)) return path;
  const parent = spelledOnDisk(dirname(path));
  const wanted = normalName(basename(path));
  const names = /[^\0-\x7f]/.test(wanted) ? entriesOf(parent) : [];
  return join(parent, names.find((name) => normalName(name) === wanted) ?? basename(path));
}

export const isEntry = (name: string): boolean => !isClutter(name) && !HOUSEKEEPING.test(name);

/** Everything that may have been submitted as a bot, sorted by name. */
export function entriesIn(folder: string): FoundBot[] {
  if (!isFolder(folder)) return [];
  const paths = readdirSync(folder)
    .filter(isEntry)
    .sort()
    .map((entry) => join(folder, entry));
  return paths.map((path) => ({ name: nameOf(path), path }));
}

/** Why there is nothing to open at `path`, as a phrase to append to the path. */
export function whyMissing(path: string): string | undefined {
  try {
    statSync(path);
    return undefined;
  } catch (error) {
    if (codeOf(error) === "ELOOP") return "is a symbolic link that loops.";
    if (codeOf(error) === "EACCES") return "is not readable.";
    if (path.includes("\ufffd")) return "has a name that is not UTF-8. Rename it.";
    const isLink = isFolder(dirname(path)) && codeOf(error) === "ENOENT" && lstatSync(path, { throwIfNoEntry: false });
    return isLink ? "is a broken symbolic link." : "does not exist.";
  }
}

/** Why a file's name shows that it is not a bot, as a phrase to append to the path. */
export function whyOtherFile(path: string): string | undefined {
  return isFolder(path) ? undefined : OTHER_FILES.find(([names]) => names.test(path))?.[1];
}

/** Returns nothing for an unreadable path. Opening it as a bot reports the reason. */
export function unlessUnreadable<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch (error) {
    if (["EACCES", "ENAMETOOLONG"].includes(codeOf(error) ?? "")) return undefined;
    throw error;
  }
}

/** Whether it is a program, or a folder that says how it starts. */
export function isPlainBot(path: string): boolean {
  if (isFolder(path)) return unlessUnreadable(() => hasManifest(path)) ?? false;
  return existsSync(path) && !whyOtherFile(path) && !isZip(path) && (!!languageOf(path) || isExecutableFile(path));
}

/** Whether it looks like a bot. Only opening it shows whether it can start. */
export function looksLikeBot(path: string): boolean {
  if (isPlainBot(path) || isZip(path)) return true;
  const hasProgram = (): boolean => possibleSources(path).length === 1 || archiveIn(path) !== undefined;
  return isFolder(path) && (unlessUnreadable(hasProgram) ?? false);
}

/** The bots that lie directly in a folder, in order of name. */
export const botsIn = (folder: string): FoundBot[] => entriesIn(folder).filter(({ path }) => looksLikeBot(path));
