import { GameError } from "./errors.ts";

/** Exits one of Sky's own processes, where `process.exit` has been replaced by a function that throws. */
export const exit: typeof process.exit = process.exit.bind(process);

/** Games run in Sky's process. After this call, a game that calls `process.exit` fails as if it had thrown an error. */
export function forbidExit(): void {
  process.exit = (code) => {
    const message = `The game called process.exit(${code ?? ""}). To end a game, return the status "complete".`;
    // The cause's stack shows the game's author where it was called.
    throw new GameError(message, { cause: new Error("process.exit") });
  };
}
