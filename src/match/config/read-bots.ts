// A match file's `bots`: those that it names must be able to play, and those that Sky collects may be skipped.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { InputError, MachineError } from "../../base/errors.ts";
import { realPath, shortPath, statOf } from "../../base/paths.ts";
import { excerpt } from "../../base/text.ts";
import type { KeyPath, YamlFile } from "../../base/yaml-file.ts";
import { notesOn } from "../../bot/build/prepare.ts";
import { type ChosenSettings, openBot } from "../../bot/find/describe-bot.ts";
import type { FoundBot } from "../../bot/find/entries.ts";
import { botFinder, meansPath, splitRevision, writtenPath } from "../../bot/find/find-bot.ts";
import type { Collected } from "../../bot/find/glob.ts";
import { distinctNames } from "../../bot/find/names.ts";
import { isUnpacked } from "../../bot/find/unpacked.ts";
import type { BotSpec, SkippedEntry } from "../../bot/spec.ts";
import { predictSandboxProblems } from "../check/predict-problems.ts";
import { loadProtocol } from "../games/protocols.ts";
import { type Admission, admitBot, admitEntry, blamingBot, isSkipped } from "./admit-bot.ts";
import { collectAll, collectByPattern } from "./collect-bots.ts";
import type { BotEntry } from "./match-schema.ts";

/** A bot as the file names it or Sky collected it, before it is opened. */
export interface FileEntry extends Collected {
  chosen: ChosenSettings;
}

export interface Entrants {
  bots: BotSpec[];
  /** Where Sky collected the bots itself: the entries that do not play. */
  skipped: SkippedEntry[];
  /** What the organiser should know of the entries, such as that two share a name. */
  warnings: string[];
  /** For each of `bots`: what the file chose for it. */
  chosen: ChosenSettings[];
  /** What the bots and the skipped entries came from. */
  entries: FileEntry[];
}

/** An item of `bots`, with what it stands for. */
type Item = { place: KeyPath; chosen: ChosenSettings } & ({ named: string } | { collected: Collected[] });

/** A bot with the path at which it was found, which for an archive is not the one from which it runs. */
export interface Admitted {
  spec: BotSpec;
  found: string;
}

function readItem(
  entry: BotEntry,
  place: KeyPath,
  { folder, game, find }: { folder: string; game: string; find: (wanted: string) => FoundBot },
): Item {
  const { path: written, ...keys }: Exclude<BotEntry, string> = typeof entry === "string" ? { path: entry } : entry;
  const { bot: path, rev = keys.rev } = written === undefined ? {} : splitRevision(folder, game, written);
  if (rev !== (keys.rev ?? rev)) throw new InputError("give a revision after @ or as rev, not both.");
  const wanted = path ?? keys.name;
  if (wanted === undefined) throw new InputError("a bot needs a name or a path.");
  if (path === undefined && meansPath(wanted)) {
    throw new InputError(`a name cannot be a path. Write path: ${excerpt(wanted)}`);
  }
  const chosen = { ...keys, rev, read: keys.read?.map((extra) => resolve(folder, extra)) };
  const collected = path === undefined ? undefined : collectByPattern(folder, game, path);
  if (collected?.length === 0) throw new InputError(`nothing matches the pattern ${excerpt(wanted)}.`);
  if (collected && keys.name !== undefined)
    throw new InputError("a pattern can match many bots, so it cannot have a name.");
  if (collected) return { place, chosen, collected };
  const isPlainPath = typeof entry !== "string" && path !== undefined && existsSync(writtenPath(folder, path));
  return { place, chosen, named: isPlainPath ? writtenPath(folder, wanted) : find(wanted).path };
}

async function admitNamed(file: YamlFile, item: Item & { named: string }, admission: Admission): Promise<BotSpec> {
  const { place, named, chosen } = item;
  const { binaryProtocol } = admission.game;
  const spec = await file.at(place, () => blamingBot(() => openBot(named, { ...chosen, binaryProtocol })));
  await file.at([...place, "protocol"], () => loadProtocol(admission.game, spec.protocol));
  try {
    await file.at(place, () => admitBot(spec, admission));
  } catch (error) {
    if (error instanceof MachineError) error.message = `The bot ${excerpt(spec.name)} cannot start: ${error.message}`;
    throw error;
  }
  return spec;
}

function sharedNames(admitted: readonly Admitted[], names: readonly string[]): string[] {
  const groups = new Map<string, { found: string; name: string | undefined }[]>();
  for (const [index, { spec, found }] of admitted.entries()) {
    groups.set(spec.name, [...(groups.get(spec.name) ?? []), { found, name: names[index] }]);
  }
  return [...groups].flatMap(([shared, group]) => {
    if (group.every(({ found }) => found === group[0]?.found)) return [];
    const each = group.map(({ found, name }) => `${shortPath(found)} plays as ${name}`);
    return `${group.length} entries share the name ${shared}: ${each.join(", ")}.`;
  });
}

/** Gives each bot a unique name, and reports which entries shared one. */
export function nameEntrants(admitted: readonly Admitted[]): Pick<Entrants, "bots" | "warnings"> {
  const names = distinctNames(admitted.map(({ spec }) => spec.name));
  const bots = admitted.map(({ spec }, index) => ({ ...spec, name: names[index] ?? spec.name }));
  return { bots, warnings: sharedNames(admitted, names) };
}

/**
 * The entries' own paths, not their link targets: a target may be something that the other bots need, such as their
 * runtime.
 */
export function placesOf({ bots, entries }: Entrants): { path: string }[] {
  const isLink = ({ path }: FileEntry): boolean => statOf(path, "link")?.isSymbolicLink() ?? false;
  const own = entries.filter((entry) => !entry.problem && !isLink(entry)).map(({ path }) => realPath(path));
  const unpacked = bots.map(({ path }) => path).filter(isUnpacked);
  return [...own, ...unpacked].map((path) => ({ path }));
}

/** A note to append to an error that may have been caused by too few bots. */
export function skippedNote(skipped: readonly SkippedEntry[]): string {
  const lines = skipped.map(({ name, reason }) => `\n  ${excerpt(name)}: ${excerpt(reason, 400)}`);
  return lines.length > 0 ? `\nThese entries cannot play:${lines.join("")}` : "";
}

export async function readBots(
  file: YamlFile,
  listed: BotEntry[] | undefined,
  folder: string,
  admission: Admission,
): Promise<Entrants> {
  const game = admission.game.name;
  const warnings = new Set<string>();
  const context = { folder, game, find: botFinder(folder, game, (text) => warnings.add(text)) };
  const items: Item[] = listed ? [] : [{ place: ["bots"], chosen: {}, collected: collectAll(folder, game) }];
  for (const [index, entry] of listed?.entries() ?? []) {
    items.push(await file.at(["bots", index], () => readItem(entry, ["bots", index], context)));
  }
  // `[champion, bots/*]` has the champion once.
  const version = (path: string, { chosen }: Item): string => `${path}\0${chosen.rev}`;
  const taken = new Set(
    items.flatMap((item) =>
      "named" in item ? [item.named, realPath(item.named)].map((path) => version(path, item)) : [],
    ),
  );
  const admitted: Admitted[] = [];
  const skipped: SkippedEntry[] = [];
  const entries: FileEntry[] = [];
  const chosen: ChosenSettings[] = [];
  for (const item of items) {
    if ("named" in item) {
      const spec = await admitNamed(file, item, admission);
      admitted.push({ spec, found: item.named });
      chosen.push(item.chosen);
      entries.push({ name: spec.name, path: item.named, chosen: item.chosen });
      continue;
    }
    const { protocol } = item.chosen;
    if (protocol !== undefined)
      await file.at([...item.place, "protocol"], () => loadProtocol(admission.game, protocol));
    for (const entry of item.collected.filter(({ path }) => !taken.has(version(path, item)))) {
      taken.add(version(entry.path, item));
      entries.push({ ...entry, chosen: item.chosen });
      const spec = await admitEntry(entry, item.chosen, admission);
      if (isSkipped(spec)) {
        skipped.push(spec);
        continue;
      }
      admitted.push({ spec, found: entry.path });
      chosen.push(item.chosen);
    }
  }
  if (admitted.length === 0) {
    const advice = `there are no bots. List some here, or put them in bots/ or bots/${game}/.`;
    throw file.problem(["bots"], advice + skippedNote(skipped));
  }
  const { bots, warnings: shared } = nameEntrants(admitted);
  const misses = (admission.settings.sandbox === true ? bots : []).flatMap((bot) =>
    predictSandboxProblems(bot, folder).map((text) => `${bot.name}: ${text}`),
  );
  for (const bot of bots) {
    const notes = notesOn(bot, admission.settings, await loadProtocol(admission.game, bot.protocol));
    misses.push(...notes.map((text) => `${bot.name}: ${text}`));
  }
  return { bots, chosen, skipped, entries, warnings: [...warnings, ...shared, ...misses] };
}
