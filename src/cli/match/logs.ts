import { existsSync } from "node:fs";
import { join } from "node:path";
import { excerpt, foldSpelling, printable } from "../../base/text.ts";
import { readLog } from "../../library/records.ts";
import { findMatchFolder, newestRun } from "../../match/output/run-folder.ts";
import { REPLAY_FILE } from "../../match/replay/replay-format.ts";
import { openReplay } from "../../match/replay/replay-reader.ts";
import { notice, writeLines } from "../output.ts";

export interface LogFilter {
  turn?: number;
  channel?: string;
}

const meansFolder = (word: string): boolean =>
  word.includes("/") || existsSync(join(word, REPLAY_FILE)) || newestRun(word, REPLAY_FILE) !== undefined;

export async function printLogs(
  first: string | undefined,
  second: string | undefined,
  filter: LogFilter,
): Promise<void> {
  const onlyBot = first !== undefined && second === undefined && !meansFolder(first);
  const [folder, chosen] = onlyBot ? [findMatchFolder(), first] : [findMatchFolder(first), second];
  const bots = chosen === undefined ? (await openReplay(folder)).header.bots : [chosen];
  const channels = new Set<string>();
  let printed = 0;
  for (const bot of bots) {
    if (chosen === undefined) await writeLines([...(bot === bots[0] ? [] : [""]), `== ${excerpt(bot, 100)} ==`]);
    for await (const { turn, channel, text } of readLog(folder, bot)) {
      channels.add(channel);
      if (turn !== (filter.turn ?? turn) || foldSpelling(channel) !== foldSpelling(filter.channel ?? channel)) continue;
      await writeLines([`turn ${turn} [${channel}] ${printable(text)}`]);
      printed++;
    }
  }
  if (printed === 0) notice(`No line fits. The channels with lines are: ${[...channels].join(", ") || "none"}.`);
}
