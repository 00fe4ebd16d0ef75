import { isUtf8 } from "node:buffer";
import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  copyFileSync,
  ftruncateSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readlinkSync,
  readSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { InputError } from "../../base/errors.ts";
import { cachePath } from "../../base/package.ts";
import { isInside, realPath } from "../../base/paths.ts";
import { excerpt } from "../../base/text.ts";
import { withBotFiles } from "../build/blame.ts";
import { relocated } from "../build/relocate.ts";

/** The size limit for a bot that is copied for a tournament. */
export const MAX_BOT_BYTES: number = 4 * 2 ** 30;
/** The size limit for a bot that is sent to workers, which is held in memory on the way. */
export const MAX_SENT_BYTES: number = 256 * 2 ** 20;
const MAX_FILES: number = 100_000;
/** Leaves room for the folder of any copy, within the longest path that Linux takes. */
const MAX_PATH_BYTES: number = 2048;
export const MAX_NAME_BYTES: number = 255;
const MAX_TARGET_BYTES: number = 4095;
const CHUNK_BYTES: number = 2 ** 20;

/** `path` is relative to the bot, and empty for the bot's own file or folder. */
export type BotFile = { path: string } & (
  | { kind: "folder" }
  | { kind: "file"; bytes: number; executable: boolean }
  | { kind: "link"; target: string }
);

/** Rewrites a link's target so that it means the same in a copy: the copy's own file, or the same file outside. */
function portableTarget(link: string, root: string): string {
  const target = readlinkSync(link);
  const place = resolve(dirname(link), target);
  if (Buffer.byteLength(place) > root.length + MAX_PATH_BYTES) return target;
  if (!isInside(place, root)) return isAbsolute(target) ? target : place;
  const staysInside = !isAbsolute(target) && !join(relative(root, dirname(link)), target).startsWith("../");
  return staysInside ? target : relative(dirname(link), place) || ".";
}

/**
 * What a bot consists of, each folder before its content. A link is listed and never followed, so a copy gives no
 * more access than the original. Devices, pipes, sockets, `.git`, the cache and `hidden` paths are left out.
 * A bot that cannot be copied is an `InputError`.
 */
export function listBotFiles(bot: string, hidden: readonly string[], maxBytes: number): BotFile[] {
  return withBotFiles(() => walk(bot, new Set([...hidden, cachePath()].map(realPath)), maxBytes));
}

function namesIn(folder: string): string[] {
  const names = readdirSync(folder, "buffer");
  const odd = names.find((name) => !isUtf8(name));
  if (odd) throw new InputError(`The name of ${excerpt(join(folder, odd.toString()), 200)} is not UTF-8. Rename it.`);
  return names.map((name) => name.toString()).sort();
}

function walk(bot: string, skipped: ReadonlySet<string>, maxBytes: number): BotFile[] {
  const root = realpathSync(bot);
  const files: BotFile[] = [];
  const waiting = [""];
  let bytes = 0;
  for (const path of waiting) {
    const full = join(root, path);
    if (path !== "" && (skipped.has(full) || basename(path) === ".git")) continue;
    if (Buffer.byteLength(path) > MAX_PATH_BYTES) {
      throw new InputError(`The bot ${bot} has a path of more than ${MAX_PATH_BYTES} bytes: ${excerpt(path)}`);
    }
    const stats = lstatSync(full);
    if (stats.isDirectory()) {
      files.push({ path, kind: "folder" });
      for (const name of namesIn(full)) waiting.push(join(path, name));
    } else if (stats.isFile()) {
      accessSync(full, constants.R_OK);
      files.push({ path, kind: "file", bytes: stats.size, executable: (stats.mode & 0o111) !== 0 });
      bytes += stats.size;
    } else if (stats.isSymbolicLink()) {
      const target = portableTarget(full, root);
      if (Buffer.byteLength(target) > MAX_TARGET_BYTES) {
        throw new InputError(`The target of the symbolic link ${excerpt(full, 200)} is too long.`);
      }
      files.push({ path, kind: "link", target });
    }
    if (waiting.length > MAX_FILES) throw new InputError(`The bot ${bot} has more than ${MAX_FILES} files.`);
    if (bytes > maxBytes) throw new InputError(`The bot ${bot} is larger than ${maxBytes / 2 ** 20} MB.`);
  }
  return files;
}

/** Never copy the original's mode: an untrusted set-user-id bit must not end up on a file that we own. */
export const modeOf = ({ executable }: { executable: boolean }): number => (executable ? 0o755 : 0o644);

/** A plain copy would fill in the holes of a sparse file, which a bot could use to fill the disk. */
function copySparse(source: string, target: string, bytes: number): void {
  const [chunk, zeros] = [Buffer.alloc(CHUNK_BYTES), Buffer.alloc(CHUNK_BYTES)];
  const from = openSync(source, "r");
  let to: number | undefined;
  try {
    to = openSync(target, "wx");
    ftruncateSync(to, bytes);
    for (let at = 0; at < bytes; at += CHUNK_BYTES) {
      const length = readSync(from, chunk, 0, CHUNK_BYTES, at);
      if (chunk.compare(zeros, 0, length, 0, length) === 0) continue;
      for (let done = 0; done < length; ) done += writeSync(to, chunk, done, length - done, at + done);
    }
  } finally {
    closeSync(from);
    if (to !== undefined) closeSync(to);
  }
}

/** Makes `copy`, which must not exist yet, of the `files` that `listBotFiles` found in `bot`. */
export function copyBotFiles(bot: string, files: readonly BotFile[], copy: string): void {
  mkdirSync(dirname(copy), { recursive: true });
  for (const file of files) {
    const target = join(copy, file.path);
    if (file.kind === "folder") mkdirSync(target);
    else if (file.kind === "link") symlinkSync(file.target, target);
    else {
      const source = join(bot, file.path);
      const isSparse = file.bytes > CHUNK_BYTES && lstatSync(source).blocks * 512 < file.bytes / 2;
      const text = relocated(bot, file);
      if (text !== undefined) writeFileSync(target, text, { flag: "wx" });
      else if (isSparse) copySparse(source, target, file.bytes);
      else copyFileSync(source, target, constants.COPYFILE_FICLONE);
      chmodSync(target, modeOf(file));
    }
  }
}
