// Whether a bot can play, as far as can be told without running it.
import { basename, dirname } from "node:path";
import { InputError, MachineError, messageOf } from "../../base/errors.ts";
import { isInside, realPath } from "../../base/paths.ts";
import { excerpt } from "../../base/text.ts";
import { blameFiles } from "../../bot/build/blame.ts";
import { checkBot, checkBotHere } from "../../bot/build/prepare.ts";
import { staleOutput } from "../../bot/build/projects.ts";
import { listBotFiles, MAX_BOT_BYTES, MAX_SENT_BYTES } from "../../bot/find/bot-files.ts";
import { type ChosenSettings, openBot } from "../../bot/find/describe-bot.ts";
import { whyMissing, whyOtherFile } from "../../bot/find/entries.ts";
import type { Collected } from "../../bot/find/glob.ts";
import { withoutCachePaths } from "../../bot/find/unpacked.ts";
import type { BotSpec, SkippedEntry } from "../../bot/spec.ts";
import type { Game } from "../../game/game.ts";
import type { MatchSettings } from "../../game/settings.ts";
import { loadProtocol } from "../games/protocols.ts";

export interface Admission {
  game: Game;
  settings: MatchSettings;
  hidden: string[];
  /** A tournament keeps a copy of each bot. */
  copied: boolean;
  /** Workers will play, and may have what this machine lacks. */
  elsewhere: boolean;
  /** Its copy goes through a queue, which has a lower size limit. */
  queued?: boolean;
}

/** Like `withBotFiles`, for work that may unpack an archive. */
export async function blamingBot<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const blamed = blameFiles(error);
    if (blamed instanceof InputError) blamed.message = withoutCachePaths(blamed.message);
    throw blamed;
  }
}

/** Throws an `InputError` for a bot that cannot start, and a `MachineError` for a tool that it would miss. */
export async function admitBot(
  spec: BotSpec,
  { game, settings, hidden, copied, elsewhere, queued }: Admission,
): Promise<void> {
  const protocol = await loadProtocol(game, spec.protocol);
  await blamingBot(() => {
    if (elsewhere) checkBot(spec, settings, protocol);
    else checkBotHere(spec, settings, protocol);
    if (copied)
      listBotFiles(spec.path, [...hidden, ...staleOutput(spec.path, spec)], queued ? MAX_SENT_BYTES : MAX_BOT_BYTES);
  });
}

function whyNoEntry({ path, problem }: Collected, { run }: ChosenSettings): string | undefined {
  if (isInside(realPath(dirname(path)), realPath(path))) return "is a symbolic link to a folder that contains it.";
  return problem ?? whyMissing(path) ?? (run ? undefined : whyOtherFile(path));
}

/** For an entry that Sky collected itself: the bot, or why it does not play. */
export async function admitEntry(
  entry: Collected,
  chosen: ChosenSettings,
  admission: Admission,
): Promise<BotSpec | SkippedEntry> {
  const { name, path } = entry;
  const why = whyNoEntry(entry, chosen);
  if (why) return { name, path, reason: `${basename(path)} ${why}` };
  const skip = (error: unknown): SkippedEntry => {
    const short = messageOf(error)
      .trimEnd()
      .replaceAll(`${realPath(dirname(path))}/`, "")
      .replaceAll(`${dirname(path)}/`, "");
    return { name, path, reason: short.replace(/^(it|the) /, (word) => word.charAt(0).toUpperCase() + word.slice(1)) };
  };
  let spec: BotSpec | undefined;
  try {
    spec = await blamingBot(() => openBot(path, { ...chosen, name, binaryProtocol: admission.game.binaryProtocol }));
    await admitBot(spec, admission);
    return spec;
  } catch (error) {
    // A cache that cannot be written is no fault of this entry's.
    if (!spec && error instanceof MachineError) throw error;
    const isExpected = error instanceof InputError || error instanceof MachineError;
    return skip(isExpected ? error : `Sky failed while examining this entry: ${excerpt(messageOf(error), 300)}`);
  }
}

export const isSkipped = (entry: BotSpec | SkippedEntry): entry is SkippedEntry => "reason" in entry;
