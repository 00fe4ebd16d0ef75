import type { ZodType } from "zod";
import type { HostCommand, WatchCommand } from "./hosting.ts";
import type { BookFormat, Notation } from "./notation.ts";
import type { Protocol } from "./protocol.ts";
import type { Random } from "./random.ts";
import type { RefereeProgram } from "./referee.ts";
import type { Scene } from "./scene.ts";
import type { GameDefaults } from "./settings.ts";

/** Sky keeps no earlier state, so a callback may change the state in place and return it. */
export interface GameState<Private = unknown, Public = unknown, Player = unknown> {
  /** Shown to nobody. */
  private: Private;
  /** Shown to everybody. */
  public: Public;
  /** Indexed by seat. Each entry is shown only to that seat. */
  players: Player[];
}

/** The settings that are fixed for a whole game, and the current turn. */
export interface ViewContext<Options = unknown> {
  options: Options;
  /** How many seats there are. */
  players: number;
  /**
   * In `check` and `turn`, the number of the turn being played, from 1. In other callbacks, the last turn played, or 0
   * before the first.
   */
  turn: number;
}

/** Only callbacks that change the state get the random source, so that viewing a game never alters it. */
export interface Context<Options = unknown> extends ViewContext<Options> {
  random: Random;
}

export interface LogEntry {
  /** The seat whose log gets the entry. Default: every seat. */
  seat?: number;
  /** The log channel. Default: `info-from-game`. */
  channel?: string;
  text: string;
}

/** A move as spectators read it, in the viewer's list of moves. */
export interface MoveNote {
  seat: number;
  text: string;
  /** Moves with the same number share a row. Default: the turn number. */
  number?: number;
  /** A short annotation that is shown next to the move. */
  detail?: string;
  /** That seat's evaluation of the position. All seats' evaluations are plotted on one scale. */
  evaluation?: number;
}

interface StepBase<State> {
  state: State;
  /** Each seat's score, before penalties. */
  scores: number[];
  logs?: LogEntry[];
  /** Notes on the moves that led to this step. */
  notes?: MoveNote[] | undefined;
  /** Seats that make no more moves. Once listed, a seat stays defeated. */
  defeated?: number[];
}

export type Step<State = GameState> = StepBase<State> &
  (
    | {
        status: "await_turn";
        /** The seats that move next: one, several or none. */
        next: number[];
      }
    | {
        status: "complete";
        /** Each seat's rank; lower is better. By default, seats are ranked by score. */
        ranks?: number[];
      }
  );

export type GameStatus = "playing" | "defeated" | "won" | "drawn" | "lost";

/** A move that starter bots may play. It is plain data, so that it works in every language. */
export interface StarterMove<Move = unknown> {
  move: Move;
  /** Play the move only if the view has this value at this path of keys and indexes. Default: always. */
  when?: { path: (string | number)[]; equals: string | number | boolean | null };
}

/** Loaded on demand, so that a match does not pay for protocols that it does not use. */
type Lazy<Value> = () => Promise<Value>;

/**
 * A game's rules. They must be pure, with no use of files, sockets, clocks or `Math.random`, because a replay is
 * verified by playing it again. Options, moves, orders, views and scenes are plain JSON; the state may hold anything.
 */
export interface Game<
  Options = unknown,
  State extends GameState = GameState,
  Move = unknown,
  View = unknown,
  Spectacle = unknown,
  Order = unknown,
> {
  name: string;
  /** One line for `sky games`. */
  description?: string;
  players: { min: number; max: number };
  /**
   * The schema of the options. It receives `{}` if none are given. It must accept its own output, because that is what
   * a replay stores.
   */
  options: ZodType<Options>;
  move: ZodType<Move>;
  defaults?: GameDefaults;
  /** If true, each bot is told only its own score. */
  hiddenScores?: boolean;

  /**
   * Replaces options that refer to files with the files' contents. It is called once, so that replays and workers do
   * not need the files.
   */
  loadOptions?(options: Options, readFile: (path: string) => string): Options;
  /**
   * Creates the initial state. Throw `InvalidOptions` for problems that the schema cannot detect, such as a map that is
   * too small for the players.
   */
  initialize(options: Options, context: Context<Options>): State;
  /** Called for each seat in order, before `start`. */
  playerJoin?(state: State, seat: number, context: Context<Options>): State;
  /**
   * Called when a seat resigns or is disqualified. From then on its moves are `null`. Return a step to replace the
   * current step, or a state to keep it. Return `"game_already_started"` to stop a session's player from leaving.
   */
  playerLeave?(state: State, seat: number, context: Context<Options>): State | Step<State> | "game_already_started";
  start(state: State, context: Context<Options>): Step<State>;
  /**
   * Returns the reason why a move is illegal, or nothing if it is legal. It sees the state before the turn, and must
   * not change it.
   */
  check?(state: State, seat: number, move: Move, context: ViewContext<Options>): string | undefined;
  /** Plays one turn. `moves` is indexed by seat, with `null` for a seat that made no move or was not asked for one. */
  turn(state: State, moves: (Move | null)[], context: Context<Options>): Step<State>;
  /** Applies an order, which takes effect between turns. Only the game's own real-time protocols send orders. */
  order?(state: State, order: Order, context: Context<Options>): Step<State>;
  finish?(state: State, context: ViewContext<Options>): void;

  /**
   * What a seat's bot receives as `game_stuff`. Default: the public state together with that seat's own entry of
   * `players`.
   */
  view?(state: State, seat: number, context: ViewContext<Options>): View;
  /** The options that are sent to bots. Default: all of them. */
  viewOptions?(options: Options): unknown;
  /** What a spectator sees, which a replay stores for every turn. Default: the public state. */
  spectate?(state: State, context: ViewContext<Options>): Spectacle;
  draw?(view: Spectacle, context: ViewContext<Options>): Scene;
  /** Draws what one seat sees, with the controls for a human player in that seat. */
  drawSeat?(view: View, seat: number, context: ViewContext<Options>): Scene;
  /** A move that the game accepts from this view, for starter bots and for fuzzing. */
  randomMove?(view: View, seat: number, context: Context<Options>): Move;
  /** The moves that starter bots choose from. Default: moves that the game never refused in trial games. */
  starterMoves?(options: Options): StarterMove<Move>[];
  /** An alternative to `starterMoves`: the key under which the view lists the legal moves, as short strings. */
  legalMovesKey?: string;

  /** Protocols other than `sky` for talking to a bot, keyed by the name used in `protocol:`. */
  protocols?: Record<string, Lazy<Protocol<Options, State, View, Order>>>;
  /** The protocol of a compiled bot that does not specify one. Default: `sky`, as for a source file. */
  binaryProtocol?: string;
  /** The opening book formats that the game reads, keyed by file extension, such as `epd`. */
  books?: Record<string, Lazy<BookFormat<Options>>>;
  /** The notations in which the game can export a match, keyed by name, such as `pgn`. */
  notations?: Record<string, Lazy<Notation<Options, Move, Spectacle>>>;
  /** What `sky host NAME` runs. */
  host?: Lazy<HostCommand>;
  /** What `sky watch NAME` runs. */
  watch?: Lazy<WatchCommand>;
  /** Set by Sky for a game whose rules are a referee program. Its steps then come from that program. */
  refereeProgram?: RefereeProgram;
}

/**
 * Throw this from `initialize` or `loadOptions` when the user's options are wrong, as opposed to the game having a bug.
 */
export class InvalidOptions extends Error {
  override readonly name: string = "InvalidOptions";
}

/** Defines a game and infers its types. A game's module must export the result as its default export. */
export function defineGame<
  Options,
  State extends GameState,
  Move,
  View = State["public"] & State["players"][number],
  Spectacle = State["public"],
  Order = never,
>(game: Game<Options, State, Move, View, Spectacle, Order>): Game<Options, State, Move, View, Spectacle, Order> {
  return game;
}
