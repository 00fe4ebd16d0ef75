import type { Game, GameState } from "./game.ts";
import type { Conversation, LiveGame, Reports } from "./protocol.ts";
import type { Seed } from "./random.ts";
import type { GameDefaults } from "./settings.ts";

/** A seat with no process of Sky's behind it: a client on the network, or a person. It is timed by the wall clock. */
export interface Guest<State = GameState, View = unknown> {
  name: string;
  /** Seconds for each move, in place of the match's. */
  moveTimeout?: number;
  open(reports: Reports, seat: number): Conversation<State, View>;
}

/** A hosted game whose server plays the turns. */
export interface HostedGame<Options = unknown, State extends GameState = GameState, Order = unknown>
  extends LiveGame<Options, State, Order> {
  /** Where its replay is. */
  readonly folder: string;
  /** Plays a turn in which no seat moves but by its orders. */
  tick(): void;
  /** Gives a seat the name that spectators and the summary will show. */
  rename(seat: number, name: string): void;
  /** Completes the replay and the summary, whether the game is over or not. One left before its first tick leaves nothing. */
  close(): void;
}

interface CommandContext {
  /** The command line after the game's name, less the flags that Sky took. */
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
  /** From `--host`. Left out, a server listens on loopback, unless its own configuration names an address. */
  address: string | undefined;
  /** From `--logs`: the folder in which games leave their replays. */
  logs: string;
  /** From `--seed`. */
  seed: Seed | undefined;
  /** Reads a file that a person wrote, in any common encoding, with LF line ends. */
  readFile(path: string): string;
  /** Begins a real-time game. Its seed is the one given, or else comes from `--seed`. */
  openGame<Options, State extends GameState, Move, View, Spectacle, Order>(
    game: Game<Options, State, Move, View, Spectacle, Order>,
    setUp: { options: unknown; names: string[]; seed?: Seed },
  ): HostedGame<Options, State, Order>;
  /** Plays a lockstep game between guests, and gives its folder. `onStep` sees the start and every turn. */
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
  /** Shows what `spectate` would give, through the game's `draw`. Call it as often as there is news. */
  show(frame: { view: unknown; options: unknown; turn: number; names: string[]; scores: number[] }): void;
}

/** Stands in for a game's original server, and gives the exit status. */
export type HostCommand = (context: HostContext) => Promise<number>;

/** Follows a game's server as a spectator, and gives the exit status. */
export type WatchCommand = (context: WatchContext) => Promise<number>;
