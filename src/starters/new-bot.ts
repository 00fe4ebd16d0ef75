import { basename, extname, resolve } from "node:path";
import { InputError } from "../base/errors.ts";
import { shortPath } from "../base/paths.ts";
import { botsIn, listBots } from "../bot/find-bot.ts";
import type { Game } from "../game/game.ts";
import { findGame, loadGame } from "../match/game-source.ts";
import { findStarterLanguage, STARTER_LANGUAGES, type StarterLanguage } from "./languages.ts";
import { checkName, type Written, writeNewFiles } from "./new-files.ts";
import { starterBot } from "./starter-bot.ts";

export interface BotWish {
  game: string;
  /** Left out: as the name's extension says, or else Python. */
  language?: string;
}

/** Where a new bot goes in `project`. It must not share a name with another, or a match file could find neither. */
export function botPath(project: string, game: Pick<Game, "name">, name: string, extension: string): string {
  const twin = listBots(project, game.name).find((bot) => bot.name === name);
  if (twin) throw new InputError(`${shortPath(twin.path)} exists already, so nothing was written.`);
  const shelf = resolve(project, "bots", game.name);
  const shelfIsBot = botsIn(resolve(project, "bots")).some(({ path }) => path === shelf);
  return resolve(shelfIsBot ? resolve(project, "bots") : shelf, name + extension);
}

/** `mine.cpp` names both the bot and its language. */
function splitName(given: string, wanted: string | undefined): { name: string; language: StarterLanguage } {
  const implied = STARTER_LANGUAGES.find(({ extension }) => extension === extname(given).toLowerCase());
  const name = implied ? given.slice(0, -implied.extension.length) : given;
  checkName("bot", name);
  const language = findStarterLanguage(wanted ?? implied?.id ?? "python");
  if (implied && implied !== language) {
    throw new InputError(`${basename(given)} is a name for ${implied.name}, but the language is ${language.name}.`);
  }
  return { name, language };
}

export async function newBot(project: string, given: string, wish: BotWish): Promise<Written> {
  const { name, language } = splitName(given, wish.language);
  const game = await loadGame(await findGame(wish.game, project));
  const path = botPath(project, game, name, language.extension);
  const { source, caveat } = await starterBot(game, language.id);
  return {
    files: writeNewFiles(project, { [path]: source }),
    notes: [
      ...(caveat ? [caveat] : []),
      `Change its ${language.entry}. To play it, list ${name} under \`bots:\` in a match file.`,
    ],
    next: [{ command: ["sky", "check", name, "--game", wish.game], purpose: "try it" }],
  };
}
