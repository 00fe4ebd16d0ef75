import { lstatSync } from "node:fs";
import { join } from "node:path";

const MANIFESTS: readonly string[] = ["Cargo.toml", "go.mod"];

/** Whether a folder is a Cargo project or a Go module, which Sky builds and runs with no `bot.yaml`. */
export function isProject(folder: string): boolean {
  return MANIFESTS.some((name) => lstatSync(join(folder, name), { throwIfNoEntry: false })?.isFile());
}
