import type { Game } from "../game/game.ts";

/** The one place in `src/` that knows particular games. Each is loaded only when it is played. */
export const BUILT_IN_GAMES: Record<string, () => Promise<{ default: Game }>> = {};
