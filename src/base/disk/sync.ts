import { closeSync, fsyncSync, openSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { codeOf } from "../errors.ts";

function syncOne(path: string): void {
  const descriptor = openSync(path, "r");
  try {
    fsyncSync(descriptor);
  } catch (error) {
    // Some file systems cannot sync a folder.
    if (codeOf(error) !== "EINVAL") throw error;
  } finally {
    closeSync(descriptor);
  }
}

/** Flushes a folder and its contents to disk, so that they survive a power cut. Links are not followed. */
export function syncTree(root: string): void {
  const folders = [root];
  for (const folder of folders) {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (entry.isDirectory()) folders.push(join(folder, entry.name));
      else if (entry.isFile()) syncOne(join(folder, entry.name));
    }
    syncOne(folder);
  }
}

/** Flushes the directory entry of `path` to disk, along with those of the new folders above it, up to `top`. */
export function syncNames(path: string, top: string = path): void {
  for (let name = path; name.startsWith(top) && name !== dirname(name); name = dirname(name)) syncOne(dirname(name));
}
