import { defineGame, z } from "sky-arena/game";
import { randomAction } from "./choices.ts";
import { draw, drawSeat } from "./draw.ts";
import type { LighthousesGame } from "./game-type.ts";
import { loadMap, MAX_PLAYERS, OPTIONS } from "./options.ts";
import { check, initialize, start, turn } from "./rules.ts";
import { spectacleOf } from "./spectacle.ts";
import { viewOf } from "./view.ts";

const lighthouses: LighthousesGame = defineGame({
  name: "lighthouses",
  description: "Gather energy, capture lighthouses and link them into triangles that light up an island",
  players: { min: 1, max: MAX_PLAYERS },
  options: OPTIONS,
  move: z.looseObject({ command: z.string() }),
  defaults: {
    timeouts: { init: 2, move: 0.5 },
    penalties: { "invalid-move": 0, "no-move": 0, "disqualify-after": "never" },
  },
  hiddenScores: true,

  loadOptions: (options, readFile) => ({ ...options, map: loadMap(options.map, readFile) }),
  initialize,
  start,
  check,
  turn,

  view: (state, seat) => viewOf(state.private, seat),
  // A bot is told neither how long the game lasts nor, through the map's text, where the others start.
  viewOptions: () => ({}),
  spectate: spectacleOf,
  draw,
  drawSeat,
  randomMove: (view, _seat, { random }) => randomAction(view, random),

  protocols: {
    classic: async () => (await import("./classic.ts")).classic,
    grpc: async () => (await import("./grpc/protocol.ts")).grpc,
  },
  host: async () => (await import("./host/command.ts")).hostOf(lighthouses),
});

export default lighthouses;
