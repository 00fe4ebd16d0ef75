import { resolve } from "node:path";
import { shortPath } from "../base/paths.ts";
import { findRuntime } from "../bot/build/runtime.ts";
import { findGame, loadGame } from "../match/games/game-source.ts";
import { findStarterLanguage } from "./languages.ts";
import { matchText } from "./match-text.ts";
import { botPath } from "./new-bot.ts";
import { type Written, writeNewFiles } from "./new-files.ts";
import { starterBot } from "./starter-bot.ts";

/** Writes a match file and two bots. Without `language`, one is in Python, if there is one, and one in JavaScript. */
export async function newProject(folder: string, wanted: { game: string; language?: string }): Promise<Written> {
  const usual = findRuntime("python3") ? "python" : "javascript";
  const languages = { alpha: wanted.language ?? usual, beta: wanted.language ?? "javascript" };
  const { entry } = findStarterLanguage(languages.alpha);
  const source = await findGame(wanted.game, resolve(folder));
  const game = await loadGame(source);
  const named = source.kind === "built-in" ? source.name : wanted.game;
  const texts: Record<string, string> = { "match.yaml": matchText(named, game, Object.keys(languages)) };
  const caveats = new Set<string>();
  for (const [name, language] of Object.entries(languages)) {
    const bot = await starterBot(game, language);
    texts[botPath(folder, game, name, bot.extension)] = bot.source;
    if (bot.caveat) caveats.add(bot.caveat);
  }
  const files = writeNewFiles(folder, texts);
  const place = shortPath(resolve(folder));
  return {
    files,
    notes: [...caveats, `To make alpha play better, change its ${entry}.`],
    next: [
      ...(place === "." ? [] : [{ command: ["cd", place.replace(/^-/, "./-")], purpose: "" }]),
      { command: ["sky", "run", "match.yaml"], purpose: "play a match" },
      { command: ["sky", "replay"], purpose: "watch it" },
    ],
  };
}
