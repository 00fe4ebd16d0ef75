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

export function checkSeats({ name, players: { min, max } }: Pick<Game, "name" | "players">, seats: number): void {
  if (Number.isInteger(seats) && seats >= min && seats <= max) return;
  throw new InputError(`${name} is for ${min === max ? min : `${min} to ${max}`} players, not ${seats}`);
}
