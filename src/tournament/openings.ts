// The openings of a stored tournament, and the order in which they are played.
import { closeSync, openSync, readSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { InputError } from "../base/errors.ts";
import { readLines } from "../base/text-file.ts";
import { createRandom, deriveSeed, type Seed } from "../game/random.ts";
import { Book } from "../match/config/book.ts";
import type { Openings } from "../match/config/openings.ts";
import { loadGame } from "../match/games/game-source.ts";
import type { Tournament } from "./folder.ts";

const WRITE_CHARACTERS: number = 64 * 1024;

/** Returns the options for a place in the order of openings. */
export type OpeningOptions = (opening: number) => unknown;

/**
 * A book is copied into the tournament's folder, as UTF-8 with LF line endings, so that `resume` plays the same one.
 */
export function storeOpenings(openings: Openings, folder: string): Openings {
  if ("list" in openings) return openings;
  const book = `openings${extname(openings.book).toLowerCase()}`;
  const file = openSync(join(folder, book), "wx");
  try {
    let pending = "";
    for (const line of readLines(openings.book)) {
      pending += `${line}\n`;
      if (pending.length < WRITE_CHARACTERS) continue;
      writeFileSync(file, pending);
      pending = "";
    }
    writeFileSync(file, pending);
  } finally {
    closeSync(file);
  }
  return { ...openings, book };
}

/** Stored tournaments depend on this exact order. */
function seededOrder(count: number, seed: Seed): Uint32Array {
  const random = createRandom(deriveSeed(seed, "openings"));
  const order = new Uint32Array(count);
  for (let next = 1; next < count; next++) {
    const place = random.int(next + 1);
    order[next] = order[place] as number;
    order[place] = next;
  }
  return order;
}

function readPart(path: string, start: number, end: number): string {
  const file = openSync(path, "r");
  try {
    const bytes = Buffer.allocUnsafe(end - start);
    return bytes.toString("utf8", 0, readSync(file, bytes, 0, bytes.length, start));
  } finally {
    closeSync(file);
  }
}

/** Keeps only where each opening begins, and reads it when it is wanted. */
function indexBook(book: Book, count: number, options: unknown): (index: number) => unknown {
  const [starts, firstLines] = [new Float64Array(count + 1), new Uint32Array(count)];
  let found = 0;
  for (const { start, end, line } of book.entries()) {
    [starts[found], starts[found + 1], firstLines[found]] = [start, end, line];
    found++;
  }
  if (found !== count)
    throw new InputError(`${book.path} has ${found} openings, but had ${count} when the tournament started.`);
  return (index) => {
    const text = readPart(book.path, starts[index] as number, starts[index + 1] as number);
    return book.parse({ line: firstLines[index] as number, lines: text.split("\n").slice(0, -1) }, options);
  };
}

/** After the last opening comes the first again. */
export async function openOpenings({
  openings,
  options,
  game,
  seed,
  folder,
}: Pick<Tournament, "openings" | "options" | "game" | "seed" | "folder">): Promise<OpeningOptions> {
  if (!openings) return () => options;
  const order = seededOrder(openings.count, seed);
  const optionsAt =
    "list" in openings
      ? (index: number): unknown => openings.list[index]
      : indexBook(await Book.open(await loadGame(game), join(folder, openings.book)), openings.count, options);
  return (opening) => optionsAt(order[opening % order.length] as number);
}
