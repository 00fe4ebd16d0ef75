import { InputError } from "../base/errors.ts";
import type { Game } from "../game/game.ts";
import { readyOptions } from "../game/set-up.ts";
import { introduction } from "./introduction.ts";
import { findStarterLanguage } from "./languages.ts";
import { findRefereeRepertoire } from "./referee-repertoire.ts";
import { findRepertoire, guessRepertoire, type Repertoire } from "./repertoire.ts";

export interface StarterBot {
  /** With its dot. */
  extension: string;
  source: string;
  /** A warning for its author, if its moves cannot be guaranteed to be legal. */
  caveat?: string;
}

/** The latest for each game, since trial games take a moment and a server is asked again and again. */
const known: WeakMap<Game, { options: string | undefined; repertoire: Promise<Repertoire> }> = new WeakMap();

async function repertoireOf(game: Game, options: unknown): Promise<Repertoire> {
  if (game.refereeProgram) return await findRefereeRepertoire(game, options ?? readyOptions(game, {}));
  try {
    return findRepertoire(game, options ?? readyOptions(game, {}));
  } catch (error) {
    if (options !== undefined || !(error instanceof InputError)) throw error;
    return guessRepertoire(game, `The game cannot be tried without options (${error.message})`);
  }
}

/**
 * A one-file bot that plays `game` without changes. `language` is an id, name or extension from `STARTER_LANGUAGES`.
 * `options` must already be parsed, as in a match plan; they default to the game's defaults.
 */
export async function starterBot(game: Game, language: string, options?: unknown): Promise<StarterBot> {
  findStarterLanguage(language);
  const [latest, key] = [known.get(game), JSON.stringify(options)];
  const repertoire = latest && latest.options === key ? latest.repertoire : repertoireOf(game, options);
  known.set(game, { options: key, repertoire });
  // A failure may be the machine's fault and temporary, so it is not cached.
  repertoire.catch(() => known.delete(game));
  return writeStarter(game.name, language, await repertoire);
}

export function writeStarter(game: string, language: string, repertoire: Repertoire): StarterBot {
  const { extension, template } = findStarterLanguage(language);
  const { moves, caveat } = repertoire;
  return { extension, source: template(introduction(game, repertoire), moves), ...(caveat && { caveat }) };
}
