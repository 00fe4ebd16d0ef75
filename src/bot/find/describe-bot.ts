import { existsSync, readdirSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../base/errors.ts";
import { isInside, realPath } from "../../base/paths.ts";
import { YamlFile } from "../../base/yaml-file.ts";
import type { BotSpec } from "../spec.ts";
import { type BotSettings, botFileSchema } from "./bot-schema.ts";
import { isCompiled } from "./compiled.ts";
import { isFolder, isZip, nameOf, whyMissing } from "./entries.ts";
import { archiveIn, botRoot } from "./main-source.ts";

/** What a match file's entry may choose for a bot. */
export interface ChosenSettings extends BotSettings, Pick<BotSpec, "timeouts" | "search"> {
  name?: string;
  rev?: string;
  read?: string[];
  /** The game's default protocol for a compiled bot that does not name one. */
  binaryProtocol?: string | undefined;
}

/** A course's server may wrap each team's archive in one of its own. */
const MAX_NESTED_ARCHIVES: number = 2;

function readBotFile(folder: string): BotSettings {
  const names = readdirSync(folder).filter((name) => /^bot\.ya?ml$/i.test(name));
  if (names.length === 0) return {};
  const path = join(folder, names.includes("bot.yaml") ? "bot.yaml" : (names[0] as string));
  if (existsSync(path) && !isInside(realpathSync(path), folder)) {
    throw new InputError(`${path} is a symbolic link that points outside the bot's folder.`);
  }
  return new YamlFile(path).read(botFileSchema);
}

function locate(path: string): string {
  const missing = whyMissing(path);
  if (missing) throw new InputError(`${resolve(path)} ${missing}`);
  return realpathSync(path);
}

/** A chosen command starts in the folder that was named, so Sky looks no further. */
const maySearch = (path: string, { run, build }: ChosenSettings): boolean => isFolder(path) && !run && !build;

/** The bot in a file or a folder, with `chosen` in place of what its `bot.yaml` says. */
export function describeBot(path: string, chosen: ChosenSettings = {}): BotSpec {
  const given = locate(path);
  const real = maySearch(given, chosen) ? botRoot(given) : given;
  const own = isFolder(real) ? readBotFile(real) : {};
  const [run, build] = [chosen.run ?? own.run, chosen.build ?? own.build];
  const env = (own.env ?? chosen.env) && { ...own.env, ...chosen.env };
  const params = (own.params ?? chosen.params) && { ...own.params, ...chosen.params };
  const named = [chosen.run?.[0] ?? "", chosen.build?.[0] ?? ""].filter((word) => word.startsWith("/"));
  const programs = named.map((word) => resolve(word)).filter((word) => !isInside(realPath(dirname(word)), real));
  const usual = chosen.binaryProtocol && isCompiled({ path: real, run, build }) ? chosen.binaryProtocol : "sky";
  return {
    name: chosen.name ?? nameOf(resolve(path)),
    path: real,
    args: chosen.args ?? own.args ?? [],
    ...(env && { env }),
    ...(params && { params }),
    ...(chosen.read && { read: chosen.read }),
    ...(programs.length > 0 && { programs }),
    ...(chosen.timeouts && { timeouts: chosen.timeouts }),
    ...(chosen.search && { search: chosen.search }),
    ...(run && { run }),
    ...(build && { build }),
    transport: chosen.transport ?? own.transport ?? "stdio",
    protocol: chosen.protocol ?? own.protocol ?? usual,
  };
}

/** Like `describeBot`, and checks out a revision and unpacks an archive. */
export async function openBot(path: string, chosen: ChosenSettings = {}): Promise<BotSpec> {
  const { rev } = chosen;
  let place = rev === undefined ? locate(path) : await (await import("./revision.ts")).atRevision(resolve(path), rev);
  for (let depth = 0; depth < MAX_NESTED_ARCHIVES; depth++) {
    const zip = isZip(place) ? place : maySearch(place, chosen) ? archiveIn(place) : undefined;
    if (zip === undefined) break;
    place = await (await import("./zip.ts")).unpackZip(zip);
  }
  const name = nameOf(resolve(path));
  return describeBot(place, { ...chosen, name: chosen.name ?? (rev === undefined ? name : `${name}@${rev}`) });
}
