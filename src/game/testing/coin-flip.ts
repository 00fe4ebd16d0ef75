import { defineGame, z } from "../index.ts";

const SIDES = ["heads", "tails"] as const;

function nextRound(state, random) {
  const scores = state.players.map(({ wins }) => wins);
  if (++state.public.turn_number > state.public.max_turns) return { status: "complete", state, scores };
  state.private.coin_position = random.pick(SIDES);
  return { status: "await_turn", state, scores, next: [...scores.keys()] };
}

/** Everyone guesses the same coin each round; the most right guesses win. */
export const coinFlip = defineGame({
  name: "Coin Flip",
  players: { min: 1, max: 2 },
  options: z.strictObject({ max_turns: z.int().min(1).default(3) }),
  move: z.enum(SIDES),
  initialize: ({ max_turns }) => ({
    private: { coin_position: null },
    public: { max_turns, turn_number: 0 },
    players: [],
  }),
  playerJoin: (state) => ({ ...state, players: [...state.players, { wins: 0, losses: 0 }] }),
  playerLeave: () => "game_already_started",
  start: (state, { random }) => nextRound(state, random),
  turn(state, moves, { random }) {
    for (const [seat, move] of moves.entries())
      state.players[seat][move === state.private.coin_position ? "wins" : "losses"]++;
    return nextRound(state, random);
  },
});
