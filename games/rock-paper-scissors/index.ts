import { defineGame, type Game, type GameState, type Step, z } from "sky-arena/game";
import { draw, drawSeat } from "./draw.ts";
import { HANDS, type Hand, type Options, type View, wins } from "./rules.ts";

type State = GameState<{ scores: [number, number] }, View, never>;

const BOTH: number[] = [0, 1];

const game: Game<Options, State, Hand, View, View, never> = defineGame({
  name: "rock-paper-scissors",
  description: "Both show a hand at once; a point for each round won",
  players: { min: 2, max: 2 },
  options: z.strictObject({ rounds: z.int().min(1).default(100).describe("How many rounds are played.") }),
  move: z.enum(HANDS),

  initialize: (): State => ({ private: { scores: [0, 0] }, public: { last: null }, players: [] }),
  start: (state: State): Step<State> => ({ status: "await_turn", state, scores: [0, 0], next: BOTH }),

  turn(state, [first = null, second = null], { turn, options }): Step<State> {
    const before = state.private.scores;
    const scores: [number, number] = [before[0] + Number(wins(first, second)), before[1] + Number(wins(second, first))];
    state.private.scores = scores;
    state.public = { last: [first, second] };
    if (turn >= options.rounds) return { status: "complete", state, scores };
    return { status: "await_turn", state, scores, next: BOTH };
  },

  draw,
  drawSeat,
  randomMove: (_view, _seat, { random }): Hand => random.pick(HANDS),
});

export default game;
