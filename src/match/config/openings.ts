import { resolve } from "node:path";
import { foldSpelling } from "../../base/text.ts";
import type { KeyPath, YamlFile } from "../../base/yaml-file.ts";
import type { Game } from "../../game/game.ts";
import { callGame, parseOptions } from "../../game/game-run.ts";
import { Book } from "./book.ts";
import type { TournamentSection } from "./match-schema.ts";

/** Openings that have been checked: the whole options of each, or the path of a book. */
export type Openings = { count: number } & ({ list: unknown[] } | { book: string });

interface Setting {
  game: Game;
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
  { game, folder, given, loaded, load }: Setting,
): Promise<Openings> {
  if (typeof written === "string") {
    const path = resolve(folder, written.replaceAll("\\", "/"));
    return { book: path, count: await file.at(at, async () => (await Book.open(game, path)).check(loaded)) };
  }
  const list: unknown[] = [];
  for (const [index, set] of written.entries()) {
    const options = { ...(given as object), ...readSet(file, [...at, index], set, game) };
    list.push(await file.at([...at, index], () => load(parseOptions(game, options))));
  }
  return { list, count: list.length };
}
