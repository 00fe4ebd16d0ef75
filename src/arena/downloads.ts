import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { bundledBots } from "../bot/find-bot.ts";
import { languageOf } from "../bot/languages.ts";
import type { GameDetails } from "./api.ts";
import type { ArenaGame } from "./config.ts";
import type { Contest } from "./contest.ts";

export type Download = Omit<GameDetails["downloads"][number], "url"> & { text: string };

/** What a bot's author can start from, in the arena's languages. */
export async function downloadsOf({ config }: Contest, { name, source }: ArenaGame): Promise<Download[]> {
  const examples = source.kind === "built-in" ? bundledBots(name) : [];
  return examples.flatMap(({ path }) => {
    const language = config.languages.find((kind) => kind.name === languageOf(path)?.name)?.name;
    if (!language) return [];
    const text = readFileSync(path, "utf8");
    return { language, protocol: "sky", name: basename(path), description: "An example", skeleton: true, text };
  });
}
