import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError } from "../base/errors.ts";
import { isInside } from "../base/paths.ts";
import { excerpt } from "../base/text.ts";
import type { Game } from "../game/game.ts";
import { findGame, listUserGames, loadGame } from "./game-source.ts";
import type { ReplayHeader } from "./replay-format.ts";

/**
 * The rules by which the replay in `folder` was played. A replay may be a stranger's, so the module that it names is
 * run only if it lies in the current folder or in the project that holds the logs.
 */
export async function gameOfReplay(header: ReplayHeader, folder: string): Promise<Game> {
  if (header.game_path === null) return await loadGame({ kind: "built-in", name: header.game });
  const named = resolve(String(header.game_path));
  const projects = [process.cwd(), dirname(dirname(resolve(folder)))].filter((project) => project !== "/");
  const isOwn = projects.some((project) => isInside(named, project)) && !isInside(named, dirname(resolve(folder)));
  const moved = (): string | undefined =>
    projects.map((project) => listUserGames(project).get(header.game)).find(Boolean);
  const path = isOwn && existsSync(named) ? named : moved();
  if (path !== undefined) return await loadGame(await findGame(path, process.cwd()));
  throw new InputError(`The rules of ${excerpt(header.game)} are not in this project. Name their module with --game.`);
}
