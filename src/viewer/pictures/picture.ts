import { messageOf } from "../../base/errors.ts";
import { isRecord } from "../../base/json.ts";
import { excerpt } from "../../base/text.ts";
import type { Game, ViewContext } from "../../game/game.ts";
import type { Scene } from "../../game/scene.ts";
import { sceneProblem } from "../../game/scene-check.ts";
import { BUILT_IN_GAMES, loadBuiltInGame } from "../../match/games/built-in-games.ts";
import type { Frame, ReplayHeader } from "../../match/replay/replay-format.ts";
import type { Picture } from "../api.ts";
import { pack } from "./pages.ts";
import { packPage } from "./scene-change.ts";

const MOVE_CHARACTERS: number = 160;

export async function builtInGameOf(header: ReplayHeader): Promise<Game | undefined> {
  return header.game_path === null && BUILT_IN_GAMES.includes(header.game) ? loadBuiltInGame(header.game) : undefined;
}

function shortMoves(moves: Frame["moves"]): Picture["moves"] {
  return moves?.map((move) => (move === null ? null : excerpt(JSON.stringify(move), MOVE_CHARACTERS)));
}

const hasShapes = ({ shapes }: Scene): boolean => Array.isArray(shapes) && shapes.every(isRecord);

/** What a spectator is shown: the stored scene, or else the one that `game` draws, or else the view itself. */
export function pictureOf(
  frame: Pick<Frame, "view" | "scene" | "moves">,
  game: { draw?(view: unknown, context: ViewContext): Scene | undefined } | undefined,
  context: ViewContext,
): Picture {
  const moves = shortMoves(frame.moves);
  try {
    const scene = frame.scene ?? game?.draw?.(frame.view, context);
    // The full check is slow, so a scene that was just drawn gets it only where it is plainly wrong.
    const problem = scene && (frame.scene || !hasShapes(scene)) ? sceneProblem(scene) : undefined;
    if (problem) throw new Error(problem);
    return scene ? { scene, moves } : { view: frame.view, moves };
  } catch (error) {
    return { view: frame.view, moves, problem: `The game could not draw this turn: ${messageOf(error)}` };
  }
}

/** A page as it is sent: JSON in gzip. */
export const packPictures = (pictures: readonly Picture[]): Buffer => pack(JSON.stringify(packPage(pictures)));
