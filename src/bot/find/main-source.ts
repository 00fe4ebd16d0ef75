// Finds which file in a folder is the program when there is no `run`. Links are not followed, since the folder is
// untrusted.
import { type Dirent, readdirSync, statSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { InputError } from "../../base/errors.ts";
import { realPath } from "../../base/paths.ts";
import { excerpt } from "../../base/text.ts";
import { readTextFile } from "../../base/text-file.ts";
import { languageOf } from "../build/languages.ts";
import { isProject } from "../build/projects.ts";
import { readHead } from "../build/script.ts";
import { isClutter } from "./clutter.ts";

/** The usual names of a main file after `main`, without extensions, most likely first. */
const USUAL_NAMES: readonly string[] = ["__main__", "run", "start", "bot", "mybot", "agent", "player", "index"];
/** Helper programs that come with a bot but are not the bot. */
const HELPER_SCRIPT: RegExp =
  /^(tests?|conftest|setup|build|compile|install|configure|gradlew|mvnw|train|__init__)([._-]|$)|[._](test|spec|config|d)\.\w+$/i;
const SIDE_FOLDER: RegExp = /^(tests?|docs?|node_modules|venv|env|build|dist|target|out|old|backup)$/i;
const DOCUMENT: RegExp = /^(readme|licen[cs]e|requirements)|\.(md|pdf|docx?|odt|rtf|pptx?)$/i;
const ENTRY_POINT: RegExp = /^#!|__name__\s{0,9}==|\b(int|void|auto|fn|func)\s{1,9}main\s{0,9}\(/;
const NEEDS_MAIN: RegExp = /\.(c|cc|cpp|cxx|java|rs|go)$/i;
const IMPORTS: RegExp = /^\s*(import|from|source|\.)\s|\bfrom\s["']|\b(require|import)\(/;
/** Beyond this many, sources are distinguished only by their names. */
const MAX_READ_FILES: number = 200;
const MAX_READ_BYTES: number = 1024 * 1024;
const MAX_READ_TOTAL_BYTES: number = 8 * 1024 * 1024;
/** Two folders with programs already make the bot ambiguous. Any more only add to the message. */
const MAX_COMPARED_FOLDERS: number = 4;
/** An archive of a project often has a folder in a folder, and then `src`. */
const MAX_DEPTH: number = 3;

const stemOf = (name: string): string => basename(name, extname(name));

/** A name that is not UTF-8 cannot be opened. */
const direntsOf = (folder: string): Dirent[] =>
  readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !isClutter(name) && !name.includes("\ufffd"))
    .sort((a, b) => (a.name < b.name ? -1 : 1));

/** Whether a folder says how it starts. */
export const hasManifest = (folder: string): boolean =>
  readdirSync(folder).some((name) => /^bot\.ya?ml$/i.test(name)) || isProject(realPath(folder));

/** Whether a file begins as a Linux binary or a script does, with or without its execute permission. */
export const startsAsProgram = (head: Buffer): boolean => /^(.ELF|#!)/s.test(head.toString("latin1", 0, 4));

/** A folder's sources, or else its binaries and scripts. */
function programsIn(folder: string): string[] {
  const files = direntsOf(folder).flatMap((entry) => (entry.isFile() ? entry.name : []));
  const sources = files.filter((name) => languageOf(name));
  if (sources.length > 0) return sources;
  return files.filter((name) => !/\.(o|so)(\.|$)/.test(name) && startsAsProgram(readHead(join(folder, name))));
}

function textOf(path: string): string {
  try {
    return statSync(path).size > MAX_READ_BYTES ? "" : readTextFile(path).text;
  } catch (error) {
    if (error instanceof InputError) return "";
    throw error;
  }
}

/** Leaves out the modules: those that could not start, or that another imports and that are not named as a bot is. */
function withoutModules(folder: string, names: readonly string[]): string[] {
  if (names.length > MAX_READ_FILES) return [...names];
  const sizes = names.map((name) => statSync(join(folder, name)).size).filter((size) => size <= MAX_READ_BYTES);
  if (sizes.reduce((sum, size) => sum + size, 0) > MAX_READ_TOTAL_BYTES) return [...names];
  const files = names.map((name) => {
    const text = textOf(join(folder, name));
    const importing = text.split("\n").filter((line) => IMPORTS.test(line));
    return { name, starts: ENTRY_POINT.test(text), imports: new Set(importing.join(" ").split(/[^\p{L}\p{N}_-]+/u)) };
  });
  const programs = files.filter(({ name, starts }) => {
    if (NEEDS_MAIN.test(name)) return starts;
    const isImported = files.some((other) => other.name !== name && other.imports.has(stemOf(name)));
    return !isImported || (starts && USUAL_NAMES.includes(stemOf(name).toLowerCase()));
  });
  return (programs.length > 0 ? programs : files).map(({ name }) => name);
}

/** A folder's own programs, without their modules and helper scripts. */
export function programsOf(folder: string): string[] {
  const programs = programsIn(folder).filter((name) => !HELPER_SCRIPT.test(name));
  return programs.length > 1 ? withoutModules(folder, programs) : programs;
}

/** The folder's own programs that could be the bot. If there is exactly one, it is the bot. */
function candidatesIn(folder: string): string[] {
  const named = (names: readonly string[], stem: string): string[] =>
    names.filter((name) => stemOf(name).toLowerCase() === stem);
  const mains = named(programsIn(folder), "main");
  if (mains.length > 0) return mains;
  const programs = programsOf(folder);
  return USUAL_NAMES.map((stem) => named(programs, stem)).find((names) => names.length > 0) ?? programs;
}

/** The nearest folders, from `folder` down, that say how they start or hold programs. */
function foldersWithPrograms(folder: string, depth: number = 0): string[] {
  if (hasManifest(folder) || programsIn(folder).some((name) => !HELPER_SCRIPT.test(name))) return [folder];
  const inner = depth < MAX_DEPTH ? direntsOf(folder).filter((entry) => entry.isDirectory()) : [];
  return inner
    .filter(({ name }) => !SIDE_FOLDER.test(name))
    .flatMap(({ name }) => foldersWithPrograms(join(folder, name), depth + 1));
}

/** Every file that the folder might mean as its program, and every folder below it that says how it starts. */
export function possibleSources(folder: string): string[] {
  const sources = foldersWithPrograms(folder)
    .slice(0, MAX_COMPARED_FOLDERS)
    .flatMap((place) =>
      place !== folder && hasManifest(place) ? [place] : candidatesIn(place).map((name) => join(place, name)),
    );
  // A folder's only source is its bot, whatever it is called.
  const own = programsIn(folder);
  return sources.length === 0 && own.length === 1 ? own.map((name) => join(folder, name)) : sources;
}

/** The program that Sky starts, if it was chosen only by its name and that name is not `main`. */
export function chosenAmongSeveral(folder: string): string | undefined {
  const [source] = possibleSources(folder);
  return source && stemOf(source).toLowerCase() !== "main" && programsOf(dirname(source)).length > 1
    ? source
    : undefined;
}

/** The program to start for a folder that has no `run`. */
export function mainSource(folder: string): string {
  const sources = possibleSources(folder);
  const [main] = sources;
  if (main !== undefined && sources.length === 1 && statSync(main).isFile()) return main;
  const list = (names: string[]): string => excerpt(names.join(", "), 200);
  const held = direntsOf(folder).map(({ name }) => name);
  const found =
    sources.length > 0
      ? `It could be any of: ${list(sources.map((path) => path.slice(folder.length + 1)))}.`
      : held.length > 0
        ? `Sky found no program in it, only: ${list(held)}.`
        : "It is empty.";
  throw new InputError(`${folder} needs \`run\`, in a bot.yaml or in the match file, to say how to start it. ${found}`);
}

/** Whether nothing but documents lie beside `inner`, in each folder from there up to `outer`. */
function onlyWraps(outer: string, inner: string): boolean {
  if (inner === outer) return true;
  const others = direntsOf(dirname(inner)).filter(({ name }) => name !== basename(inner) && !DOCUMENT.test(name));
  return others.length === 0 && onlyWraps(outer, dirname(inner));
}

/**
 * The folder that is the bot: `folder`, or the one below it that holds the program. A script in `src` may read what
 * lies beside `src`, so it keeps the folder around it.
 */
export function botRoot(folder: string): string {
  const [inner, other] = foldersWithPrograms(folder);
  if (inner === undefined || inner === folder || other !== undefined) return folder;
  if (hasManifest(inner) || candidatesIn(inner).some((name) => languageOf(name)?.compile)) return inner;
  let root = inner;
  while (root !== folder && !onlyWraps(folder, root)) root = dirname(root);
  return root;
}

/** The archive that a folder holds in place of a program, as a course's submission server delivers it. */
export function archiveIn(folder: string): string | undefined {
  const zips = direntsOf(folder).filter((entry) => entry.isFile() && /\.zip$/i.test(entry.name));
  const [zip, other] = zips;
  return zip && !other && foldersWithPrograms(folder).length === 0 ? join(folder, zip.name) : undefined;
}
