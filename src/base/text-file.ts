import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { codeOf, InputError, messageOf } from "./errors.ts";

const MAX_TEXT_BYTES: number = 1024 * 1024;
const PIECE_BYTES: number = 64 * 1024;

/** DOS programs end a file with Ctrl-Z, and old books and maps still have it. */
const withoutEndMark = (text: string): string => (text.endsWith("\x1a") ? text.slice(0, -1) : text);

export interface DecodedText {
  /** Without a byte-order mark, and with LF line endings. */
  text: string;
  /** The bytes were not Unicode and were read as Windows-1252, so non-ASCII characters may be wrong. */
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
  return {
    text: withoutEndMark(text)
      .replace(/^\ufeff+/, "")
      .replace(/\r\r?\n?/g, "\n"),
    guessed,
  };
}

function openRegularFile(path: string): { file: number; size: number } {
  // Open without blocking, in case an untrusted file is a named pipe with no writer.
  const file = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const stats = fstatSync(file);
  if (stats.isFile()) return { file, size: stats.size };
  closeSync(file);
  throw new InputError(stats.isDirectory() ? `${path} is a folder, not a file.` : `${path} is not a regular file.`);
}

function unreadable(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  if (codeOf(error) === "ENOENT") return new InputError(`${path} does not exist.`);
  return new InputError(`${path} cannot be read: ${messageOf(error)}`);
}

function readAtMost(path: string, limit: number): Buffer {
  const { file, size } = openRegularFile(path);
  try {
    if (size > limit) throw new InputError(`${path} is too large: ${size} bytes, and the limit is ${limit}.`);
    const bytes = Buffer.alloc(size);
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
    throw unreadable(path, error);
  }
}

function* decodeInPieces(path: string): Generator<string> {
  const { file } = openRegularFile(path);
  try {
    const bytes = Buffer.allocUnsafe(PIECE_BYTES);
    let decoder: TextDecoder | undefined;
    for (let length = readSync(file, bytes); length > 0; length = readSync(file, bytes)) {
      const piece = bytes.subarray(0, length);
      decoder ??= new TextDecoder(utf16Order(piece) ?? "utf-8");
      yield decoder.decode(piece, { stream: true });
    }
  } finally {
    closeSync(file);
  }
}

/** Like `readTextFile`, for a file of any size. Letters of a legacy code page come out as U+FFFD. */
export function* readLines(path: string): Generator<string> {
  const split = (text: string): string[] => text.replaceAll("\ufeff", "").split(/\r\r?\n?|\n/);
  let rest = "";
  try {
    for (const piece of decodeInPieces(path)) {
      if (piece.includes("\0")) throw new InputError(`${path} is not UTF-8 or UTF-16 text. Save it as UTF-8.`);
      // A trailing CR may be the first half of a CRLF.
      const held = /\r{0,2}$/.exec(piece.slice(-2))?.[0] ?? "";
      const lines = split(rest + piece.slice(0, piece.length - held.length));
      rest = lines.pop() + held;
      if (rest.length > MAX_TEXT_BYTES) throw new InputError(`${path} has a line of over ${MAX_TEXT_BYTES} bytes.`);
      yield* lines;
    }
  } catch (error) {
    throw unreadable(path, error);
  }
  rest = withoutEndMark(rest);
  if (rest !== "") yield* split(rest).slice(0, 1);
}
