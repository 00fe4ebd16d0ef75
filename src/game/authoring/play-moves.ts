import { InputError } from "../../base/errors.ts";
import type { Game, GameState, LogEntry } from "../game.ts";
import { GameRun } from "../game-run.ts";
import type { Seed } from "../random.ts";
import { rankSeats } from "../ranks.ts";
import type { Scene } from "../scene.ts";
import { checkSeats, readyOptions } from "../set-up.ts";

export interface PlayMovesSettings {
  /** The game's options, as in a match file. */
  options?: unknown;
  /** The number of players. Default: the game's minimum. */
  players?: number;
  /** The random seed. Default: 1. */
  seed?: Seed;
}

/** The state of a game after `playMoves`. Lists are indexed by seat. */
export interface PlayedGame<State = GameState, View = unknown> {
  /** How many turns were played. */
  turn: number;
  complete: boolean;
  /** The seats that move next. */
  next: number[];
  scores: number[];
  /** Each seat's rank, from 1; null until the game is complete. */
  ranks: number[] | null;
  defeated: number[];
  state: State;
  views: View[];
  scene: Scene | undefined;
  logs: (LogEntry & { turn: number })[];
}

/** What `playMoves` needs of a run to read one turn. */
type Judge<Move> = Pick<GameRun<unknown, GameState, Move>, "complete" | "judge" | "players" | "toMove" | "turn">;

function movesOfTurn<Move>(run: Judge<Move>, given: unknown): (Move | null)[] {
  const problem = (text: string): InputError => new InputError(`playMoves: turn ${run.turn + 1}: ${text}`);
  if (run.complete) throw problem("the game is already complete");
  const asked = run.toMove;
  if (Array.isArray(given) ? given.length !== run.players : asked.length !== 1 && given !== null) {
    throw problem(`expected a list of ${run.players} moves, one per seat, with null for no move`);
  }
  return Array.from({ length: run.players }, (_, seat) => {
    const sent: unknown = Array.isArray(given) ? given[seat] : seat === asked[0] ? given : null;
    if (sent === null || sent === undefined) return null;
    if (!asked.includes(seat)) throw problem(`seat ${seat} is not due to move on this turn`);
    const judgement = run.judge(seat, sent);
    if (!judgement.accepted) throw problem(`seat ${seat}: ${judgement.why}`);
    return judgement.move;
  });
}

/**
 * Plays `turns` using only a game's rules, with no processes. A turn is a list of moves by seat, with `null` for no
 * move. If only one seat is to move, a move that is not itself a list can be given without the outer list. Throws if a
 * move is illegal.
 */
export function playMoves<Options, State extends GameState, Move, View, Spectacle, Order>(
  game: Game<Options, State, Move, View, Spectacle, Order>,
  turns: readonly unknown[],
  { options, players = game.players.min, seed = 1 }: PlayMovesSettings = {},
): PlayedGame<State, View> {
  checkSeats(game, players);
  const run = new GameRun(game, readyOptions(game, options), players, seed);
  const logs = run.takeLogs().map((entry) => ({ ...entry, turn: 0 }));
  for (const given of turns) {
    run.play(movesOfTurn(run, given));
    for (const entry of run.takeLogs()) logs.push({ ...entry, turn: run.turn });
  }
  const played = {
    turn: run.turn,
    complete: run.complete,
    next: run.toMove,
    scores: run.step.scores,
    ranks: run.complete ? rankSeats(run.step) : null,
    defeated: [...run.defeated].sort((a, b) => a - b),
    state: run.step.state,
    views: Array.from({ length: players }, (_, seat) => run.view(seat)),
    scene: run.draw(),
    logs,
  };
  if (run.complete) run.finish();
  return played;
}
