import { defineGame, type Game } from "sky-arena/game";
import { draw } from "./draw.ts";
import { drawSeat } from "./draw-seat.ts";
import { MAX_TEAMS, OPTIONS, type Options } from "./options.ts";
import { initialize, isRealTime, order, playerLeave, type State, start, turn } from "./play.ts";
import type { Order } from "./rules/orders.ts";
import { MOVE, type Move, moveProblem, randomMove, type Seat, type View } from "./seat.ts";
import { type Spectacle, spectate } from "./spectacle.ts";

const zappy: Game<Options, State, Move, View, Spectacle, Order> = defineGame({
  name: "zappy",
  description: "Teams feed, gather stones and hold rituals on a torus, until six players of one reach level 8",
  players: { min: 1, max: MAX_TEAMS },
  options: OPTIONS,
  move: MOVE,
  // A score would tell a team how far its rivals have risen.
  hiddenScores: true,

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
  host: async () => (await import("./net/host.ts")).host,
  watch: async () => (await import("./net/watch.ts")).watch,
});

export default zappy;
