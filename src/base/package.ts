import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(folder: string): string {
  return existsSync(join(folder, "package.json")) || folder === "/" ? folder : findRoot(dirname(folder));
}

const root: string = findRoot(dirname(fileURLToPath(import.meta.url)));

/** A file that ships with Sky, whether Sky runs from its source or from its bundle. */
export function packagePath(...parts: string[]): string {
  return join(root, ...parts);
}

let version: string | undefined;

export function skyVersion(): string {
  version ??= (JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string }).version;
  return version;
}

/** The cache folder, for files that Sky can recreate: the launcher and built bots. */
export function cachePath(...parts: string[]): string {
  const { SKY_CACHE, XDG_CACHE_HOME } = process.env;
  return join(SKY_CACHE || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "sky-arena"), ...parts);
}
