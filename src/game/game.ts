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
  /** By seat, each shown to that seat alone. */
  players: Player[];
}

/** What is fixed for a whole game, and the turn. */
export interface ViewContext<Options = unknown> {
  options: Options;
  /** How many seats there are. */
  players: number;
  /** In `check` and `turn`, the turn being played, from 1. Elsewhere the last turn played, 0 at first. */
  turn: number;
}

/** Only callbacks that change the state get chance, so that looking at a game never alters it. */
export interface Context<Options = unknown> extends ViewContext<Options> {
  random: Random;
}

export interface LogEntry {
  /** Left out: every seat. */
  seat?: number;
  /** Left out: `info-from-game`. */
  channel?: string;
  text: string;
}

/** A move as spectators read it, in the viewer's list of moves. */
export interface MoveNote {
  seat: number;
  text: string;
  /** Moves with one number share a row. Left out: the turn. */
  number?: number;
  /** A few characters to go beside it. */
  detail?: string;
  /** How that seat judged the game. All seats' are plotted on one scale. */
  evaluation?: number;
}

interface StepBase<State> {
  state: State;
  /** By seat, before penalties. */
  scores: number[];
  logs?: LogEntry[];
  /** On the moves that led to this step. */
  notes?: MoveNote[] | undefined;
  /** Seats that make no more moves. A seat that was named once stays defeated. */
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
        /** By seat; lower is better. Left out: by score. */
        ranks?: number[];
      }
  );

export type GameStatus = "playing" | "defeated" | "won" | "drawn" | "lost";

/** A move that starter bots may play. It is data, so that it serves every language. */
export interface StarterMove<Move = unknown> {
  move: Move;
  /** Only while the view has this value at this path of keys and indexes. Left out: always. */
  when?: { path: (string | number)[]; equals: string | number | boolean | null };
}

/** Loaded only when asked for, so that a match pays for no protocol that it does not use. */
type Lazy<Value> = () => Promise<Value>;

/**
 * A game's rules. They are pure: no file, socket, clock or `Math.random`. A replay is checked by playing it again.
 * Options, moves, orders, views and scenes are plain JSON; the state may hold anything.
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
  /** Given `{}` where there are none. It must accept its own output, which is what a replay stores. */
  options: ZodType<Options>;
  move: ZodType<Move>;
  defaults?: GameDefaults;
  /** Each bot is told its own score alone. */
  hiddenScores?: boolean;

  /** Replaces options that name files by what they hold, once, so that a replay or a worker needs no file. */
  loadOptions?(options: Options, readFile: (path: string) => string): Options;
  /** Throws `InvalidOptions` for what the schema cannot judge, such as a map too small for the seats. */
  initialize(options: Options, context: Context<Options>): State;
  /** Called for each seat in order, before `start`. */
  playerJoin?(state: State, seat: number, context: Context<Options>): State;
  /**
   * A seat is given up or disqualified. A step replaces the current one; a state leaves it as it is.
   * From then on the seat's moves are `null`. `"game_already_started"` refuses a session's player who wants to go.
   */
  playerLeave?(state: State, seat: number, context: Context<Options>): State | Step<State> | "game_already_started";
  start(state: State, context: Context<Options>): Step<State>;
  /** Says why a move is refused, or nothing. It sees the state before the turn, and must not change it. */
  check?(state: State, seat: number, move: Move, context: ViewContext<Options>): string | undefined;
  /** `moves` is by seat, with `null` for a seat that forwent the turn or was not asked. */
  turn(state: State, moves: (Move | null)[], context: Context<Options>): Step<State>;
  /** Something that takes effect between turns. Only the game's own real-time protocols give orders. */
  order?(state: State, order: Order, context: Context<Options>): Step<State>;
  finish?(state: State, context: ViewContext<Options>): void;

  /** A seat's `game_stuff`. By default the public part with that seat's own. */
  view?(state: State, seat: number, context: ViewContext<Options>): View;
  /** The options that bots are told. By default all of them. */
  viewOptions?(options: Options): unknown;
  /** What a spectator sees, and a replay stores for every turn. By default the public part. */
  spectate?(state: State, context: ViewContext<Options>): Spectacle;
  draw?(view: Spectacle, context: ViewContext<Options>): Scene;
  /** Draws what one seat sees, with the controls for a person who sits there. */
  drawSeat?(view: View, seat: number, context: ViewContext<Options>): Scene;
  /** A move that the game accepts from this view, for starter bots and for fuzzing. */
  randomMove?(view: View, seat: number, context: Context<Options>): Move;
  /** What starter bots choose from. By default, moves that the game never refuses in trial games. */
  starterMoves?(options: Options): StarterMove<Move>[];
  /** In place of `starterMoves`: the key under which the view lists the legal moves, as short words. */
  legalMovesKey?: string;

  /** Ways to talk to a bot besides `sky`, by the name that `protocol:` takes. */
  protocols?: Record<string, Lazy<Protocol<Options, State, View, Order>>>;
  /** The protocol of a compiled bot that names none. Left out: `sky`, as for a source file. */
  binaryProtocol?: string;
  /** The files of openings that it reads, by extension, such as `epd`. */
  books?: Record<string, Lazy<BookFormat<Options>>>;
  /** The forms in which it writes a match down, by name, such as `pgn`. */
  notations?: Record<string, Lazy<Notation<Options, Move, Spectacle>>>;
  /** What `sky host NAME` runs. */
  host?: Lazy<HostCommand>;
  /** What `sky watch NAME` runs. */
  watch?: Lazy<WatchCommand>;
  /** Set by Sky for a game whose rules are a program. Its steps then come from there. */
  refereeProgram?: RefereeProgram;
}

/** Thrown by `initialize` or `loadOptions`: the user's options are at fault, not the game. */
export class InvalidOptions extends Error {
  override readonly name: string = "InvalidOptions";
}

/** Gives a game its types. A game's module has the result as its default export. */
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
