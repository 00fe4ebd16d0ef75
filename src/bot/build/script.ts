import {
  closeSync,
  constants,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { basename, join, resolve } from "node:path";
import { digest } from "../../base/digest.ts";
import { InputError } from "../../base/errors.ts";
import { cachePath } from "../../base/package.ts";
import { isInside, realPath, statOf } from "../../base/paths.ts";
import { formatBytes } from "../../base/text.ts";
import { decodeText } from "../../base/text-file.ts";
import { isStablePath } from "../../sandbox/launch/paths.ts";
import { cacheError } from "./blame.ts";

const MAX_SCRIPT_BYTES: number = 64 * 2 ** 20;
/** How much of a script is looked at for its line endings, its imports and the programs that it calls. */
const START_BYTES: number = 256 * 1024;

/** A path in the bot that is a regular file there, after links. A copy of the bot has no `.git`. */
export function ownFile({ root }: { root: string }, name: string): string | undefined {
  const path = resolve(root, name);
  if (!statOf(path)?.isFile()) return undefined;
  const real = realPath(path);
  const isInGit = [path, real].some((place) => /\/\.git(\/|$)/.test(place.slice(root.length)));
  return isInside(real, root) && !isInGit && isStablePath(path, root) ? path : undefined;
}

export const makefileOf = (scope: { root: string }): string | undefined =>
  ownFile(scope, "Makefile") ?? ownFile(scope, "makefile");

export function readHead(path: string, bytes: number = 256): Buffer {
  // Open without blocking, in case an untrusted file is a named pipe with no writer.
  const file = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const head = Buffer.allocUnsafe(Math.min(bytes, fstatSync(file).size));
    return head.subarray(0, readSync(file, head));
  } finally {
    closeSync(file);
  }
}

export const isBinary = (head: Buffer): boolean => head.toString("latin1", 0, 4) === "\x7fELF";

export function readScript(path: string): string {
  const bytes = readHead(path, MAX_SCRIPT_BYTES + 1);
  if (bytes.length <= MAX_SCRIPT_BYTES) return decodeText(bytes, path).text;
  throw new InputError(`${path} is too large: the limit for a source file is ${formatBytes(MAX_SCRIPT_BYTES)}.`);
}

const isUtf16 = (bytes: Buffer): boolean => bytes.subarray(0, 2).includes(0) || bytes[0] === 0xff || bytes[0] === 0xfe;

/** The beginning of a file of any size, as text to search. A script may carry an archive after its last line. */
export function readStart(path: string): string {
  const bytes = readHead(path, START_BYTES);
  const isBigEndian = bytes[0] === 0 || bytes[0] === 0xfe;
  const encoding = isUtf16(bytes) ? (isBigEndian ? "utf-16be" : "utf-16le") : "utf-8";
  return new TextDecoder(encoding).decode(bytes).split("\0", 1)[0] ?? "";
}

/** The interpreter and its arguments from a `#!` line, with any `env` taken off. */
export function parseShebang(text: string): string[] | undefined {
  const words = /^#!(.{1,250})/.exec(text)?.[1]?.trim().split(/\s+/);
  if (!words?.[0]) return undefined;
  if (basename(words[0]) !== "env") return words;
  const rest = words.slice(words[1] === "-S" ? 2 : 1);
  return rest.length > 0 ? rest : undefined;
}

/**
 * Whether the script's encoding or line endings would break its interpreter. Only shells have trouble with a BOM or
 * CRLF.
 */
export function needsCleaning(path: string, isShell: boolean): boolean {
  const bytes = readHead(path, 4);
  const marked = bytes[0] === 0xef;
  return isUtf16(bytes) || (marked && bytes[3] === 0x23) || (isShell && (marked || readStart(path).includes("\r\n")));
}

/** A copy of a script as UTF-8 with LF line endings, cached by its content. */
export function cleanCopy(path: string): string {
  const text = readScript(path);
  const folder = cachePath("scripts", digest(text));
  const copy = join(folder, basename(path));
  if (existsSync(copy)) return copy;
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `.${process.pid}`), text);
    renameSync(join(folder, `.${process.pid}`), copy);
  } catch (error) {
    throw cacheError(error);
  }
  return copy;
}
