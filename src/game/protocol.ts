import type { Socket } from "node:net";
import type { GameState, GameStatus, Step } from "./game.ts";

/** A protocol is a translation: views into bytes, and bytes into moves. It holds no rules. */
export type Protocol<Options = unknown, State extends GameState = GameState, View = unknown, Order = unknown> =
  LockstepProtocol<Options, State, View> | RealTimeProtocol<Options, State, Order>;

/** Ports by name, with the numbers that the original uses. */
export interface NetworkRequest {
  /** Ports on which Sky listens and the bot connects. */
  serve: Record<string, number>;
  /** Ports on which the bot listens and Sky connects. */
  call?: Record<string, number>;
}

/** One bot's private network, which has only the requested ports. */
export interface BotNetwork {
  /** The ports as the bot sees them on 127.0.0.1. They differ from the request where there is no sandbox. */
  readonly ports: Readonly<Record<string, number>>;
  onConnection(port: string, handler: (socket: Socket) => void): void;
  /**
   * A Unix socket whose connections are forwarded to a `call` port. They close at once while the bot is not listening.
   */
  socketPath(port: string): string;
}

export interface SearchLimits {
  depth?: number | undefined;
  nodes?: number | undefined;
}

export interface SeatInfo<Options = unknown> {
  seat: number;
  /** Every seat's name. */
  names: readonly string[];
  options: Options;
  /** The `params` of this seat's bot, if it has any: JSON values, by name. */
  params?: Readonly<Record<string, unknown>> | undefined;
  /** The search limits for each move, if the bot's entry in the match file sets any. */
  search?: SearchLimits | undefined;
}

/** How a bot is told where to connect. */
export interface StartUp {
  env?: Record<string, string>;
  /** Values for `{name}` in the bot's `args`. */
  placeholders?: Record<string, string>;
  /** The default arguments, for a bot that has no `args` of its own. */
  args?: string[];
}

/** A bot's files by name, with the commands that build it in the sandbox and run it in their folder. */
export interface BotPackage {
  files: Record<string, string>;
  build?: string[];
  run: string[];
}

interface ProtocolBase<Options> {
  /** The ports that the protocol needs. With a network, the bot's standard output goes to its log. */
  network?: NetworkRequest;
  /** The minimum time that this protocol's bots get to start, even if `timeouts.init` is lower. */
  initSeconds?: number;
  /** For a protocol whose bots start programs of their own: the default for `limits.processes`. */
  processes?: number;
  /**
   * For a protocol whose bots are one source file that is not a complete program: adds the rest. `extension` is like
   * `.py`.
   */
  complete?(source: { extension: string; text: string }): BotPackage | undefined;
  /** Used with `complete`: a starter source file for each supported extension, which plays without changes. */
  skeletons?(): Record<string, string>;
  startUp?(info: SeatInfo<Options>, ports: BotNetwork["ports"]): StartUp;
}

/** A time bank, in seconds: the time left for all of a bot's moves, and the time added after each move. */
export interface Bank {
  readonly left: number;
  readonly increment: number;
}

/**
 * The information to send to a bot at one moment. Do not keep any of it after the call, because the game changes it in
 * place.
 */
export interface BotUpdate<State = GameState, View = unknown> {
  turn: number;
  view: View;
  /**
   * The full game state, for a protocol that needs more than the view. The protocol must not reveal more than the
   * original server does.
   */
  state: State;
  scores: readonly (number | null)[];
  statuses: readonly GameStatus[];
  /** New log lines by channel, or null if there are none. */
  logs: Record<string, string[]> | null;
  /** Each seat's time bank, or null for a seat without one. Omitted if no seat has one. */
  banks?: readonly (Bank | null)[] | undefined;
}

export interface InitCall<State = GameState, View = unknown> extends BotUpdate<State, View> {
  game: string;
  /** Only as far as the game reveals them to this seat. */
  options: unknown;
  botSeed: number;
  timeout: number;
}

/** Sky's side of a lockstep protocol, for one bot. Replies go to its `BotLink`. */
export interface Conversation<State = GameState, View = unknown> {
  /**
   * Whether the protocol replies to each move. If so, the bot keeps running until Sky has played the turn, so that it
   * can read the reply.
   */
  readonly repliesToMoves?: boolean;
  /**
   * Seconds that the bot may take to exit after `gameOver`, and again after SIGTERM. Default: a short grace period, and
   * no SIGTERM.
   */
  readonly exitSeconds?: number;
  /**
   * For a reusable protocol: whether the bot still has output to print for this match, which its next match must not
   * read.
   */
  readonly awaitsOutput?: boolean;
  /**
   * The name of the message that the bot must acknowledge, used in the error if it never becomes ready. Default:
   * `init_bot`.
   */
  readonly greeting?: string;
  /** Sends the first message. Call `link.ready()` when the bot acknowledges it. */
  initBot(call: InitCall<State, View>): void;
  /** Asks for a move. Call `link.answer()` or `link.refuse()` when the bot replies. */
  getMove(update: BotUpdate<State, View>, timeout: number): void;
  /** The turn for which this bot was asked has been played. The bot may be suspended. */
  turnPlayed?(update: BotUpdate<State, View>): void;
  /** The call timed out, so any answer to it that still arrives is late. */
  timedOut?(): void;
  /** The answer that was just reported came after its time, and will not be played. */
  tooLate?(): void;
  /**
   * Ends the conversation. Returning `"kill"` skips the grace period, for a protocol whose bots never exit by
   * themselves. With `mayStay`, Sky keeps the process for another match if it does not exit.
   */
  gameOver(update: BotUpdate<State, View>, mayStay?: boolean): "kill" | undefined;
  /** The bot is gone, for whatever reason. */
  close?(): void;
}

/** How a conversation reports to the supervisor, which is solely responsible for timing and for the bot's status. */
export interface Reports {
  /** The bot has acknowledged `initBot`. */
  ready(): void;
  /** Reports the bot's move for the current call. It has not been validated yet. */
  answer(move: unknown): void;
  /** Reports that the bot answered the current call without a valid move. It counts as an `invalid-move`. */
  refuse(why: string): void;
  /** Reports that the current call failed and no answer will come. It counts as a `no-move`. */
  giveUp(why: string): void;
  /** Reports an answer to an earlier turn. It is logged, and may restart the current call's clock. */
  late(turn: number): void;
  /**
   * Reports output that is not an answer. It is logged, and if the call then times out, that counts as an
   * `invalid-move`.
   */
  stray(text: string, hint: string): void;
  /** Disqualifies the bot. */
  fail(reason: "protocol-error" | "output-limit" | "crashed", detail: string): void;
  /** Restarts the current call's clock, after a pause that the protocol itself caused. */
  restartClock(): void;
  /** Adds a line to the bot's log file. */
  log(text: string): void;
  /**
   * Reports something that may affect the result, such as a setting that the bot does not support. The organiser is
   * told too.
   */
  warn(text: string): void;
}

export interface BotLink extends Reports {
  /** Sends data to the bot. It never blocks, and each call makes one write. */
  write(data: string | Uint8Array): void;
  /** Receives complete lines without their line endings, each within `limits.reply`. Use either this or `onBytes`. */
  onLine(handler: (line: string) => void): void;
  onBytes(handler: (bytes: Buffer) => void): void;
  closeInput(): void;
  /** Whether the bot's input pipe still holds data that it has not read. */
  hasUnreadInput(): boolean;
  /** Ends the match with an error that is not the bot's fault, from code that has no caller to throw to. */
  broke(error: unknown): void;
  /** Whether this process has played a match before. */
  readonly isReused: boolean;
  /** Storage for the protocol's own data about this process. It is kept from one of its matches to the next. */
  readonly memory: Record<string, unknown>;
  /** `limits.reply`, in bytes. */
  readonly replyLimit: number;
  /** Set if the protocol asked for a network. */
  readonly network: BotNetwork | undefined;
}

/** A protocol in which Sky asks and the bot answers. */
export interface LockstepProtocol<Options = unknown, State extends GameState = GameState, View = unknown>
  extends ProtocolBase<Options> {
  pace: "lockstep";
  /**
   * Whether `open` may be called again, with `reuse`, for a process that has played a match. With `any-params` that
   * also applies when the values of its `params` have changed.
   */
  reusable?: boolean | "any-params";
  open(link: BotLink, info: SeatInfo<Options>): Conversation<State, View>;
  /** For `sky replay --input`. If it is omitted, the bots' input cannot be reconstructed from a replay. */
  retell?(write: (data: string | Uint8Array) => void, info: SeatInfo<Options>): Retelling<State, View>;
}

/** Sky's side of a conversation with no bot at the other end. It writes the same bytes, and waits for nothing. */
export interface Retelling<State = GameState, View = unknown>
  extends Pick<Conversation<State, View>, "initBot" | "getMove"> {
  /** The bot's turn is over. `fault` says why it had no move. */
  answered?(fault: string | undefined): void;
  gameOver(update: BotUpdate<State, View>): void;
}

/** A game in progress, as its server sees it. Everything done through this object is recorded in the replay. */
export interface LiveGame<Options = unknown, State extends GameState = GameState, Order = unknown> {
  readonly options: Options;
  readonly names: readonly string[];
  /** The latest step, with the current state. */
  readonly step: Step<State>;
  /** The last turn played. */
  readonly turn: number;
  /** Calls the game's `order`. Does nothing once the game is complete. */
  order(order: Order): void;
}

/** What a real-time match offers its server. */
export interface RealTimeMatch<Options = unknown, State extends GameState = GameState, Order = unknown>
  extends LiveGame<Options, State, Order> {
  /** The seats that speak this protocol. The others speak a lockstep one, and their moves arrive in `turn`. */
  readonly seats: readonly number[];
  /**
   * Reports that the seat has joined. Ticks begin once all seats have. A seat that does not join within `timeouts.init`
   * is disqualified with `init-timeout`.
   */
  ready(seat: number): void;
  /** Starts one more program for the seat. Sky starts the first one automatically. */
  startClient(seat: number): void;
  /** How many of the seat's programs are running or starting. */
  clients(seat: number): number;
  log(seat: number, text: string): void;
}

export interface RealTimeServer {
  /** A connection from that seat's own network. It may play only that seat, and take no other role. */
  accept(socket: Socket, seat: number, port: string): void;
  /**
   * Called when the game has changed other than through the server: a tick was played, or a disqualified seat has left.
   */
  stepped(cause: "turn" | "leave"): void;
  /**
   * Whether a program's exit is expected, and so not a crash. `clean` means exit code 0. It is called once for each
   * exit. By default, exits are expected once the seat is out of the game.
   */
  expectsExit?(seat: number, clean: boolean): boolean;
  /** Called when the match is over. Send any final messages, and close every connection. */
  close(): void;
}

/**
 * A protocol whose clients send commands at any time, without taking turns. One such seat makes the whole match real
 * time.
 */
export interface RealTimeProtocol<Options = unknown, State extends GameState = GameState, Order = unknown>
  extends ProtocolBase<Options> {
  pace: "real-time";
  network: NetworkRequest;
  /** Seconds from one tick to the next. A tick is a turn. */
  tickSeconds(options: Options): number;
  /** A pause between the last `ready` and the first tick. */
  startDelaySeconds?(options: Options): number;
  /**
   * Seconds that a program may take to exit after the match, and again after SIGTERM. Default: a short grace period.
   */
  exitSeconds?: number;
  /**
   * Adjusts the options for real-time play, if the rules need to know about it. The replay stores the adjusted options.
   */
  realTimeOptions?(options: Options, seats: readonly number[]): Options;
  serve(match: RealTimeMatch<Options, State, Order>): RealTimeServer;
}
