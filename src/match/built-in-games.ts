import type { Game } from "../game/game.ts";

/** The one place in `src/` that knows particular games. */
export const BUILT_IN_GAMES: readonly string[] = [
  "rock-paper-scissors",
  "connect-four",
  "snake",
  "lighthouses",
  "bomberland",
  "zappy",
  "mini-rts",
];

/** Each is loaded only when it is played. */
export async function loadBuiltInGame(name: string): Promise<Game> {
  return ((await import(`../../games/${name}/index.ts`)) as { default: Game }).default;
}
