import { defineGame, type Game, type LogEntry, type Step, z } from "sky-arena/game";
import {
  cellsWith,
  createBoard,
  DIRECTIONS,
  type Direction,
  EMPTY,
  FOOD,
  neighbour,
  type Spectacle,
  type State,
  sizeOf,
  type View,
  valueAt,
} from "./board.ts";
import { draw, drawSeat } from "./draw.ts";
import { addFood, ending, moveSnakes } from "./rules.ts";
import { MAX_SNAKES, type Options, optionsSchema, resolveSetup } from "./setup.ts";

function stepOf(state: State, logs: LogEntry[], end?: string): Step<State> {
  const { snakes } = state.private;
  const seats = [...snakes.keys()];
  const defeated = seats.filter((seat) => snakes[seat]?.fate);
  const common = { state, scores: snakes.map(({ score }) => score), defeated };
  if (end) return { ...common, status: "complete", logs: [...logs, { text: end }] };
  return { ...common, status: "await_turn", logs, next: seats.filter((seat) => !defeated.includes(seat)) };
}

const game: Game<Options, State, Direction, View, Spectacle, never> = defineGame({
  name: "snake",
  description: "Eat, grow and outlive the other snakes",
  players: { min: 2, max: MAX_SNAKES },
  options: optionsSchema,
  move: z.enum(DIRECTIONS),

  initialize: (options, { players }): State => ({
    private: createBoard(resolveSetup(options, players)),
    public: null,
    players: [],
  }),

  start(state: State, { random }): Step<State> {
    addFood(state.private, random);
    return stepOf(state, []);
  },

  turn(state, moves, { random, turn, options }): Step<State> {
    const board = state.private;
    const died = moveSnakes(board, moves, random);
    const logs = died.map((snake) => ({ text: `Snake ${board.snakes.indexOf(snake) + 1} ${snake.fate}.` }));
    const end = ending(board) ?? (turn >= options.max_turns ? "The turn limit is reached." : undefined);
    if (!end) addFood(board, random);
    return stepOf(state, logs, end);
  },

  view({ private: { grid, snakes } }, seat): View {
    const [row, col] = snakes[seat]?.head ?? [0, 0];
    return { snake_id: seat + 1, grid, head: { row, col } };
  },

  spectate: ({ private: { grid, snakes } }): Spectacle => ({ size: sizeOf(grid), food: cellsWith(grid, FOOD), snakes }),
  draw,
  drawSeat,

  randomMove({ grid, head }: View, _seat, { random }): Direction {
    const free = DIRECTIONS.filter((move) => (valueAt(grid, neighbour([head.row, head.col], move)) ?? 1) <= EMPTY);
    return random.pick(free.length > 0 ? free : DIRECTIONS);
  },

  protocols: { typed: async () => (await import("./typed.ts")).typed },
});

export default game;
