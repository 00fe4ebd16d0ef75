import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { InputError } from "../../base/errors.ts";
import { packagePath } from "../../base/package.ts";
import { isExecutableFile, isInside, realPath } from "../../base/paths.ts";
import { didYouMean, excerpt } from "../../base/text.ts";
import { YamlFile } from "../../base/yaml-file.ts";
import { languageOf } from "../build/languages.ts";
import type { BotSpec } from "../spec.ts";
import { type BotSettings, botFileSchema } from "./bot-schema.ts";

export interface FoundBot {
  name: string;
  path: string;
}

/** Files that lie among bots, and have a run bit after a trip through Windows. */
const NEVER_A_BOT: RegExp =
  /^\.|~$|\.(md|txt|json|ya?ml|toml|game|h|hpp|log|csv|zip|pyc|test\.\w+|d\.ts)$|^(readme|license|makefile)$/i;

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

const nameOf = (path: string): string => (isFolder(path) ? basename(path) : basename(path, extname(path)));

function botFileIn(folder: string): string | undefined {
  const names = readdirSync(folder).filter((name) => /^bot\.ya?ml$/i.test(name));
  return names.length > 0 ? join(folder, names.includes("bot.yaml") ? "bot.yaml" : (names[0] as string)) : undefined;
}

/** The bots that lie directly in a folder, in order of name. */
export function botsIn(folder: string): FoundBot[] {
  if (!isFolder(folder)) return [];
  return readdirSync(folder)
    .sort()
    .filter((entry) => !NEVER_A_BOT.test(entry))
    .map((entry) => join(folder, entry))
    .filter((path) =>
      isFolder(path) ? botFileIn(path) : existsSync(path) && (languageOf(path) || isExecutableFile(path)),
    )
    .map((path) => ({ name: nameOf(path), path }));
}

function ownFolders(project: string, game: string): string[] {
  const forGame = resolve(project, "bots", game);
  return [...(isFolder(forGame) && !botFileIn(forGame) ? [forGame] : []), resolve(project, "bots")];
}

/** Every bot in a project's `bots/<game>/` and `bots/`. */
export function botsFor(project: string, game: string): FoundBot[] {
  return ownFolders(project, game).flatMap(botsIn);
}

/** The examples that come with Sky. */
export const bundledBots = (game: string): FoundBot[] => botsIn(packagePath("bots", game));

/** Gives a function that finds a bot's file or folder by its name, or by a path from `project`. */
export function botFinder(project: string, game: string): (wanted: string) => FoundBot {
  let shelves: FoundBot[][] | undefined;
  return (wanted) => {
    const path = resolve(project, wanted.replaceAll("\\", "/"));
    if (/[/\\]|^\.\.?$/.test(wanted))
      return { name: nameOf(path), path: existsSync(resolve(project, wanted)) ? resolve(project, wanted) : path };
    shelves ??= [...ownFolders(project, game).map(botsIn), bundledBots(game)];
    for (const shelf of shelves) {
      const [bot, twin] = shelf.filter((other) => other.name === wanted || basename(other.path) === wanted);
      if (bot && twin)
        throw new InputError(`"${excerpt(wanted)}" could be ${bot.path} or ${twin.path}. Give its path.`);
      if (bot) return bot;
    }
    // A folder with no bot.yaml, or a binary that has lost its run bit.
    const unlisted = ownFolders(project, game)
      .map((folder) => join(folder, wanted))
      .find(existsSync);
    if (unlisted !== undefined && wanted !== "" && wanted !== game) return { name: wanted, path: unlisted };
    if (extname(wanted) !== "" && existsSync(path)) return { name: nameOf(path), path };
    const known = [...new Set(shelves.flat().map(({ name }) => name))];
    const nearby = existsSync(path) && wanted !== "" ? ` Did you mean "./${excerpt(wanted)}"?` : "";
    const offer = known.length > 0 ? ` The bots are: ${excerpt(known.join(", "), 300)}.` : "";
    const hint = nearby || didYouMean(wanted, known) || offer;
    throw new InputError(`There is no bot "${excerpt(wanted)}" in bots/${game}/ or bots/.${hint}`);
  };
}

function readBotFile(folder: string): BotSettings {
  const path = botFileIn(folder);
  if (path === undefined) return {};
  if (existsSync(path) && !isInside(realpathSync(path), folder)) {
    throw new InputError(`${path} is a link that leaves the bot's folder.`);
  }
  return new YamlFile(path).read(botFileSchema);
}

/** The bot at a path, with `chosen` in place of what its `bot.yaml` says. */
export function describeBot(path: string, chosen: BotSettings & { name?: string; read?: string[] } = {}): BotSpec {
  if (!existsSync(path)) throw new InputError(`${resolve(path)} does not exist.`);
  const real = realpathSync(path);
  const own = isFolder(real) ? readBotFile(real) : {};
  const [run, build] = [chosen.run ?? own.run, chosen.build ?? own.build];
  const env = (own.env ?? chosen.env) && { ...own.env, ...chosen.env };
  const named = [chosen.run?.[0] ?? "", chosen.build?.[0] ?? ""].filter((word) => word.startsWith("/"));
  const programs = named.map((word) => resolve(word)).filter((word) => !isInside(realPath(dirname(word)), real));
  return {
    name: chosen.name ?? nameOf(resolve(path)),
    path: real,
    args: chosen.args ?? own.args ?? [],
    ...(env && { env }),
    ...(chosen.read && { read: chosen.read }),
    ...(programs.length > 0 && { programs }),
    ...(run && { run }),
    ...(build && { build }),
    transport: chosen.transport ?? own.transport ?? "stdio",
    protocol: chosen.protocol ?? own.protocol ?? "sky",
  };
}
