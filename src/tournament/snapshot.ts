import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { copyBotFiles, listBotFiles } from "../bot/find/bot-files.ts";
import type { BotSpec } from "../bot/spec.ts";
import { BOTS_FOLDER } from "./folder.ts";

const MAX_BOT_BYTES: number = 4 * 2 ** 30;

/** Copies each bot's file or folder, once, into a tournament's folder. Gives the bots with paths relative to it. */
export function snapshotBots(bots: readonly BotSpec[], folder: string, hidden: readonly string[]): BotSpec[] {
  mkdirSync(join(folder, BOTS_FOLDER), { recursive: true });
  // Without a sandbox, Node would let a package.json above the logs decide what kind of module a copy is.
  writeFileSync(join(folder, BOTS_FOLDER, "package.json"), "{}\n");
  const copies = new Map<string, string>();
  return bots.map((bot) => {
    let path = copies.get(bot.path);
    if (path === undefined) {
      path = join(BOTS_FOLDER, String(copies.size + 1), basename(bot.path));
      copyBotFiles(bot.path, listBotFiles(bot.path, hidden, MAX_BOT_BYTES), join(folder, path));
      copies.set(bot.path, path);
    }
    return { ...bot, path };
  });
}
