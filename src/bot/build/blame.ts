import { codeOf, InputError, MachineError, messageOf } from "../../base/errors.ts";
import { cachePath } from "../../base/package.ts";
import { excerpt } from "../../base/text.ts";

/**
 * A bot needs something that this machine lacks or does not allow. Another machine may have it, so this does not count
 * against the bot.
 */
export class NotHere extends InputError {}

/** The errors that a bot can cause through the names, links and permissions of its files. */
const FILE_PROBLEMS: Record<string, string> = {
  EACCES: "is not readable. Fix its permissions with chmod.",
  ELOOP: "is a symbolic link that loops.",
  ENAMETOOLONG: "has a path that is too long.",
  ENXIO: "is a socket or a device, not a regular file.",
};

/**
 * Converts a system error from reading a bot's files to an `InputError` (the bot's fault) or a `MachineError`. Other
 * errors are returned unchanged.
 */
export function blameFiles(error: unknown): unknown {
  const code = codeOf(error);
  if (code === undefined) return error;
  const { path = "A file" } = error as NodeJS.ErrnoException;
  if (Object.hasOwn(FILE_PROBLEMS, code)) return new InputError(`${excerpt(path, 200)} ${FILE_PROBLEMS[code]}`);
  if (code === "ENOENT" && path.includes("\ufffd")) {
    return new InputError(`The name of ${excerpt(path, 200)} is not UTF-8. Rename it.`);
  }
  return new MachineError(`A bot's files could not be read: ${excerpt(messageOf(error), 300)}.`);
}

/** Does `work` on a bot's files, and says whose fault it is if they cannot be read. */
export function withBotFiles<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw blameFiles(error);
  }
}

/** Whether an error is the bot's own fault, and would be the same on any machine. */
export const isBotsFault = (error: unknown): error is InputError =>
  error instanceof InputError && !(error instanceof NotHere);

export const cacheError = (error: unknown): MachineError =>
  new MachineError(`Bots cannot be built in ${cachePath()}: ${messageOf(error)}. Set SKY_CACHE to another folder.`);
