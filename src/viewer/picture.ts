import { messageOf } from "../base/errors.ts";
import { excerpt } from "../base/text.ts";
import type { Game, ViewContext } from "../game/game.ts";
import { sceneProblem } from "../game/scene-check.ts";
import { BUILT_IN_GAMES, loadBuiltInGame } from "../match/built-in-games.ts";
import type { Frame, ReplayHeader } from "../match/replay-format.ts";
import type { Picture } from "./api.ts";

const MOVE_CHARACTERS: number = 160;

export async function builtInGameOf(header: ReplayHeader): Promise<Game | undefined> {
  return header.game_path === null && BUILT_IN_GAMES.includes(header.game) ? loadBuiltInGame(header.game) : undefined;
}

export function shortMoves(moves: Frame["moves"]): Picture["moves"] {
  return moves?.map((move) => (move === null ? null : excerpt(JSON.stringify(move), MOVE_CHARACTERS)));
}

/** What a spectator is shown: the stored scene, or else the one that `game` draws, or else the view itself. */
export function pictureOf(
  frame: Pick<Frame, "view" | "scene" | "moves">,
  game: Pick<Game, "draw"> | undefined,
  context: ViewContext,
): Picture {
  const moves = shortMoves(frame.moves);
  const problem = frame.scene && sceneProblem(frame.scene);
  if (problem) return { view: frame.view, moves, problem: `This turn's scene cannot be drawn: ${problem}` };
  try {
    const scene = frame.scene ?? game?.draw?.(frame.view, context);
    return scene ? { scene, moves } : { view: frame.view, moves };
  } catch (error) {
    return { view: frame.view, moves, problem: `The game could not draw this turn: ${messageOf(error)}` };
  }
}
