import { mkdirSync, readdirSync, renameSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { syncNames, syncTree } from "../../base/disk/sync.ts";
import { WorkFolder } from "../../base/disk/work-folder.ts";
import { codeOf, InputError } from "../../base/errors.ts";
import { createRunFolder } from "./run-folder.ts";

function requireEmpty(folder: string): void {
  try {
    if (readdirSync(folder).length > 0)
      throw new InputError(`${folder} is not empty. A tournament needs a new folder.`);
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
  }
}

/**
 * Makes a run's folder: `chosen`, or else a new one under `logs`. It gets its name only once it is complete and on
 * disk, so any folder that exists can be resumed. `fill` makes the `draft`, and must copy nothing of the folders
 * `around` it.
 */
export function createWholeFolder(
  { logs, label, chosen }: { logs: string; label: string; chosen?: string | undefined },
  fill: (draft: string, around: string[]) => void,
): string {
  if (chosen !== undefined) requireEmpty(chosen);
  const parent = resolve(chosen === undefined ? logs : dirname(chosen));
  const firstNew = mkdirSync(parent, { recursive: true });
  const staging = new WorkFolder(parent, ".starting-");
  try {
    const draft = join(staging.path, "draft");
    fill(draft, [parent, staging.path]);
    syncTree(draft);
    const folder = resolve(chosen ?? createRunFolder(parent, label));
    renameSync(draft, folder);
    syncNames(folder, firstNew);
    return folder;
  } finally {
    staging.remove();
  }
}
