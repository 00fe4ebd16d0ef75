// The folder that holds the bots that Sky has unpacked.
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { digest } from "../../base/digest.ts";
import { MachineError, messageOf } from "../../base/errors.ts";
import { cachePath } from "../../base/package.ts";
import { isInside, realPath } from "../../base/paths.ts";
import { type PackedFile, writePackedFiles } from "./packed-files.ts";

const home = (): string => realPath(cachePath("unpacked"));

/** `key` identifies the content. The folder is named after `original`, so that messages are recognisable. */
export const unpackedPath = (key: string, original: string): string =>
  join(home(), digest(key), basename(original).slice(-60));

export const isUnpacked = (path: string): boolean => isInside(path, home());

export function keepUnpacked(folder: string, files: readonly PackedFile[]): string {
  try {
    writePackedFiles(folder, files);
  } catch (error) {
    // Another process may have been quicker.
    if (existsSync(folder)) return folder;
    throw new MachineError(
      `Bots cannot be unpacked in ${home()}: ${messageOf(error)}. Set SKY_CACHE to another folder.`,
    );
  }
  return folder;
}

/** Rewrites cache paths in a message, so that it refers to `team.zip/bot.yaml`. */
export function withoutCachePaths(message: string): string {
  const [first, ...rest] = message.split(`${home()}/`);
  return first + rest.map((part) => part.replace(/^[0-9a-f]{32}\//, "")).join("");
}
