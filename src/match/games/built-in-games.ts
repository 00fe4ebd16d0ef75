import type { Game } from "../../game/game.ts";

/** The one place in `src/` that knows particular games. Each is loaded only when it is played. */
const MODULES: Record<string, () => Promise<{ default: unknown }>> = {
  "rock-paper-scissors": () => import("../../../games/rock-paper-scissors/index.ts"),
  "connect-four": () => import("../../../games/connect-four/index.ts"),
  chess: () => import("../../../games/chess/index.ts"),
  snake: () => import("../../../games/snake/index.ts"),
  lighthouses: () => import("../../../games/lighthouses/index.ts"),
  bomberland: () => import("../../../games/bomberland/index.ts"),
  zappy: () => import("../../../games/zappy/index.ts"),
  "mini-rts": () => import("../../../games/mini-rts/index.ts"),
};

export const BUILT_IN_GAMES: readonly string[] = Object.keys(MODULES);

/** `name` is one of `BUILT_IN_GAMES`. */
export async function loadBuiltInGame(name: string): Promise<Game> {
  return (await MODULES[name]?.())?.default as Game;
}
