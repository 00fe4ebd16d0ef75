import { InputError } from "../base/errors.ts";
import { readTextFile } from "../base/text-file.ts";
import type { Game } from "./game.ts";
import { callGame, parseOptions } from "./game-run.ts";

/** Options as a game gets them: checked, with defaults, and with the files that they name read in. */
export function readyOptions<Options>(
  game: Pick<Game<Options>, "name" | "options" | "loadOptions">,
  given: unknown,
  readFile: (path: string) => string = (path: string): string => readTextFile(path).text,
): Options {
  const options = parseOptions(game, given);
  return callGame(game, "loadOptions", () => game.loadOptions?.(options, readFile) ?? options);
}

export const isGameName = (name: unknown): boolean =>
  typeof name === "string" && /^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,63}$/u.test(name);

export function playerRange({ players: { min, max } }: Pick<Game, "players">): string {
  return min === max ? `${min}` : max === Infinity ? `${min} or more` : `${min} to ${max}`;
}

/** `instead` is appended to the error message. */
export function checkSeats(
  game: Pick<Game, "name" | "players">,
  seats: number,
  instead: string = `not ${seats}`,
): void {
  if (Number.isInteger(seats) && seats >= game.players.min && seats <= game.players.max) return;
  throw new InputError(`${game.name} is for ${playerRange(game)} players, ${instead}`);
}
