import { defineGame } from "sky-arena/game";
import { draw } from "./draw.ts";
import { drawSeat } from "./draw-seat.ts";
import type { ZappyGame } from "./game-type.ts";
import { MAX_TEAMS, OPTIONS } from "./options.ts";
import { initialize, isRealTime, order, playerLeave, start, turn } from "./play.ts";
import { MOVE, moveProblem, randomMove, type Seat } from "./seat.ts";
import { spectate } from "./spectacle.ts";

const zappy: ZappyGame = defineGame({
  name: "zappy",
  description:
    "Teams gather food and stones and perform rituals on a torus, until six players of one team reach level 8",
  players: { min: 1, max: MAX_TEAMS },
  options: OPTIONS,
  move: MOVE,
  // A score would tell a team how far its rivals have levelled up.
  hiddenScores: true,
  // One program may be a team of dozens, with a thread or two for each player.
  defaults: { limits: { memory: 1024 ** 3, threads: 256 } },

  initialize,
  start,
  check: (state, seat, move) => moveProblem(state.players[seat] as Seat, move),
  turn,
  order,
  playerLeave,

  view: (state, seat) => (state.players[seat] as Seat).view,
  spectate: (state, { options }) => spectate(state.private, !isRealTime(options)),
  draw,
  drawSeat,
  randomMove: (view, _, { random }) => randomMove(view, random),

  protocols: { tcp: async () => (await import("./net/tcp.ts")).tcp },
  host: async () => (await import("./net/host.ts")).hostOf(zappy),
  watch: async () => (await import("./net/watch.ts")).watch,
});

export default zappy;
