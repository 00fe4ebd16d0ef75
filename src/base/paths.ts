import { accessSync, constants, lstatSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { codeOf } from "./errors.ts";

/** Whether `path` is `folder` or lies below it, by their names alone: resolve links first. */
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

/** For people: relative where it lies below the current folder. */
export function shortPath(path: string): string {
  return isInside(path, process.cwd()) ? relative(process.cwd(), path) || "." : path;
}

export function isExecutableFile(path: string): boolean {
  try {
    // Most paths of a search do not exist, and an error is dear.
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Nothing where the path leads to nothing. A failure of the machine is thrown. */
function unlessAbsent<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "EACCES", "ELOOP", "ENAMETOOLONG"].includes(codeOf(error) ?? "")) return undefined;
    throw error;
  }
}

/** What a path leads to, or with `link` what it is itself. */
export function statOf(path: string, of: "target" | "link" = "target"): Stats | undefined {
  return unlessAbsent(() => (of === "link" ? lstatSync : statSync)(path, { throwIfNoEntry: false }));
}

/** The names in a folder, or none if it cannot be listed. */
export const entriesOf = (folder: string): string[] => unlessAbsent(() => readdirSync(folder)) ?? [];
