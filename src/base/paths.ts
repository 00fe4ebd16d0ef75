import { relative, sep } from "node:path";

/** Whether `path` is `folder` or lies below it, by their names alone: resolve links first. */
export function isInside(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** For people: relative where it lies below the current folder. */
export function shortPath(path: string): string {
  return isInside(path, process.cwd()) ? relative(process.cwd(), path) || "." : path;
}
