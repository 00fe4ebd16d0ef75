import { lstatSync, readdirSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../base/errors.ts";
import { isInside, realPath } from "../../base/paths.ts";

/** Programs, libraries and what they need to start; never a place where people keep their own work. */
const SYSTEM_PATHS: Record<string, RegExp> = {
  "/": /^(s?bin|lib(32|64)?)$/,
  "/usr": /^(s?bin|lib(32|64|exec)?|include|share)$/,
  "/usr/local": /^(bin|lib(64|exec)?|include)$/,
  "/etc": /^(ld\.so\.cache|ld-musl-.*|alternatives|localtime|java(-?\d.*)?|crypto-policies)$/,
};

/** What a program may see of the file system. */
export interface Grants {
  /** Files and whole folders. */
  readable: string[];
  /** Folders that hold something hidden, and so are granted entry by entry. */
  listable: string[];
  /** Symbolic links, as pairs: where each is, and what it says. */
  links: string[];
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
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

/** Whether every sandboxed program may read this file or folder anyway. */
export function isSystemPath(path: string): boolean {
  const real = realPath(path);
  return systemGrants().readable.some((folder) => isInside(real, folder));
}

function grantAround(grants: Grants, path: string, hidden: string[]): void {
  const inside = hidden.filter((secret) => isInside(secret, path));
  if (inside.length === 0) {
    if (!grants.readable.some((folder) => isInside(path, folder))) grants.readable.push(path);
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
  const outermostFirst = readable.map(realPath).sort((a, b) => a.length - b.length);
  // Either would take the place of the program's own scratch folder, and show it every other program's.
  const shared = outermostFirst.find((path) => path === "/" || path === "/tmp");
  if (shared) throw new InputError(`A bot cannot be given all of ${shared}: move it into a folder of its own.`);
  for (const path of [...systemGrants().readable, ...outermostFirst]) grantAround(grants, path, secrets);
  return grants;
}
