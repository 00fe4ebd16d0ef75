import { defineGame, z } from "sky-arena/game";
import { draw } from "./draw.ts";
import { optionsSchema } from "./options.ts";
import { actionSchema } from "./packets.ts";
import { type Bomberland, initialize, order, playerLeave, stepOf, turn, view, viewOptions } from "./play.ts";
import { MAX_ACTIONS } from "./rules/actions.ts";
import { drawSeat, randomMove } from "./seat.ts";
import { makeSpectacle } from "./spectacle.ts";

const bomberland: Bomberland = defineGame({
  name: "bomberland",
  description: "Two teams of three lay bombs in a maze while a ring of fire closes in",
  players: { min: 2, max: 2 },
  options: optionsSchema,
  move: z.array(actionSchema).max(MAX_ACTIONS),
  // As on the original server, a bot has one tick to answer, and a fault costs only that tick.
  defaults: {
    timeouts: { init: 30, move: 0.1 },
    penalties: { "invalid-move": 0, "no-move": 0, "disqualify-after": "never" },
  },
  initialize,
  start: stepOf,
  order,
  turn,
  playerLeave,
  view,
  viewOptions,
  spectate: (state) => makeSpectacle(state.public.world),
  draw,
  drawSeat,
  randomMove,
  protocols: { websocket: async () => (await import("./server/protocol.ts")).websocketProtocol },
  host: async () => (await import("./server/host.ts")).hostCommand(bomberland),
});

export default bomberland;
