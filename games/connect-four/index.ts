import { defineGame, type Game, type GameState, type Step, z } from "sky-arena/game";
import { draw, drawSeat } from "./draw.ts";
import { type Cell, COLUMNS, drop, emptyBoard, fours, openColumns, type Spectacle, type View } from "./rules.ts";

type State = GameState<{ last: Cell | null }, View, never>;

function victory(state: State, winner: number, why: string): Step<State> {
  const scores = winner === 0 ? [1, 0] : [0, 1];
  return { status: "complete", state, scores, ranks: scores.map((score) => 2 - score), logs: [{ text: why }] };
}

const game: Game<Record<string, never>, State, number, View, Spectacle, never> = defineGame({
  name: "connect-four",
  description: "Drop discs in turn; four in a row wins",
  players: { min: 2, max: 2 },
  options: z.strictObject({}),
  move: z
    .int()
    .min(0)
    .max(COLUMNS - 1),

  initialize: (): State => ({ private: { last: null }, public: { board: emptyBoard() }, players: [] }),
  start: (state: State): Step<State> => ({ status: "await_turn", state, scores: [0, 0], next: [0] }),
  playerLeave: (state, seat): Step<State> => victory(state, 1 - seat, `Bot ${seat} left the game, and loses.`),

  check: (state, _seat, column): string | undefined =>
    openColumns(state.public.board).includes(column) ? undefined : `column ${column} is full`,

  turn(state, moves, { turn }): Step<State> {
    const { board } = state.public;
    const seat = (turn - 1) % 2;
    const column = moves[seat] ?? null;
    if (column === null) return victory(state, 1 - seat, `Bot ${seat} made no move, and loses.`);
    state.private.last = drop(board, column, seat);
    if (fours(board).length > 0) return victory(state, seat, `Bot ${seat} has four in a row.`);
    if (openColumns(board).length > 0) return { status: "await_turn", state, scores: [0, 0], next: [1 - seat] };
    return { status: "complete", state, scores: [0, 0], ranks: [1, 1], logs: [{ text: "The board is full: a draw." }] };
  },

  spectate: (state): Spectacle => ({ board: state.public.board, last: state.private.last }),
  draw,
  drawSeat,
  randomMove: ({ board }: View, _seat, { random }): number => random.pick(openColumns(board)),
  starterMoves: () =>
    Array.from({ length: COLUMNS }, (_, move) => ({ move, when: { path: ["board", 0, move], equals: null } })),
});

export default game;
