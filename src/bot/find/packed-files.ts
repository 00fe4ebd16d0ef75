// Untrusted files that arrive as a list of paths: in an upload, an archive or a git tree.
import { mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../base/errors.ts";
import { excerpt } from "../../base/text.ts";
import { MAX_NAME_BYTES, modeOf } from "./bot-files.ts";

/** `path` is inside the bot's folder, with / between its parts. */
export type PackedFile = { path: string } & (
  | { kind: "folder" }
  | { kind: "file"; content: Uint8Array; executable: boolean }
  | { kind: "link"; target: string }
);

export const MAX_PACKED_BYTES: number = 256 * 2 ** 20;
/** Counting folders too. */
export const MAX_PACKED_FILES: number = 50_000;
const MAX_PATH_BYTES: number = 1024;

/** Every path must stay inside the folder, and be one that can be written there. */
export function checkPaths(files: readonly { path: string; kind?: string }[], maxBytes: number = MAX_PATH_BYTES): void {
  const isPlain = (part: string): boolean =>
    !/^\.{0,2}$|[\p{C}\\]/u.test(part) && Buffer.byteLength(part) <= MAX_NAME_BYTES;
  const leaves = new Set<string>();
  for (const { path, kind } of files) {
    if (Buffer.byteLength(path) > maxBytes || !path.split("/").every(isPlain)) {
      throw new InputError(`"${excerpt(path)}" is not a plain relative path of at most ${maxBytes} bytes.`);
    }
    if (kind === "folder") continue;
    if (leaves.has(path)) throw new InputError(`"${path}" is sent twice.`);
    leaves.add(path);
  }
  const folders = new Set(["."]);
  for (const { path, kind } of files) {
    for (let parent = kind === "folder" ? path : dirname(path); !folders.has(parent); parent = dirname(parent)) {
      if (leaves.has(parent)) throw new InputError(`"${parent}" is both a file and a folder.`);
      folders.add(parent);
    }
    if (leaves.size + folders.size > MAX_PACKED_FILES) {
      throw new InputError(`it has more than ${MAX_PACKED_FILES} files and folders.`);
    }
  }
}

/**
 * A link's target may have `..` only at its start. A later `..` could follow another link, and so escape further than
 * it seems.
 */
export function leadsOutside(link: { path: string; target: string }): boolean {
  const parts = link.target.split("/").filter((part) => part !== "" && part !== ".");
  const climbs = parts.lastIndexOf("..") + 1;
  const climbsFirst = parts.slice(0, climbs).every((part) => part === "..");
  return !/^[^/\0][^\0]{0,1024}$/.test(link.target) || !climbsFirst || climbs >= link.path.split("/").length;
}

/** Writes files whose paths have been checked. The folder appears whole or not at all. */
export function writePackedFiles(folder: string, files: readonly PackedFile[]): void {
  mkdirSync(dirname(folder), { recursive: true });
  const staging = mkdtempSync(`${folder}.part`);
  const draft = join(staging, "bot");
  try {
    mkdirSync(draft);
    for (const file of files) {
      const path = join(draft, file.path);
      mkdirSync(file.kind === "folder" ? path : dirname(path), { recursive: true });
      if (file.kind === "link") symlinkSync(file.target, path);
      if (file.kind === "file") writeFileSync(path, file.content, { mode: modeOf(file), flag: "wx" });
    }
    renameSync(draft, folder);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
