import { existsSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { InputError } from "../../base/errors.ts";
import { packagePath } from "../../base/package.ts";
import { shortPath } from "../../base/paths.ts";
import { didYouMean, excerpt } from "../../base/text.ts";
import {
  botsIn,
  entriesIn,
  type FoundBot,
  isFolder,
  isPlainBot,
  looksLikeBot,
  nameOf,
  normalName,
  spelledOnDisk,
} from "./entries.ts";
import { isPattern } from "./glob.ts";

/** The folder for one game's bots: `bots/<game>/`, unless that is itself a bot. */
export function gameBotsFolder(project: string, game: string): string | undefined {
  const folder = resolve(project, "bots", game);
  return isFolder(folder) && isPlainBot(folder) ? undefined : folder;
}

/** The entries of a project's `bots/<game>/`, and those of its `bots/`. */
function entriesByFolder(project: string, game: string): FoundBot[][] {
  const forGame = gameBotsFolder(project, game);
  const general = entriesIn(resolve(project, "bots")).filter(({ path }) => path !== forGame || !isFolder(path));
  return forGame === undefined ? [general] : [entriesIn(forGame), general];
}

/** Every entry in a project's `bots/<game>/` and `bots/`. */
export const entriesFor = (project: string, game: string): FoundBot[] => entriesByFolder(project, game).flat();

/** The examples that come with Sky. */
export const bundledBots = (game: string): FoundBot[] => botsIn(packagePath("bots", game));

export const meansPath = (wanted: string): boolean => /[/\\]|^\.\.?$/.test(wanted);

/** A path as a person wrote it, perhaps on Windows or macOS. */
export function writtenPath(project: string, written: string): string {
  const literal = resolve(project, written);
  return existsSync(literal) ? literal : spelledOnDisk(resolve(project, written.replaceAll("\\", "/")));
}

/** Among entries with the same name, prefer a program or a folder with a bot.yaml. */
function chooseAmong(named: FoundBot[], wanted: string, warn: (text: string) => void): FoundBot | undefined {
  const bots = named.filter(({ path }) => looksLikeBot(path));
  const plain = bots.filter(({ path }) => isPlainBot(path));
  const [bot, twin] = plain.length > 0 ? plain : bots;
  if (bot && twin) throw new InputError(`"${excerpt(wanted)}" could be ${bot.path} or ${twin.path}. Give its path.`);
  const other = bots.find((each) => each !== bot);
  if (bot && other) {
    warn(`"${excerpt(wanted)}" means ${shortPath(bot.path)} here. For ${shortPath(other.path)}, give its path.`);
  }
  return bot;
}

/** Returns a function that finds a bot's file or folder by its name, or by a path from `project`. */
export function botFinder(
  project: string,
  game: string,
  warn: (text: string) => void = () => {},
): (wanted: string) => FoundBot {
  let own: FoundBot[][] | undefined;
  return (wanted) => {
    const path = writtenPath(project, wanted);
    if (meansPath(wanted)) return { name: nameOf(path), path };
    own ??= entriesByFolder(project, game);
    const folders = [...own, entriesIn(packagePath("bots", game))];
    const isNamed = (bot: FoundBot): boolean => [bot.name, normalName(basename(bot.path))].includes(normalName(wanted));
    for (const entries of folders) {
      const bot = chooseAmong(entries.filter(isNamed), wanted, warn);
      if (bot) return bot;
    }
    // A folder that needs `run`, or a binary that has lost its execute permission.
    const unlisted = [join("bots", game, wanted), join("bots", wanted)]
      .map((place) => writtenPath(project, place))
      .find(existsSync);
    if (unlisted !== undefined && wanted !== "" && wanted !== game) return { name: wanted, path: unlisted };
    if (extname(wanted) !== "" && existsSync(path)) return { name: nameOf(path), path };
    const noBot = own.flat().find(isNamed);
    if (noBot) return noBot;
    const known = [...new Set(folders.flat().flatMap((bot) => (looksLikeBot(bot.path) ? bot.name : [])))];
    const nearby = existsSync(path) && wanted !== "" ? ` Did you mean "./${excerpt(wanted)}"?` : "";
    const offer = known.length > 0 ? ` The bots are: ${excerpt(known.join(", "), 300)}.` : "";
    const hint = nearby || didYouMean(wanted, known) || offer;
    throw new InputError(`There is no bot "${excerpt(wanted)}" in bots/${game}/ or bots/.${hint}`);
  };
}

/** Splits `BOT@REV`. A name, a path or a revision may itself contain an @, so the split is chosen by what exists. */
export function splitRevision(project: string, game: string, word: string): { bot: string; rev?: string } {
  if (!word.includes("@") || /[*?]/.test(word)) return { bot: word };
  const names = [...entriesFor(project, game), ...bundledBots(game)].flatMap(({ name, path }) => [
    name,
    basename(path),
  ]);
  const exists = (bot: string): boolean => names.includes(normalName(bot)) || existsSync(writtenPath(project, bot));
  const splits = [...word.matchAll(/(?<=.)@(?=.)/g)].map(({ index }) => ({
    bot: word.slice(0, index),
    rev: word.slice(index + 1),
  }));
  if (exists(word)) return { bot: word };
  const isDeleted = ({ bot }: { bot: string }): boolean =>
    meansPath(bot) && !bot.endsWith("/") && !isPattern(bot) && isFolder(dirname(writtenPath(project, bot)));
  return splits.findLast(({ bot }) => exists(bot)) ?? splits.find(isDeleted) ?? { bot: word };
}
