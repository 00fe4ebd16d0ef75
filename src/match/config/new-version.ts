// Another version of a bot, in the seat and with the settings that a match gave the old one.
import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type ChosenSettings, describeBot, openBot } from "../../bot/find/describe-bot.ts";
import { isFolder } from "../../bot/find/entries.ts";
import { botFinder, splitRevision } from "../../bot/find/find-bot.ts";
import type { BotSpec } from "../../bot/spec.ts";
import { blamingBot } from "./admit-bot.ts";

/** The keys of `given` whose values are not those of `own`. */
function beyond<Values extends object>(given: Values, own: object = {}): Values {
  const differs = ([key, value]: [string, unknown]): boolean =>
    !isDeepStrictEqual(value, (own as Values)[key as keyof Values]);
  return Object.fromEntries(Object.entries(given).filter(differs)) as Values;
}

/**
 * The settings that a match file gave a bot whose files have not changed since: everything that its own `bot.yaml` does
 * not set.
 */
export function chosenIn(spec: BotSpec): ChosenSettings {
  const own = describeBot(spec.path);
  const { name: _name, path: _path, programs: _programs, defect: _defect, env, params, ...rest } = spec;
  return { ...beyond(rest, own), env: env && beyond(env, own.env), params: params && beyond(params, own.params) };
}

/** `wanted` is a name, a path from the current folder, or `BOT@REV`. */
export async function newVersion(
  wanted: string,
  game: string,
  chosen: ChosenSettings,
  old?: BotSpec,
): Promise<BotSpec> {
  const { bot, rev } = splitRevision(process.cwd(), game, wanted);
  const { path } = botFinder(process.cwd(), game)(bot);
  // A lone file's command names the file.
  const isOldFile = (word: string): boolean => !!old && !isFolder(old.path) && basename(word) === basename(old.path);
  const renamed = (line?: string[]): string[] | undefined =>
    line?.map((word) => (isOldFile(word) && !isFolder(path) ? basename(path) : word));
  return await blamingBot(() =>
    openBot(path, { ...chosen, rev, run: renamed(chosen.run), build: renamed(chosen.build) }),
  );
}
