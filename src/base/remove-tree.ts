import { randomUUID } from "node:crypto";
import { chmodSync, lstatSync, readdirSync, renameSync, rmdirSync, unlinkSync } from "node:fs";

/** Leaves room for one more name within the longest path that Linux takes. */
const LONG_PATH_BYTES: number = 2048;

/**
 * Deletes a tree made by untrusted code, which may be nested beyond the maximum path length, lack permissions, or have
 * names that are not UTF-8. It follows no links. Nothing may still be writing there.
 */
export function removeTree(root: string): void {
  const folders: Buffer[] = [];
  function take(path: Buffer): void {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) {
      chmodSync(path, 0o700);
      const isDeep = folders.length > 0 && path.length > LONG_PATH_BYTES;
      const place = isDeep ? Buffer.from(`${root}/${randomUUID()}`) : path;
      if (isDeep) renameSync(path, place);
      folders.push(place);
    } else if (stats) unlinkSync(path);
  }
  take(Buffer.from(root));
  for (const folder of folders) {
    for (const name of readdirSync(folder, "buffer")) take(Buffer.concat([folder, Buffer.from("/"), name]));
  }
  for (const folder of folders.reverse()) rmdirSync(folder);
}
