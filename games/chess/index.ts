import { defineGame, type Game } from "sky-arena/game";
import { draw, drawSeat } from "./draw.ts";
import { type SentMove, sentMove } from "./move.ts";
import { type Options, options } from "./options.ts";
import type { Spectacle, State, View } from "./play.ts";
import { check, initialize, playerLeave, spectate, start, turn, view } from "./play.ts";

const game: Game<Options, State, SentMove, View, Spectacle, never> = defineGame({
  name: "chess",
  description: "Chess and Chess960, also for UCI engines",
  players: { min: 2, max: 2 },
  options,
  move: sentMove,
  defaults: {
    timeouts: { init: 10, bank: 10, increment: 0.1 },
    // A fault loses the game, with no other penalty.
    penalties: { "invalid-move": 0, "no-move": 0 },
    reuse: true,
  },

  initialize,
  start,
  playerLeave,
  check,
  turn,
  view,
  spectate,
  draw,
  drawSeat,
  randomMove: ({ legal_moves }: View, _seat, { random }): SentMove => random.pick(legal_moves),
  legalMovesKey: "legal_moves",

  protocols: { uci: async () => (await import("./uci/protocol.ts")).uci },
  binaryProtocol: "uci",
  books: {
    epd: async () => (await import("./books/epd.ts")).epdBook,
    pgn: async () => (await import("./books/pgn.ts")).pgnBook,
  },
  notations: { pgn: async () => (await import("./pgn.ts")).pgn },
});

export default game;
