import { GameError } from "./errors.ts";

/** Ends one of Sky's own processes, in which `process.exit` does not. */
export const exit: typeof process.exit = process.exit.bind(process);

/** A game runs in Sky's process. From now on, its call of `process.exit` is a failure like any that it throws. */
export function forbidExit(): void {
  process.exit = (code) => {
    const message = `The game called process.exit(${code ?? ""}). To end a game, return the status "complete".`;
    // The cause's stack shows the game's author where.
    throw new GameError(message, { cause: new Error("process.exit") });
  };
}
