import { randomUUID } from "node:crypto";
import { chmodSync, lstatSync, readdirSync, renameSync, rmdirSync, unlinkSync } from "node:fs";

/** Leaves room for one more name within the longest path that Linux takes. */
const LONG_PATH_BYTES: number = 2048;

/**
 * Deletes what a stranger made, which may be nested past the longest path, closed by its mode, or named in any bytes.
 * It follows no link. Nothing may still be writing there.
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
