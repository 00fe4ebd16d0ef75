import { existsSync } from "node:fs";
import { InputError } from "../../base/errors.ts";
import { excerpt } from "../../base/text.ts";
import type { Game } from "../../game/game.ts";
import { findGame, listUserGames, loadGame } from "../games/game-source.ts";
import { isKnownModule } from "../games/known-modules.ts";
import type { GameSource } from "../plan.ts";
import type { ReplayHeader } from "./replay-format.ts";

/**
 * The rules by which a replay was played. The replay may be untrusted, so the module that it names is run only if
 * this user has played that module before. Otherwise the game is looked for by name in `project`.
 */
export async function sourceOfReplay(header: ReplayHeader, project: string = process.cwd()): Promise<GameSource> {
  if (header.game_path === null) return { kind: "built-in", name: header.game };
  const named = String(header.game_path);
  const path = isKnownModule(named) && existsSync(named) ? named : listUserGames(project).get(header.game);
  if (path !== undefined) return await findGame(path, project);
  throw new InputError(
    `The rules of ${excerpt(header.game)} are not in ./games. Give the game's module or referee with --game.`,
  );
}

export async function gameOfReplay(header: ReplayHeader, project?: string): Promise<Game> {
  return await loadGame(await sourceOfReplay(header, project));
}
