import type { Game, GameState } from "./game.ts";
import type { Conversation, LiveGame, Reports } from "./protocol.ts";
import type { Seed } from "./random.ts";
import type { GameDefaults } from "./settings.ts";

/** A player that Sky does not run as a process: a network client or a person. It is timed by the wall clock. */
export interface Guest<State = GameState, View = unknown> {
  name: string;
  /** Seconds allowed for each move, instead of the match's limit. */
  moveTimeout?: number;
  open(reports: Reports, seat: number): Conversation<State, View>;
}

/** A hosted game whose server plays the turns. */
export interface HostedGame<Options = unknown, State extends GameState = GameState, Order = unknown>
  extends LiveGame<Options, State, Order> {
  /** The folder that holds its replay. */
  readonly folder: string;
  /** Plays a turn with no moves. Only the orders given since the last turn take effect. */
  tick(): void;
  /** Sets the name that spectators and the summary show for a seat. */
  rename(seat: number, name: string): void;
  /**
   * Finishes the replay and the summary, whether or not the game is over. A game that ends before its first tick leaves
   * no files.
   */
  close(): void;
}

interface CommandContext {
  /** The command-line arguments after the game's name, without Sky's own flags. */
  args: string[];
  env: Record<string, string | undefined>;
  /** Aborted by Ctrl-C or SIGTERM. */
  signal: AbortSignal;
  /** Writes a line to standard output. */
  print(line: string): void;
  /** Writes a line to standard error. */
  warn(line: string): void;
}

export interface HostContext extends CommandContext {
  /** From `--host`. If it is not set, a server listens on loopback, unless its own configuration gives an address. */
  address: string | undefined;
  /** From `--logs`: the folder in which games save their replays. */
  logs: string;
  /** From `--seed`. */
  seed: Seed | undefined;
  /** Reads a text file in any common encoding, and returns it with LF line endings. */
  readFile(path: string): string;
  /** Begins a real-time game. Its seed is the one given, or else comes from `--seed`. */
  openGame<Options, State extends GameState, Move, View, Spectacle, Order>(
    game: Game<Options, State, Move, View, Spectacle, Order>,
    setUp: { options: unknown; names: string[]; seed?: Seed },
  ): HostedGame<Options, State, Order>;
  /** Plays a lockstep game between guests, and returns its folder. `onStep` sees the start and every turn. */
  playGame<Options, State extends GameState, Move, View, Spectacle, Order>(
    game: Game<Options, State, Move, View, Spectacle, Order>,
    setUp: {
      options: unknown;
      guests: Guest<State, View>[];
      settings?: GameDefaults;
      onStep?(live: LiveGame<Options, State, Order>): void | Promise<void>;
    },
  ): Promise<string>;
}

export interface WatchContext extends CommandContext {
  /**
   * Displays a spectator view, as `spectate` would return it, using the game's `draw`. Call it whenever the view
   * changes.
   */
  show(frame: { view: unknown; options: unknown; turn: number; names: string[]; scores: number[] }): void;
}

/** Runs in place of a game's original server, and returns the exit status. */
export type HostCommand = (context: HostContext) => Promise<number>;

/** Follows a game's server as a spectator, and returns the exit status. */
export type WatchCommand = (context: WatchContext) => Promise<number>;
