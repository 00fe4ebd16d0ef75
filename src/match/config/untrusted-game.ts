// A game runs outside the sandbox, and is found by name in ./games. So that folder must not be one that was submitted
// with a bot.
import { join } from "node:path";
import { InputError } from "../../base/errors.ts";
import { isInside, realPath, shortPath } from "../../base/paths.ts";
import { excerpt, foldSpelling } from "../../base/text.ts";
import { splitRevision, writtenPath } from "../../bot/find/find-bot.ts";
import { BUILT_IN_GAMES } from "../games/built-in-games.ts";
import { listUserGames } from "../games/game-source.ts";
import { isKnownModule } from "../games/known-modules.ts";
import { collectByPattern } from "./collect-bots.ts";

function refuseIf(name: string, project: string, isSuspect: () => boolean): void {
  const found = [...listUserGames(project)].filter(([own]) => foldSpelling(own) === foldSpelling(name));
  const path = found.map(([, module]) => module).find((module) => !isKnownModule(module));
  if (path === undefined || !isSuspect()) return;
  const shown = excerpt(shortPath(path), 200);
  const advice =
    "If it is yours, give that path as the game. If not, run Sky from a folder that contains no games supplied with a bot.";
  throw new InputError(`The game ${shown} may have come with a bot, and would run outside the sandbox. ${advice}`);
}

const holdsGames = (path: string, project: string): boolean =>
  isInside(join(realPath(project), "games"), realPath(path)) || path === join(project, "games");

const collectsGames = (word: string, project: string, game: string): boolean =>
  collectByPattern(project, game, word)?.some(({ path }) => holdsGames(path, project)) ?? false;

/** For a match file, whose folder is the organiser's: a pattern may take in an entry that is called `games`. */
export function refuseCollectedGame(name: string, project: string, bots: readonly string[]): void {
  refuseIf(name, project, () => bots.some((word) => collectsGames(word, project, name)));
}

/**
 * For `sky check` and `sky play`, which may be run in an untrusted folder. A game that this user has played before is
 * trusted.
 */
export function refuseCheckedGame(name: string | undefined, bots: readonly string[]): void {
  if (name === undefined) return;
  const project = process.cwd();
  const replacesBuiltIn = BUILT_IN_GAMES.some((own) => foldSpelling(own) === foldSpelling(name));
  const isInBot = (word: string): boolean =>
    holdsGames(writtenPath(project, splitRevision(project, name, word).bot), project) ||
    collectsGames(word, project, name);
  refuseIf(name, project, () => replacesBuiltIn || bots.some(isInBot));
}
