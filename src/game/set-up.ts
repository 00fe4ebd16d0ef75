import { InputError } from "../base/errors.ts";
import { readTextFile } from "../base/text-file.ts";
import { type Game, InvalidOptions } from "./game.ts";
import { parseOptions } from "./game-run.ts";

/** Options as a game gets them: checked, with defaults, and with the files that they name read in. */
export function readyOptions<Options>(
  game: Pick<Game<Options>, "name" | "options" | "loadOptions">,
  given: unknown,
  readFile: (path: string) => string = (path: string): string => readTextFile(path).text,
): Options {
  const options = parseOptions(game, given);
  try {
    return game.loadOptions ? game.loadOptions(options, readFile) : options;
  } catch (error) {
    throw error instanceof InvalidOptions ? new InputError(`${game.name}: ${error.message}`) : error;
  }
}

export function checkSeats({ name, players: { min, max } }: Pick<Game, "name" | "players">, seats: number): void {
  if (Number.isInteger(seats) && seats >= min && seats <= max) return;
  throw new InputError(`${name} is for ${min === max ? min : `${min} to ${max}`} players, not ${seats}`);
}
