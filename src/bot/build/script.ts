import { closeSync, existsSync, mkdirSync, openSync, readFileSync, readSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { digest } from "../../base/digest.ts";
import { cachePath } from "../../base/package.ts";
import { readTextFile } from "../../base/text-file.ts";

const MAX_SCRIPT_BYTES: number = 64 * 1024 * 1024;

export function readHead(path: string): Buffer {
  const file = openSync(path, "r");
  try {
    const head = Buffer.alloc(256);
    return head.subarray(0, readSync(file, head));
  } finally {
    closeSync(file);
  }
}

export const readScript = (path: string): string => readTextFile(path, MAX_SCRIPT_BYTES).text;

/** The interpreter and its arguments from a `#!` line, with any `env` taken off. */
export function parseShebang(text: string): string[] | undefined {
  const words = /^#!(.{1,250})/.exec(text)?.[1]?.trim().split(/\s+/);
  if (!words?.[0]) return undefined;
  if (basename(words[0]) !== "env") return words;
  const rest = words.slice(words[1] === "-S" ? 2 : 1);
  return rest.length > 0 ? rest : undefined;
}

/** Whether an interpreter would stumble over how the script was saved. Shells alone mind a BOM and CRLF. */
export function needsCleaning(path: string, isShell: boolean): boolean {
  const bytes = readFileSync(path);
  const isUtf16 = bytes.subarray(0, 4).includes(0) || bytes[0] === 0xff || bytes[0] === 0xfe;
  const marked = bytes[0] === 0xef;
  return isUtf16 || (marked && bytes[3] === 0x23) || (isShell && (marked || bytes.includes("\r\n")));
}

/** A copy of a script as UTF-8 with LF line ends, kept by its content. */
export function cleanCopy(path: string, text: string): string {
  const folder = cachePath("scripts", digest(text));
  const copy = join(folder, basename(path));
  if (existsSync(copy)) return copy;
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${copy}.${process.pid}`, text);
  renameSync(`${copy}.${process.pid}`, copy);
  return copy;
}
