import { chmodSync, constants, copyFileSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { BotSpec } from "../bot/spec.ts";
import { listBotFiles, modeOf } from "./bot-files.ts";
import { BOTS_FOLDER } from "./folder.ts";

const MAX_BOT_BYTES: number = 4 * 2 ** 30;

function copyBot(source: string, copy: string, hidden: readonly string[]): void {
  mkdirSync(dirname(copy), { recursive: true });
  for (const file of listBotFiles(source, hidden, MAX_BOT_BYTES)) {
    const target = join(copy, file.path);
    if (file.kind === "folder") mkdirSync(target);
    else if (file.kind === "link") symlinkSync(file.target, target);
    else {
      copyFileSync(join(source, file.path), target, constants.COPYFILE_FICLONE);
      chmodSync(target, modeOf(file));
    }
  }
}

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
      copyBot(bot.path, join(folder, path), hidden);
      copies.set(bot.path, path);
    }
    return { ...bot, path };
  });
}
