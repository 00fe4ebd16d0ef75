import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../base/errors.ts";
import { excerpt, foldSpelling, printable } from "../../base/text.ts";
import { findRun, locateReplay } from "../../library/find-match.ts";
import { readLog } from "../../library/records.ts";
import { REPLAY_FILE } from "../../match/replay/replay-format.ts";
import { openReplay } from "../../match/replay/replay-reader.ts";
import { isTournamentFolder } from "../../tournament/folder.ts";
import { notice, writeLines } from "../output.ts";
import { isMatchNumber, sayWhich } from "./which-match.ts";

export interface LogFilter {
  turn?: number;
  channel?: string;
}

/** A bot's name may have a / too, as in bot@origin/main. */
const meansFolder = (word: string): boolean =>
  (word.includes("/") && (existsSync(word) || !word.includes("@"))) ||
  existsSync(join(findRun(word), REPLAY_FILE)) ||
  isTournamentFolder(findRun(word));

/** Reads `[FOLDER] [N] [BOT]`. A number is a bot's name only where a single match has such a bot. */
async function readWords(words: readonly string[]): Promise<{ given?: string; number?: number; chosen?: string }> {
  const rest = [...words];
  const hasFolder = rest[0] !== undefined && (meansFolder(rest[0]) || (rest.length > 1 && !isMatchNumber(rest[0])));
  const given = hasFolder ? rest.shift() : undefined;
  const [next, last, extra] = rest;
  if (extra !== undefined || (last !== undefined && !isMatchNumber(next))) {
    throw new InputError(
      `Expected a folder, a match's number and a bot's name, not "${excerpt(words.join(" "), 200)}".`,
    );
  }
  const isSingle = isMatchNumber(next) && last === undefined && existsSync(join(findRun(given), REPLAY_FILE));
  const isBot = isSingle && (await openReplay(findRun(given))).header.bots.includes(next);
  return isMatchNumber(next) && !isBot ? { given, number: Number(next), chosen: last } : { given, chosen: next };
}

export async function printLogs(words: readonly string[], filter: LogFilter): Promise<void> {
  const { given, number, chosen } = await readWords(words);
  const place = await locateReplay(given, number);
  const { folder } = place;
  const all = (await openReplay(folder)).header.bots;
  sayWhich(place, all, number !== undefined || resolve(given ?? "") === folder);
  const bots = chosen === undefined ? all : [chosen];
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
  if (printed === 0) notice(`No log lines match. These channels have lines: ${[...channels].join(", ") || "none"}.`);
}
