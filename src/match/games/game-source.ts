import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, extname, join, resolve } from "node:path";
import { InputError } from "../../base/errors.ts";
import { didYouMean, excerpt, foldSpelling } from "../../base/text.ts";
import type { Game } from "../../game/game.ts";
import type { GameSource } from "../plan.ts";
import { BUILT_IN_GAMES, loadBuiltInGame } from "./built-in-games.ts";

const EXTENSIONS: readonly string[] = [".ts", ".mts", ".js", ".mjs", ".cjs"];

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

/** The module that a path means: itself, or a folder's `index`, `game` or namesake. */
function moduleAt(path: string): string | undefined {
  if (isFile(path)) return EXTENSIONS.includes(extname(path).toLowerCase()) ? path : undefined;
  const stems = [path, ...["index", "game", basename(path)].map((name) => join(path, name))];
  return stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension)).find(isFile);
}

/** The modules in `folder`'s `games/`, by name. In Sky's own checkout those are the built-in ones, and are left out. */
export function listUserGames(folder: string): Map<string, string> {
  const games = resolve(folder, "games");
  const found = new Map<string, string>();
  if (!statSync(games, { throwIfNoEntry: false })?.isDirectory()) return found;
  const isCheckout = existsSync(resolve(folder, "src/match/games/built-in-games.ts"));
  for (const entry of readdirSync(games).sort()) {
    const path = /^\.|\.(test|spec|d)\.\w+$/.test(entry) ? undefined : moduleAt(join(games, entry));
    const name = path === join(games, entry) ? basename(entry, extname(entry)) : entry;
    if (path !== undefined && !(isCheckout && BUILT_IN_GAMES.includes(name))) found.set(name, path);
  }
  return found;
}

/**
 * Finds a game by its name in `folder`'s `games/`, as a built-in one, or by a path from `folder`.
 * If it is the module that is `bundled` already, that is used.
 */
export async function findGame(name: string, folder: string, bundled?: GameSource): Promise<GameSource> {
  const own = listUserGames(folder);
  const known = [...own.keys(), ...BUILT_IN_GAMES];
  const meant = known.includes(name) ? name : known.find((other) => foldSpelling(other) === foldSpelling(name));
  if (meant !== undefined && !own.has(meant)) return { kind: "built-in", name: meant };
  const isPath = /[/\\]|\.\w+$/.test(name);
  const path = own.get(meant ?? "") ?? (isPath ? moduleAt(resolve(folder, name.replaceAll("\\", "/"))) : undefined);
  if (bundled?.kind === "module" && bundled.path === path) return bundled;
  if (path !== undefined) return await (await import("./game-module.ts")).bundleGame(path);
  if (isPath) throw new InputError(`There is no TypeScript or JavaScript module at ${resolve(folder, name)}.`);
  const hint = didYouMean(name, known) || ` The games are: ${known.join(", ")}.`;
  throw new InputError(`There is no game "${excerpt(name)}".${hint}`);
}

const builtIn: Map<string, Promise<Game>> = new Map();

export async function loadGame(source: GameSource): Promise<Game> {
  if (source.kind === "module") return (await import("./game-module.ts")).evaluateGame(source.path, source.code);
  if (!BUILT_IN_GAMES.includes(source.name)) throw new InputError(`There is no game "${excerpt(source.name)}".`);
  const game = builtIn.get(source.name) ?? loadBuiltInGame(source.name);
  builtIn.set(source.name, game);
  return await game;
}
