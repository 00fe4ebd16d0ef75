import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, extname, join, resolve } from "node:path";
import { InputError } from "../../base/errors.ts";
import { entriesOf } from "../../base/paths.ts";
import { didYouMean, excerpt, foldSpelling } from "../../base/text.ts";
import { readHead } from "../../bot/build/script.ts";
import { isPlainBot } from "../../bot/find/entries.ts";
import type { Game } from "../../game/game.ts";
import { isGameName } from "../../game/set-up.ts";
import type { GameSource } from "../plan.ts";
import { BUILT_IN_GAMES, loadBuiltInGame } from "./built-in-games.ts";

const EXTENSIONS: readonly string[] = [".ts", ".mts", ".js", ".mjs", ".cjs"];

const GAME_FILE_HEAD: number = 64 * 1024;

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

/** The module that a path means: itself, or a folder's `index`, `game` or the file with the folder's name. */
function moduleAt(path: string): string | undefined {
  if (isFile(path)) return EXTENSIONS.includes(extname(path).toLowerCase()) ? path : undefined;
  const stems = [path, ...["index", "game", basename(path)].map((name) => join(path, name))];
  return stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension)).find(isFile);
}

/** A folder's `game.yaml`. Beside a module it may be that module's own data, unless it says what to run. */
export function gameFileIn(path: string): string | undefined {
  const name = entriesOf(path)
    .sort()
    .findLast((entry) => /^game\.ya?ml$/i.test(entry));
  const file = name && join(path, name);
  return file && isFile(file) && (!moduleAt(path) || /^\W*run\W*:/im.test(readHead(file, GAME_FILE_HEAD).toString()))
    ? file
    : undefined;
}

/** The module or the referee that a path means. */
function gameAt(path: string): string | undefined {
  if (gameFileIn(path)) return path;
  return moduleAt(path) ?? (isFile(path) && isPlainBot(path) ? path : undefined);
}

const isModule = (path: string): boolean => isFile(path) && EXTENSIONS.includes(extname(path).toLowerCase());

/** The games in `folder`'s `games/`, by name. In Sky's own checkout those are the built-in ones, and are left out. */
export function listUserGames(folder: string): Map<string, string> {
  const games = resolve(folder, "games");
  const found = new Map<string, string>();
  if (!statSync(games, { throwIfNoEntry: false })?.isDirectory()) return found;
  const isCheckout = existsSync(resolve(folder, "src/match/games/built-in-games.ts"));
  for (const entry of readdirSync(games).sort()) {
    const path = /^\.|\.(test|spec|d)\.\w+$/.test(entry) ? undefined : gameAt(join(games, entry));
    if (path === undefined) continue;
    const name = path === join(games, entry) && isFile(path) ? basename(entry, extname(entry)) : entry;
    // A script beside a module of its name is that module's tool.
    const isTool = !isModule(path) && (found.has(name) || !isGameName(name));
    if (!isTool && !(isCheckout && BUILT_IN_GAMES.includes(name))) found.set(name, path);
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
  const path = own.get(meant ?? "") ?? (isPath ? gameAt(resolve(folder, name.replaceAll("\\", "/"))) : undefined);
  if (bundled?.kind === "module" && bundled.path === path) return bundled;
  if (path !== undefined && !isModule(path)) {
    return (await import("./referee-source.ts")).describeReferee(path, gameFileIn(path));
  }
  if (path !== undefined) return await (await import("./game-module.ts")).bundleGame(path);
  if (isPath)
    throw new InputError(
      `There is no TypeScript or JavaScript module at ${resolve(folder, name)}, nor a program or a folder with a game.yaml.`,
    );
  const hint = didYouMean(name, known) || ` The games are: ${known.join(", ")}.`;
  throw new InputError(`There is no game "${excerpt(name)}".${hint}`);
}

const builtIn: Map<string, Promise<Game>> = new Map();

export async function loadGame(source: GameSource): Promise<Game> {
  if (source.kind === "module") return (await import("./game-module.ts")).evaluateGame(source.path, source.code);
  if (source.kind === "referee") return (await import("../../referee/referee-game.ts")).refereeGame(source);
  if (!BUILT_IN_GAMES.includes(source.name)) throw new InputError(`There is no game "${excerpt(source.name)}".`);
  const game = builtIn.get(source.name) ?? loadBuiltInGame(source.name);
  builtIn.set(source.name, game);
  return await game;
}
