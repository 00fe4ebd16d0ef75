import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { MachineError } from "../../base/errors.ts";
import { packagePath } from "../../base/package.ts";
import { isExecutableFile } from "../../base/paths.ts";
import { excerpt } from "../../base/text.ts";
import { searchPath } from "./environment.ts";

/** Finds a sandbox wrapper by its path, or by its name beside the match file in `project`, in sandbox/ or on PATH. */
export function findWrapper(name: string, project?: string): string {
  const shipped = packagePath("sandbox");
  const folders = name.includes("/") ? [project ?? ".", shipped] : [project ?? shipped, shipped, ...searchPath()];
  const candidates = folders.map((folder) => resolve(folder, name));
  const found = candidates.find(isExecutableFile);
  if (found !== undefined) return found;
  const exists = candidates.some((path) => existsSync(path));
  const missing = project === undefined ? "was not found" : "is neither next to this file nor on PATH";
  // An error in a match file has named the key already.
  const subject = project === undefined ? `The sandbox wrapper "${excerpt(name)}"` : excerpt(name);
  throw new MachineError(`${subject} ${exists ? "is not executable" : missing}.`);
}
