import { createReadStream, existsSync } from "node:fs";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import { InputError } from "../base/errors.ts";
import { didYouMean, excerpt } from "../base/text.ts";
import { normalName } from "../bot/find/entries.ts";
import { findGame, loadGame } from "../match/games/game-source.ts";
import { type LogLine, logFileNames, parseLogLine } from "../match/output/bot-log.ts";
import { gameOfReplay } from "../match/replay/replay-game.ts";
import { openReplay } from "../match/replay/replay-reader.ts";
import { verifyReplay as compareWithRules, type Verification } from "../match/replay/verify-replay.ts";

/** `sky replay --verify`. `game` names a user's module, if it is not in `./games`. */
export async function verifyReplay(folder: string, { game }: { game?: string } = {}): Promise<Verification> {
  const replay = await openReplay(folder);
  const rules = game ? await loadGame(await findGame(game, process.cwd())) : await gameOfReplay(replay.header);
  return await compareWithRules(replay, rules);
}

export function seatOf(names: readonly string[], bot: string, folder: string): number {
  const seat = names.includes(bot) ? names.indexOf(bot) : names.map(normalName).indexOf(normalName(bot));
  if (seat >= 0) return seat;
  const hint = didYouMean(bot, names) || ` Its bots are: ${names.join(", ")}.`;
  throw new InputError(`There is no bot "${excerpt(bot)}" in ${basename(folder)}.${hint}`);
}

/** `sky logs`: one bot's log of the match in `folder`. */
export async function* readLog(folder: string, bot: string): AsyncGenerator<LogLine> {
  const names = (await openReplay(folder)).header.bots;
  const file = logFileNames(names)[seatOf(names, bot, folder)] as string;
  if (!existsSync(join(folder, file))) return;
  for await (const text of createInterface({ input: createReadStream(join(folder, file)), crlfDelay: Infinity })) {
    const line = parseLogLine(text);
    if (line) yield line;
  }
}
