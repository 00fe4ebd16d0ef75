import { existsSync, mkdirSync, readdirSync, rmdirSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { codeOf, InputError, messageOf } from "../../base/errors.ts";
import { REPLAY_FILE } from "../replay/replay-format.ts";

/** Makes a new folder under `logs`, named for the time in UTC and `label`. It never reuses an existing folder. */
export function createRunFolder(logs: string, label: string): string {
  const time = new Date().toISOString().slice(0, 19).replace("T", "_").replaceAll(":", "-");
  const stem = resolve(logs, `${time}_${label.replace(/[^\p{L}\p{N}_-]+/gu, "-").slice(0, 48)}`);
  try {
    mkdirSync(logs, { recursive: true });
    for (let copy = 1; ; copy++) {
      const folder = copy === 1 ? stem : `${stem}_${copy}`;
      try {
        mkdirSync(folder);
        return folder;
      } catch (error) {
        if (codeOf(error) !== "EEXIST") throw error;
      }
    }
  } catch (error) {
    throw new InputError(`The logs folder ${resolve(logs)} cannot be written: ${messageOf(error)}`);
  }
}

/** Does `work` in a new run folder. If it fails before it has written anything, no folder is left. */
export async function inRunFolder<Result>(
  logs: string,
  label: string,
  work: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = createRunFolder(logs, label);
  try {
    return await work(folder);
  } catch (error) {
    if (readdirSync(folder).length === 0) rmdirSync(folder);
    throw error;
  }
}

/** The folder in `logs` in which one of `files` was written last. */
export function newestRun(logs: string, ...files: string[]): string | undefined {
  if (!existsSync(logs) || !statSync(logs).isDirectory()) return undefined;
  const runs = readdirSync(logs, { withFileTypes: true }).flatMap((entry) =>
    files.flatMap((file) => {
      const stats = entry.isDirectory() && statSync(join(logs, entry.name, file), { throwIfNoEntry: false });
      return stats ? [{ folder: resolve(logs, entry.name), time: stats.mtimeMs }] : [];
    }),
  );
  return runs.sort((a, b) => a.time - b.time).at(-1)?.folder;
}

/** Finds a match from its folder, a file in it or a folder of matches. With no path, it finds the newest. */
export function findMatchFolder(given: string = "logs"): string {
  const path = resolve(given);
  if (existsSync(join(path, REPLAY_FILE))) return path;
  if (existsSync(path) && existsSync(join(dirname(path), REPLAY_FILE))) return dirname(path);
  const newest = newestRun(path, REPLAY_FILE) ?? newestRun(join(path, "matches"), REPLAY_FILE);
  if (newest !== undefined) return newest;
  if (existsSync(path))
    throw new InputError(`There is no match in ${path}. Give a folder that contains ${REPLAY_FILE}.`);
  throw new InputError(`${path} does not exist. Play a match first, or give the folder of an existing one.`);
}
