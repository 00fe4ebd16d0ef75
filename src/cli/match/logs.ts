import { createReadStream, existsSync } from "node:fs";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import { InputError } from "../../base/errors.ts";
import { didYouMean, excerpt, foldSpelling, printable } from "../../base/text.ts";
import { logFileNames, parseLogLine } from "../../match/bot-log.ts";
import { REPLAY_FILE } from "../../match/replay-format.ts";
import { openReplay } from "../../match/replay-reader.ts";
import { findMatchFolder, newestRun } from "../../match/run-folder.ts";
import { notice, writeLines } from "../output.ts";

export interface LogFilter {
  turn?: number;
  channel?: string;
}

/** Prints the lines that pass, and gives their number. Adds every channel that it meets to `channels`. */
async function printLog(path: string, filter: LogFilter, channels: Set<string>): Promise<number> {
  if (!existsSync(path)) return 0;
  let printed = 0;
  for await (const text of createInterface({ input: createReadStream(path), crlfDelay: Infinity })) {
    const line = parseLogLine(text);
    if (line) channels.add(line.channel);
    if (filter.turn !== undefined && line?.turn !== filter.turn) continue;
    if (filter.channel !== undefined && foldSpelling(line?.channel ?? "") !== foldSpelling(filter.channel)) continue;
    await writeLines([printable(text)]);
    printed++;
  }
  return printed;
}

const meansFolder = (word: string): boolean =>
  word.includes("/") || existsSync(join(word, REPLAY_FILE)) || newestRun(word, REPLAY_FILE) !== undefined;

export async function printLogs(
  first: string | undefined,
  second: string | undefined,
  filter: LogFilter,
): Promise<void> {
  const onlyBot = first !== undefined && second === undefined && !meansFolder(first);
  const [folder, bot] = onlyBot ? [findMatchFolder(), first] : [findMatchFolder(first), second];
  const names = (await openReplay(folder)).header.bots;
  if (bot !== undefined && !names.includes(bot)) {
    const hint = didYouMean(bot, names) || ` Its bots are: ${names.join(", ")}.`;
    throw new InputError(`There is no bot "${excerpt(bot)}" in ${basename(folder)}.${hint}`);
  }
  const channels = new Set<string>();
  let printed = 0;
  for (const [seat, file] of logFileNames(names).entries()) {
    if (bot === undefined) await writeLines([...(seat > 0 ? [""] : []), `== ${excerpt(names[seat] ?? "", 100)} ==`]);
    if (bot === undefined || bot === names[seat]) printed += await printLog(join(folder, file), filter, channels);
  }
  if (printed === 0) notice(`No line fits. The channels with lines are: ${[...channels].join(", ") || "none"}.`);
}
