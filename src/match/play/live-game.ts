import type { LiveGame } from "../../game/protocol.ts";
import type { Match } from "./match.ts";

/** What a game's own server gets to see of a match, with `extras` added. */
export function liveGame<Extras extends object>(match: Match, extras: Extras): LiveGame & Extras {
  const { run } = match;
  const live: LiveGame = {
    options: run.options,
    names: match.seats.map(({ name }) => name),
    get step() {
      return run.step;
    },
    get turn() {
      return run.turn;
    },
    order: (order) => match.order(order),
  };
  return Object.assign(live, extras);
}
