// The entries that Sky finds itself: in a project's folders of bots, or by a pattern.
import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { entriesOf } from "../../base/paths.ts";
import { type FoundBot, isFolder, isPlainBot } from "../../bot/find/entries.ts";
import { entriesFor, meansPath, writtenPath } from "../../bot/find/find-bot.ts";
import { type Collected, expandPattern, isPattern, nameMatcher } from "../../bot/find/glob.ts";
import { BUILT_IN_GAMES } from "../games/built-in-games.ts";
import { listUserGames } from "../games/game-source.ts";

/** Returns a test for whether an entry of a project's `bots/` is the folder for some game's bots. */
export function gameBotsFolderTest(project: string): (entry: FoundBot) => boolean {
  const games = new Set([...BUILT_IN_GAMES, ...listUserGames(project).keys()]);
  const isInBots = (path: string): boolean => dirname(path) === resolve(project, "bots");
  return ({ name, path }) => games.has(name) && isInBots(path) && isFolder(path) && !isPlainBot(path);
}

/** Leaves out the folders of games' bots. One that looks like a team's is kept, to be listed with that problem. */
export function withoutGameBotsFolders(project: string, entries: readonly Collected[]): Collected[] {
  const isGameBotsFolder = gameBotsFolderTest(project);
  return entries.flatMap((entry) => {
    if (!isGameBotsFolder(entry)) return entry;
    const problem =
      "has the name of a game, so it is treated as a folder of bots for that game. Rename it, or add a bot.yaml.";
    return entriesOf(entry.path).some((name) => /^(main|bot)\./i.test(name)) ? { ...entry, problem } : [];
  });
}

/** Every entry in a project's `bots/<game>/` and `bots/`. */
export const collectAll = (project: string, game: string): Collected[] =>
  withoutGameBotsFolders(project, entriesFor(project, game));

/** What a pattern matches. Returns nothing for a plain name or path, also one that only looks like a pattern. */
export function collectByPattern(project: string, game: string, wanted: string): Collected[] | undefined {
  if (!isPattern(wanted) || existsSync(writtenPath(project, wanted))) return undefined;
  if (meansPath(wanted)) return withoutGameBotsFolders(project, expandPattern(project, wanted));
  const all = collectAll(project, game);
  if (all.some(({ name, path }) => wanted === name || wanted === basename(path))) return undefined;
  const matches = nameMatcher(wanted);
  const named = all.filter(({ name, path }) => matches(name) || matches(basename(path)));
  return named.length > 0 ? named : expandPattern(project, wanted);
}
