/** The user gave a wrong argument or file. The command prints only the message, and exits with status 2. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** The machine lacks something, such as the sandbox or a compiler. No bot is to blame; the command exits with 1. */
export class MachineError extends Error {
  override readonly name: string = "MachineError";
}

/** Something outside the match, such as a `kill`, ended a bot's sandbox. The match is worth playing again. */
export class SandboxLost extends MachineError {}

/** A game threw or broke its contract. No bot is to blame; the command exits with 1. */
export class GameError extends Error {
  override readonly name: string = "GameError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The message of a system error, with advice where the fix is not obvious. */
export function explainSystemError(error: unknown): string {
  const message = messageOf(error);
  if (!/\bE[MN]FILE\b|too many open files/i.test(message)) return message;
  return `${message}. Allow more open files with \`ulimit -n\`, or play fewer matches at once`;
}

/** The `ENOENT`-like code of a system error. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | null | undefined)?.code;
}

/** Returns nothing if `work` throws a system error. Any other error is thrown on. */
export function unlessSystemError<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
    return undefined;
  }
}

/**
 * For a call made on every turn that creates an `Error` that nobody reads. Most of an error's cost is capturing its
 * stack.
 */
export function withoutStacks<Result>(call: () => Result): Result {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return call();
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}
