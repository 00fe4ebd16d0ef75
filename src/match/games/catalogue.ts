import { existsSync, readdirSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { messageOf } from "../../base/errors.ts";
import { languageOf } from "../../bot/build/languages.ts";
import { botsIn, type FoundBot, isEntry, isZip, unlessUnreadable } from "../../bot/find/entries.ts";
import { bundledBots } from "../../bot/find/find-bot.ts";
import { gameBotsFolderTest } from "../config/collect-bots.ts";
import { BUILT_IN_GAMES } from "./built-in-games.ts";
import { findGame, listUserGames, loadGame } from "./game-source.ts";
import { protocolNames } from "./protocols.ts";

export interface ListedGame {
  name: string;
  description: string;
  players: { min: number; max: number };
  protocols: string[];
  /** Null for a built-in game. */
  path: string | null;
}

export interface GameList {
  games: ListedGame[];
  /** Modules in `games/` that cannot be played. */
  broken: { name: string; error: string }[];
}

export interface ListedBot {
  name: string;
  path: string;
  /** Null for a bot in `bots/` itself. */
  game: string | null;
  /** A language, `folder`, `archive` or `executable`. */
  kind: string;
  /** One of the examples that come with Sky. */
  bundled: boolean;
}

/** The games in a project's `games/`, and the built-in ones. */
export async function listGames(project: string = "."): Promise<GameList> {
  const own = listUserGames(project);
  const list: GameList = { games: [], broken: [] };
  for (const name of new Set([...own.keys(), ...BUILT_IN_GAMES])) {
    try {
      const game = await loadGame(await findGame(name, project));
      const { players, description = "" } = game;
      list.games.push({ name, description, players, protocols: protocolNames(game), path: own.get(name) ?? null });
    } catch (error) {
      list.broken.push({ name, error: messageOf(error) });
    }
  }
  return list;
}

function listed(bots: FoundBot[], game: string | null, bundled: boolean): ListedBot[] {
  return bots.map((bot) => {
    const ofFile = isZip(bot.path) ? "archive" : (languageOf(bot.path)?.name ?? "executable");
    const kind = statSync(bot.path).isDirectory() ? "folder" : ofFile;
    return { ...bot, game, kind, bundled };
  });
}

/** The bots in a project's `bots/`, and those that come with Sky. */
export function listBots(project: string = "."): ListedBot[] {
  const folder = resolve(project, "bots");
  const isGameBotsFolder = gameBotsFolderTest(project);
  const general = botsIn(folder).filter((bot) => !isGameBotsFolder(bot));
  const entries =
    existsSync(folder) && statSync(folder).isDirectory() ? readdirSync(folder).filter(isEntry).sort() : [];
  const games = entries.filter((entry) => !general.some(({ path }) => path === resolve(folder, entry)));
  const own = [
    ...listed(general, null, false),
    ...games.flatMap((game) => listed(unlessUnreadable(() => botsIn(resolve(folder, game))) ?? [], game, false)),
  ];
  const bundled = BUILT_IN_GAMES.flatMap((game) => listed(bundledBots(game), game, true));
  return [...own, ...bundled.filter((bot) => !own.some(({ path }) => path === bot.path))];
}
