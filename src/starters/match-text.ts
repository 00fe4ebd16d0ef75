import { stringify } from "yaml";
import type { Game } from "../game/game.ts";

/** Quoted where YAML would read it as a number, `true` or `null`. */
const scalar = (text: string): string => stringify(text).trimEnd();

/** A match file that seats `bots` in turn, as often as the game needs. `named` is the game's name or path. */
export function matchText(named: string, { players: { min, max } }: Pick<Game, "players">, bots: string[]): string {
  const seats = Array.from({ length: Math.max(min, Math.min(2, max)) }, (_, seat) => bots[seat % bots.length] ?? "");
  return `game: ${scalar(named)}
bots: # in seat order: a name in bots/, an example bot (see \`sky bots\`), or a path
${seats.map((bot) => `  - ${scalar(bot)}`).join("\n")}

# Uncomment a line to use it.
# seed: 42                          # the same match every time
# timeouts: { init: 5s, move: 1s }
# tournament: { games: 100 }        # many matches, and ratings
`;
}
