import { basename, extname, join, resolve } from "node:path";
import { stringify } from "yaml";
import { InputError } from "../base/errors.ts";
import { shortPath } from "../base/paths.ts";
import { looksLikeBot } from "../bot/find/entries.ts";
import { entriesFor, gameBotsFolder } from "../bot/find/find-bot.ts";
import { skyProtocol } from "../bot/supervise/sky-protocol.ts";
import type { Game } from "../game/game.ts";
import type { Protocol } from "../game/protocol.ts";
import { findGame, loadGame } from "../match/games/game-source.ts";
import { loadProtocol } from "../match/games/protocols.ts";
import { findStarterLanguage, STARTER_LANGUAGES, type StarterLanguage } from "./languages.ts";
import { checkName, type Written, writeNewFiles } from "./new-files.ts";
import { starterBot } from "./starter-bot.ts";
import { OWN_FOLDER_LAST } from "./templates/python.ts";

export interface BotWish {
  game: string;
  /** Default: the language implied by the name's extension, or else Python. */
  language?: string;
  /** Default: sky. */
  protocol?: string;
}

/** Where a new bot goes in `project`. It must not share a name with another, or a match file could find neither. */
export function botPath(project: string, game: Pick<Game, "name">, name: string, extension: string): string {
  const twin = entriesFor(project, game.name).find((bot) => bot.name === name && looksLikeBot(bot.path));
  if (twin) throw new InputError(`${shortPath(twin.path)} already exists, so nothing was written.`);
  return resolve(gameBotsFolder(project, game.name) ?? resolve(project, "bots"), name + extension);
}

/** `mine.cpp` names both the bot and its language. */
function splitName(given: string, wanted: string | undefined): { name: string; language: StarterLanguage } {
  const implied = STARTER_LANGUAGES.find(({ extension }) => extension === extname(given).toLowerCase());
  const name = implied ? given.slice(0, -implied.extension.length) : given;
  checkName("bot", name);
  const language = findStarterLanguage(wanted ?? implied?.id ?? "python");
  if (implied && implied !== language) {
    throw new InputError(
      `${basename(given)} has the extension of ${implied.name}, but the language is ${language.name}.`,
    );
  }
  return { name, language };
}

/** A bot's files by path, and what its author should know. */
interface Draft {
  texts: Record<string, string>;
  notes: string[];
}

async function skyDraft(project: string, game: Game, name: string, language: StarterLanguage): Promise<Draft> {
  const path = botPath(project, game, name, language.extension);
  const { source, caveat } = await starterBot(game, language.id);
  const hidesModule = language.id === "python" && source.split("\n").includes(`import ${name}`);
  return {
    texts: { [path]: hidesModule ? OWN_FOLDER_LAST + source.replace("import sys\n", "") : source },
    notes: [...(caveat ? [caveat] : []), `The function to change is ${language.entry}.`],
  };
}

/** A folder, so that its bot.yaml names the protocol wherever it plays. */
function skeletonDraft(folder: string, protocol: Protocol, named: string, language: StarterLanguage): Draft {
  const skeletons = protocol.skeletons?.() ?? {};
  const source = skeletons[language.extension];
  if (source === undefined) {
    const others = STARTER_LANGUAGES.filter(({ extension }) => extension in skeletons).map(({ id }) => id);
    const offer = others.length > 0 ? `Its languages are: ${others.join(", ")}.` : "Leave out --protocol.";
    throw new InputError(`The protocol ${named} has no starter in ${language.name}. ${offer}`);
  }
  return {
    texts: {
      [join(folder, `main${language.extension}`)]: source,
      [join(folder, "bot.yaml")]: stringify({ protocol: named }),
    },
    notes: ["Its functions return default values until you fill them in."],
  };
}

export async function newBot(project: string, given: string, wish: BotWish): Promise<Written> {
  const { name, language } = splitName(given, wish.language);
  const game = await loadGame(await findGame(wish.game, project));
  const named = wish.protocol ?? "sky";
  const protocol = await loadProtocol(game, named);
  const { texts, notes } =
    protocol === skyProtocol || game.refereeProgram
      ? await skyDraft(project, game, name, language)
      : skeletonDraft(botPath(project, game, name, ""), protocol, named, language);
  return {
    files: writeNewFiles(project, texts),
    notes: [...notes, `To play it, list ${name} under \`bots:\` in a match file.`],
    next: [{ command: ["sky", "check", name, "--game", wish.game], purpose: "try it" }],
  };
}
