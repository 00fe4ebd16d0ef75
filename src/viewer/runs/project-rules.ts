import type { Game } from "../../game/game.ts";
import { findGame, loadGame } from "../../match/games/game-source.ts";
import type { ReplayHeader } from "../../match/replay/replay-format.ts";
import { gameOfReplay } from "../../match/replay/replay-game.ts";

/** Finds a replay's rules: the game that the user named, if it is that one, or else one that is known to be theirs. */
export async function projectRules(named?: string): Promise<(header: ReplayHeader) => Promise<Game>> {
  const chosen = named === undefined ? undefined : await loadGame(await findGame(named, process.cwd()));
  return async (header) => (chosen?.name === header.game ? chosen : gameOfReplay(header));
}
