import { defineGame, type Game, z } from "sky-arena/game";
import { draw, drawSeat } from "./draw.ts";
import { MAX_SEATS, type Options, optionsSchema } from "./options.ts";
import { initialize, type Order, order, type State, start, turn } from "./rules.ts";
import { randomMove, type Spectacle, spectate, type View, view } from "./views.ts";

const miniRts: Game<Options, State, string[], View, Spectacle, Order> = defineGame({
  name: "mini-rts",
  description: "Mine resources to raise an army, and fight for them",
  players: { min: 1, max: MAX_SEATS },
  options: optionsSchema,
  move: z.array(z.string().max(64), 'expected a list of order lines, such as ["m0 3 4", "d1"]').max(10_000),
  // The original gives a client one tick to act, and has no penalties.
  defaults: {
    timeouts: { move: 0.2 },
    penalties: { "invalid-move": 0, "no-move": 0, "disqualify-after": "never" },
  },
  initialize,
  start,
  turn,
  order,
  playerLeave: (state, seat, context) => order(state, { seat, leave: true }, context),
  view,
  viewOptions: ({ hosted: _, ...shown }) => shown,
  spectate,
  draw: (spectacle, { options }) => draw(spectacle, options),
  drawSeat: (seen, seat, { options }) => drawSeat(seen, seat, options),
  randomMove: (seen, seat, { options, random }) => randomMove(seen, seat, options, random),
  protocols: { tcp: async () => (await import("./net/tcp.ts")).tcp },
  host: async () => (await import("./net/host.ts")).hostOf(miniRts),
});

export default miniRts;
