import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { codeOf, InputError, messageOf } from "./errors.ts";

const MAX_TEXT_BYTES: number = 1024 * 1024;

export interface DecodedText {
  /** Without a byte-order mark, and with LF line ends. */
  text: string;
  /** The bytes were not Unicode and were read as Windows-1252, so letters beyond ASCII may be wrong. */
  guessed: boolean;
}

function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (bytes.length % 2 === 1) return undefined;
  if (first !== 0 && second === 0) return "utf-16le";
  return first === 0 && second !== 0 ? "utf-16be" : undefined;
}

/** Decodes text as editors save it: UTF-8 or UTF-16, with or without a mark, or a legacy code page. */
export function decodeText(bytes: Uint8Array, name: string): DecodedText {
  let text: string;
  let guessed = false;
  try {
    text = new TextDecoder(utf16Order(bytes) ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
    guessed = true;
  }
  if (text.includes("\0")) throw new InputError(`${name} is not UTF-8 or UTF-16 text. Save it as UTF-8.`);
  return { text: text.replace(/^\ufeff+/, "").replace(/\r\r?\n?/g, "\n"), guessed };
}

function readAtMost(path: string, limit: number): Buffer {
  // Opening must not wait for a writer, should a stranger's file be a named pipe.
  const file = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(file);
    if (stats.isDirectory()) throw new InputError(`${path} is a folder, not a file.`);
    if (!stats.isFile()) throw new InputError(`${path} is not a regular file.`);
    if (stats.size > limit)
      throw new InputError(`${path} is too large: ${stats.size} bytes, and the limit is ${limit}.`);
    const bytes = Buffer.alloc(stats.size);
    return bytes.subarray(0, readSync(file, bytes));
  } finally {
    closeSync(file);
  }
}

/** The one reader for every file that a person writes. Throws an `InputError` that names the cause. */
export function readTextFile(path: string, maxBytes: number = MAX_TEXT_BYTES): DecodedText {
  try {
    return decodeText(readAtMost(path, maxBytes), path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (codeOf(error) === "ENOENT") throw new InputError(`${path} does not exist.`);
    throw new InputError(`${path} cannot be read: ${messageOf(error)}`);
  }
}
