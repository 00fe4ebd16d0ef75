import { realpathSync } from "node:fs";
import { join } from "node:path";
import type { Game } from "../game/game.ts";
import { findGame, listUserGames, loadGame } from "../match/game-source.ts";
import type { AccessPolicy } from "./access.ts";

/**
 * Finds a user's game by its name: the one that they named, or one in their project's `games/`. The path that a replay
 * gives is never used, and nothing is loaded from the match's own folder, since either may be a stranger's.
 */
export async function projectRules(project: string, named?: string): Promise<NonNullable<AccessPolicy["rules"]>> {
  const chosen = named === undefined ? undefined : await loadGame(await findGame(named, project));
  return async (header, folder): Promise<Game | undefined> => {
    if (chosen?.name === header.game) return chosen;
    const own = listUserGames(project);
    // A module's file need not be named as its game is.
    const [name, path] = [...own].find(([name, path]) => name === header.game || path === header.game_path) ?? [];
    if (name === undefined || path === undefined) return undefined;
    if (realpathSync(path).startsWith(join(realpathSync(folder), "/"))) return undefined;
    return loadGame(await findGame(name, project));
  };
}
