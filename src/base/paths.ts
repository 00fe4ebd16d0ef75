import { accessSync, constants, lstatSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { codeOf } from "./errors.ts";

/** Whether `path` is `folder` or is inside it. It compares names only, so resolve links first. */
export function isInside(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** Also for a path that does not exist yet. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path === dirname(path) ? path : join(realPath(dirname(path)), basename(path));
  }
}

/** A path for display: relative if it is inside the current folder. */
export function shortPath(path: string): string {
  return isInside(path, process.cwd()) ? relative(process.cwd(), path) || "." : path;
}

export function isExecutableFile(path: string): boolean {
  try {
    // Most paths tried in a search do not exist, and throwing an error is slow.
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Returns nothing if the path does not exist. Errors that are the machine's fault are thrown. */
function unlessAbsent<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "EACCES", "ELOOP", "ENAMETOOLONG"].includes(codeOf(error) ?? "")) return undefined;
    throw error;
  }
}

/** The type of what a path points to or, with `link`, of the path itself. */
export function statOf(path: string, of: "target" | "link" = "target"): Stats | undefined {
  return unlessAbsent(() => (of === "link" ? lstatSync : statSync)(path, { throwIfNoEntry: false }));
}

/** The names in a folder, or none if it cannot be listed. */
export const entriesOf = (folder: string): string[] => unlessAbsent(() => readdirSync(folder)) ?? [];
