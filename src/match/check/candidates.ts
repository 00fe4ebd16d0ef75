// Resolves the arguments of `sky check` to bots.
import { basename, dirname } from "node:path";
import { InputError } from "../../base/errors.ts";
import { realPath } from "../../base/paths.ts";
import { excerpt } from "../../base/text.ts";
import type { ChosenSettings } from "../../bot/find/describe-bot.ts";
import {
  botsIn,
  entriesIn,
  type FoundBot,
  isEntry,
  isFolder,
  isZip,
  normalName,
  unlessUnreadable,
  whyMissing,
} from "../../bot/find/entries.ts";
import { botFinder, splitRevision, writtenPath } from "../../bot/find/find-bot.ts";
import type { Collected } from "../../bot/find/glob.ts";
import { hasManifest, possibleSources, programsOf } from "../../bot/find/main-source.ts";
import { collectAll, collectByPattern, withoutGameBotsFolders } from "../config/collect-bots.ts";
import type { FileEntry } from "../config/read-bots.ts";

/** Where words are looked up. `entries` are those of the match file, if there is one. */
export interface Search {
  project: string;
  game: string;
  entries: readonly FileEntry[];
}

const isMain = (path: string): boolean => /^main\.\w+$/i.test(basename(path));

/** Whether a folder is a folder of bots, rather than a single bot. */
function holdsBots(folder: string, game: string): boolean {
  if (!isFolder(folder) || hasManifest(folder)) return false;
  if (basename(folder) === "bots" || folder.endsWith(`/bots/${game}`)) return true;
  const bots = botsIn(folder);
  const sources = possibleSources(folder);
  if (sources.length !== 1) return bots.length > 1;
  // One team's file may have a name, such as bot.py, that makes it look like the whole folder's program.
  const isWhole = ({ path }: FoundBot): boolean =>
    isZip(path) || (isFolder(path) && (hasManifest(path) || possibleSources(path).some(isMain)));
  return bots.filter(isWhole).length > 1 || (!sources.some(isMain) && programsOf(folder).length > 2);
}

const entryAt = (path: string, { entries }: Search): FileEntry | undefined =>
  entries.find((entry) => entry.chosen.rev === undefined && realPath(entry.path) === realPath(path));

/** What the match file chooses for the bot at a path. */
const chosenFor = (path: string, search: Search): ChosenSettings => ({
  ...entryAt(path, search)?.chosen,
  name: undefined,
});

/** The entries that a pattern or a folder of bots stands for. Returns nothing for a word that means one bot. */
export function collectFor(wanted: string, search: Search): Collected[] | undefined {
  const { project, game } = search;
  if (splitRevision(project, game, wanted).rev !== undefined) return undefined;
  const matched = collectByPattern(project, game, wanted);
  if (matched?.length === 0) throw new InputError(`Nothing matches the pattern ${excerpt(wanted)}.`);
  const folder = writtenPath(project, wanted);
  if (matched || wanted === "" || entryAt(folder, search) || !unlessUnreadable(() => holdsBots(folder, game)))
    return matched;
  return basename(folder) === "bots" ? collectAll(dirname(folder), game) : entriesIn(folder);
}

/** One bot, by its name, its path, or the name that the match file gives it. */
export function findOne(wanted: string, search: Search): FileEntry {
  try {
    const { bot, rev } = splitRevision(search.project, search.game, wanted);
    const { name, path } = botFinder(search.project, search.game)(bot);
    return { name: rev === undefined ? name : `${name}@${rev}`, path, chosen: { ...chosenFor(path, search), rev } };
  } catch (error) {
    const entry = search.entries.find(({ name }) => name === normalName(wanted));
    if (entry && error instanceof InputError) return entry;
    throw error;
  }
}

/** Removes duplicates. A shell's `bots/*` also expands to clutter, and to the folders of other games' bots. */
export function findSeveral(words: readonly string[], search: Search): (Collected & FileEntry)[] {
  const entries = words.flatMap((wanted) => {
    const path = writtenPath(search.project, wanted);
    const isGameBotsFolder = withoutGameBotsFolders(search.project, [{ name: basename(path), path }]).length === 0;
    if (!isEntry(basename(path)) || (isGameBotsFolder && basename(path) !== search.game)) return [];
    const collected = collectFor(wanted, search);
    if (collected) return collected.map((entry) => ({ ...entry, chosen: chosenFor(entry.path, search) }));
    const entry = findOne(wanted, search);
    if (whyMissing(entry.path) === "does not exist.") throw new InputError(`${entry.path} does not exist.`);
    return [entry];
  });
  return [...new Map(entries.map((entry) => [`${entry.name}\0${entry.path}`, entry])).values()];
}
