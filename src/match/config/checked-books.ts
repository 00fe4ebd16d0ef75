// Checking a large book takes longer than many tournaments, and an engine's author plays the same one all day.
import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { digest } from "../../base/digest.ts";
import { unlessSystemError } from "../../base/errors.ts";
import { cachePath } from "../../base/package.ts";
import type { Book } from "./book.ts";

/** A file that is younger than this may be changed again without getting a new time. */
const SETTLED_MS: number = 2000;

function stampOf(path: string): unknown[] | undefined {
  const { dev, ino, size, ctimeMs } = statSync(path);
  return Date.now() - ctimeMs < SETTLED_MS ? undefined : [dev, ino, size, ctimeMs];
}

/** `book.check` for a built-in game. It is skipped if this build of Sky has passed the same file with these options. */
export function checkOnce(book: Book, game: string, options: unknown): number {
  const stamps = [book.path, fileURLToPath(import.meta.url)].map((path) => unlessSystemError(() => stampOf(path)));
  // The check itself reports a book that cannot be read.
  if (stamps.includes(undefined)) return book.check(options);
  const mark = cachePath("books", digest(book.path, stamps, game, options));
  const known = Number(unlessSystemError(() => readFileSync(mark, "utf8")));
  if (known > 0) return known;
  const count = book.check(options);
  unlessSystemError(() => {
    mkdirSync(cachePath("books"), { recursive: true });
    writeFileSync(mark, `${count}`);
  });
  return count;
}
