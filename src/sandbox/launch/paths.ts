import { lstatSync, readlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../base/errors.ts";
import { cachePath } from "../../base/package.ts";
import { entriesOf, isInside, realPath, statOf } from "../../base/paths.ts";

/** Programs, libraries and what they need to start; never a place where people keep their own work. */
const SYSTEM_PATHS: Record<string, RegExp> = {
  "/": /^(s?bin|lib(32|64)?)$/,
  "/usr": /^(s?bin|lib(32|64|exec)?|include|share)$/,
  "/usr/local": /^(bin|lib(64|exec)?|include)$/,
  "/etc": /^(ld\.so\.cache|ld-musl-.*|alternatives|localtime|java(-?\d.*)?|crypto-policies)$/,
};

const MAX_LINKS: number = 40;

/** What a program may see of the file system. */
export interface Grants {
  /** Files and whole folders. */
  readable: string[];
  /** Folders that hold something hidden, and so are granted entry by entry. */
  listable: string[];
  /** Symbolic links, as pairs: where each is, and what it says. */
  links: string[];
}

function grant(grants: Grants, path: string): boolean {
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  if (isLink) grants.links.push(path, readlinkSync(path));
  return !isLink;
}

let system: Grants | undefined;

function systemGrants(): Grants {
  if (system) return system;
  system = { readable: [], listable: [], links: [] };
  for (const [folder, names] of Object.entries(SYSTEM_PATHS)) {
    for (const name of entriesOf(folder)) {
      if (names.test(name) && grant(system, join(folder, name))) system.readable.push(join(folder, name));
    }
  }
  return system;
}

const isInAny = (path: string, folders: readonly string[]): boolean => folders.some((folder) => isInside(path, folder));

/** Whether every sandboxed program may read this file or folder anyway. */
export const isSystemPath = (path: string): boolean => isInAny(realPath(path), systemGrants().readable);

/** Throws an `InputError` for a real path that no program can be given. */
export function checkReadable(path: string): void {
  // These would take the place of the program's own scratch folder, and show it other programs' or their processes.
  if (["/", "/tmp", "/dev", "/dev/shm"].includes(path)) {
    throw new InputError(`A bot cannot be given access to all of ${path}: move the bot into a folder of its own.`);
  }
  if (isInside(path, "/proc"))
    throw new InputError(`A bot cannot be given access to ${path}, or anything else in /proc.`);
}

/** A tournament hides all its entrants in every match, and so passes the same long list again and again. */
const resolved: WeakMap<readonly string[], string[]> = new WeakMap();

/** Those of `hidden`, and Sky's cache, that a program could otherwise reach. Nothing hides its `own` paths from it. */
export function hiddenAmong(readable: readonly string[], hidden: readonly string[], own: readonly string[]): string[] {
  const secrets = resolved.get(hidden) ?? hidden.map(realPath);
  resolved.set(hidden, secrets);
  const reachable = [...systemGrants().readable, ...readable.map(realPath)];
  const given = own.map(realPath);
  const among = [...secrets, realPath(cachePath())].filter((path) => isInAny(path, reachable) && !given.includes(path));
  const needed = among.find((path) => reachable.includes(path) && statOf(path)?.isDirectory());
  if (needed === undefined) return among;
  throw new InputError(`Bots need ${needed}, so it cannot be hidden from them. Give the project a folder of its own.`);
}

/** Each place that the kernel passes on its way to a path, and for a link also its target. */
function* stepsTo(path: string): Generator<[place: string, target: string | undefined]> {
  const ahead = path.split("/");
  let here = "/";
  let links = 0;
  for (let part = ahead.shift(); part !== undefined && links < MAX_LINKS; part = ahead.shift()) {
    const next = part === ".." ? dirname(here) : join(here, part);
    const target = statOf(next, "link")?.isSymbolicLink() ? readlinkSync(next) : undefined;
    yield [next, target];
    if (target === undefined) here = next;
    else {
      links++;
      ahead.unshift(...target.split("/"));
      if (target.startsWith("/")) here = "/";
    }
  }
}

/**
 * Whether an untrusted path will still lead where it does now. Through /proc or another bot's build, a running
 * program could turn it elsewhere after Sky has checked it.
 */
export function isStablePath(path: string, ownFolder: string): boolean {
  const changing = ["/proc", realPath(cachePath("builds"))];
  for (const [place, target] of stepsTo(path)) {
    // The kernel gets past a place whose path is too long or not UTF-8, and Sky cannot see where to.
    if (!statOf(place, "link") || target?.includes("\ufffd")) return false;
    if (isInAny(place, changing) && !isInside(place, ownFolder) && !isInside(ownFolder, place)) return false;
  }
  return true;
}

/** Without the links on the way, a program could reach a path by its real name alone. */
function grantLinks(grants: Grants, path: string): void {
  for (const [link, target] of stepsTo(path)) {
    if (target === undefined) continue;
    const isThere = isInAny(link, grants.readable) || grants.links.some((known, at) => at % 2 === 0 && known === link);
    if (!isThere && !isInAny(link, ["/proc", "/dev"])) grants.links.push(link, target);
  }
}

function grantAround(grants: Grants, path: string, hidden: string[]): void {
  const inside = hidden.filter((secret) => isInside(secret, path));
  if (inside.length === 0) {
    if (!isInAny(path, grants.readable)) grants.readable.push(path);
  } else if (!inside.includes(path) && !grants.listable.includes(path)) {
    grants.listable.push(path);
    for (const name of entriesOf(path)) {
      if (grant(grants, join(path, name))) grantAround(grants, join(path, name), inside);
    }
  }
}

/** The nearest path decides: a readable one inside a hidden folder stays readable. Of two equal ones, hidden wins. */
export function grantsFor(readable: string[], hidden: string[] = []): Grants {
  const secrets = hidden.map(realPath);
  const grants: Grants = { readable: [], listable: [], links: [...systemGrants().links] };
  const real = readable.map(realPath);
  const outermostFirst = real.toSorted((a, b) => a.length - b.length);
  for (const path of real) checkReadable(path);
  for (const path of [...systemGrants().readable, ...outermostFirst]) grantAround(grants, path, secrets);
  for (const [index, path] of readable.entries()) if (path !== real[index]) grantLinks(grants, path);
  return grants;
}
