import { resolve } from "node:path";
import { foldSpelling } from "../../base/text.ts";
import type { KeyPath, YamlFile } from "../../base/yaml-file.ts";
import type { Game } from "../../game/game.ts";
import { callGame, parseOptions } from "../../game/game-run.ts";
import { Book } from "./book.ts";
import { checkOnce } from "./checked-books.ts";
import type { TournamentSection } from "./match-schema.ts";

/** Openings that have been checked: the whole options of each, or the path of a book. */
export type Openings = { count: number } & ({ list: unknown[] } | { book: string });

interface Setting {
  game: Game;
  /** A user's game may read a book in another way after any edit. */
  isBuiltIn: boolean;
  folder: string;
  /** The match file's `options`, before and after `load`. */
  given: unknown;
  loaded: unknown;
  load(options: unknown): unknown;
}

/**
 * The keys that one set names, read as forgivingly as `options` is. This only works for a game with no required
 * options.
 */
function readSet(file: YamlFile, at: KeyPath, set: object, game: Game): object {
  if (!callGame(game, "options", () => game.options.safeParse({})).success) return set;
  const named = new Set(Object.keys(set).map(foldSpelling));
  const whole = callGame(game, "options", () => file.read(game.options, at)) as object;
  return Object.fromEntries(Object.entries(whole).filter(([key]) => named.has(foldSpelling(key))));
}

export async function readOpenings(
  file: YamlFile,
  at: KeyPath,
  written: NonNullable<TournamentSection["openings"]>,
  { game, isBuiltIn, folder, given, loaded, load }: Setting,
): Promise<Openings> {
  if (typeof written === "string") {
    const path = resolve(folder, written.replaceAll("\\", "/"));
    const count = await file.at(at, async () => {
      const book = await Book.open(game, path);
      return isBuiltIn ? checkOnce(book, game.name, loaded) : book.check(loaded);
    });
    return { book: path, count };
  }
  const list: unknown[] = [];
  for (const [index, set] of written.entries()) {
    const options = { ...(given as object), ...readSet(file, [...at, index], set, game) };
    list.push(await file.at([...at, index], () => load(parseOptions(game, options))));
  }
  return { list, count: list.length };
}
