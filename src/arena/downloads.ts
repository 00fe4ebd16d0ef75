import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { languageOf } from "../bot/build/languages.ts";
import { bundledBots } from "../bot/find/find-bot.ts";
import type { Protocol } from "../game/protocol.ts";
import { loadProtocol, protocolNames, usualProtocol } from "../match/games/protocols.ts";
import { STARTER_LANGUAGES } from "../starters/languages.ts";
import { starterBot } from "../starters/starter-bot.ts";
import type { GameDetails } from "./api.ts";
import type { ArenaGame } from "./config/config.ts";
import type { Contest } from "./contest.ts";

/** Its text is made only when it is asked for. */
export type Download = Omit<GameDetails["downloads"][number], "url"> & { text(): string | Promise<string> };

type File = Omit<Download, "language">;

/** What the files around a generated starter bot are for, by their names. */
const PURPOSES: readonly [RegExp, string][] = [
  [/types/, "the game's types."],
  [/^interactor/, "the main program, which calls your functions."],
  [/lib/, "reads and writes the wire format."],
  [/\.h$/, "declares your functions."],
];

const purposeOf = (file: string): string =>
  PURPOSES.find(([name]) => name.test(file))?.[1] ?? "compiled together with your file.";

function skyFiles({ name, game, source, options }: ArenaGame, extension: string): File[] {
  if (usualProtocol(game) !== "sky") return [];
  const starters = STARTER_LANGUAGES.filter((starter) => starter.extension === extension).map(({ id, entry }) => ({
    name: `bot${extension}`,
    description: `A starter bot. It plays without changes; edit ${entry} to improve it.`,
    skeleton: true,
    text: async () => (await starterBot(game, id, options)).source,
  }));
  const examples = (source.kind === "built-in" ? bundledBots(name) : [])
    .filter(({ path }) => languageOf(path)?.extensions[0] === extension)
    .map(({ path }) => ({
      name: basename(path),
      description: "An example bot.",
      skeleton: false,
      text: () => readFile(path, "utf8"),
    }));
  return [...starters, ...examples].map((file) => ({ ...file, protocol: "sky" }));
}

/** A protocol's starter bot, and the files that Sky builds it with. */
function generatedFiles(name: string, protocol: Protocol, extension: string): File[] {
  const skeleton = protocol.skeletons?.()[extension];
  if (skeleton === undefined) return [];
  const files = Object.entries(protocol.complete?.({ extension, text: skeleton })?.files ?? {});
  const ownName = files.find(([, text]) => text === skeleton)?.[0] ?? `bot${extension}`;
  const companions = files.filter(([file]) => file !== ownName);
  return [[ownName, skeleton] as const, ...companions].map(([file, text], index) => ({
    name: file,
    protocol: name,
    description: `${name} protocol: ${index === 0 ? "the starter bot, which is the only file to submit." : purposeOf(file)}`,
    skeleton: index === 0,
    text: () => text,
  }));
}

async function listDownloads({ config }: Contest, game: ArenaGame): Promise<Download[]> {
  const load = async (name: string): Promise<[string, Protocol]> => [name, await loadProtocol(game.game, name)];
  const protocols = await Promise.all(protocolNames(game.game).map(load));
  return config.languages.flatMap(({ name: language, extensions: [extension] }) => {
    if (extension === undefined) return [];
    const generated = protocols.flatMap(([name, protocol]) => generatedFiles(name, protocol, extension));
    return [...skyFiles(game, extension), ...generated].map((file) => ({ ...file, language }));
  });
}

const listed: WeakMap<ArenaGame, Download[]> = new WeakMap();

/** What a bot's author can start from, in the arena's languages. */
export async function downloadsOf(contest: Contest, game: ArenaGame): Promise<Download[]> {
  const downloads = listed.get(game) ?? (await listDownloads(contest, game));
  listed.set(game, downloads);
  return downloads;
}
