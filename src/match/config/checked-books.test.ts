import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { parseOptions } from "../../game/game-run.ts";
import { temporaryFolder } from "../../testing/index.ts";
import { loadGame } from "../games/game-source.ts";
import { Book } from "./book.ts";
import { checkOnce } from "./checked-books.ts";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

async function bookOf(text, cache = temporaryFolder()) {
  vi.stubEnv("SKY_CACHE", cache);
  const game = await loadGame({ kind: "built-in", name: "chess" });
  const book = await Book.open(game, join(temporaryFolder({ "book.pgn": text }), "book.pgn"));
  const checks = vi.spyOn(book, "check");
  return { book, checks, count: (options = {}) => checkOnce(book, "chess", parseOptions(game, options)) };
}

/** Makes it so long after the book was written. */
const setAge = ({ path }, milliseconds) => vi.spyOn(Date, "now").mockReturnValue(statSync(path).ctimeMs + milliseconds);

test("a book is checked once, and again when it or the options change", async () => {
  const { book, checks, count } = await bookOf("1. e4 e5 *\n1. d4 Kd7 *\n");
  setAge(book, 60_000);
  expect([count({ plies: 1 }), count({ plies: 1 })]).toEqual([2, 2]);
  expect(checks).toHaveBeenCalledTimes(1);
  expect(count).toThrow("book.pgn:2: 1... Kd7 is not a legal move");
  expect(count).toThrow("book.pgn:2");
  writeFileSync(book.path, "1. e5 *\n");
  expect(() => count({ plies: 1 })).toThrow("book.pgn:1");
});

test("a book that has just been written is not remembered", async () => {
  const { book, checks, count } = await bookOf("1. e4 *\n");
  setAge(book, 0);
  expect([count(), count()]).toEqual([1, 1]);
  expect(checks).toHaveBeenCalledTimes(2);
});

test("without a cache, a book is checked every time", async () => {
  const { book, checks, count } = await bookOf("1. e4 *\n", join(temporaryFolder({ file: "" }), "file"));
  setAge(book, 60_000);
  expect([count(), count()]).toEqual([1, 1]);
  expect(checks).toHaveBeenCalledTimes(2);
});
