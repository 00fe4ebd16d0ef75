import type { Socket } from "node:net";
import type { GameState, GameStatus, Step } from "./game.ts";

/** A protocol is a translation: views into bytes, and bytes into moves. It holds no rules. */
export type Protocol<Options = unknown, State extends GameState = GameState, View = unknown, Order = unknown> =
  LockstepProtocol<Options, State, View> | RealTimeProtocol<Options, State, Order>;

/** Ports by name, with the numbers that the original uses. */
export interface NetworkRequest {
  /** Ports on which Sky serves the bot. */
  serve: Record<string, number>;
  /** Ports on which the bot listens and Sky calls. */
  call?: Record<string, number>;
}

/** One bot's own network, which holds the requested ports and nothing else. */
export interface BotNetwork {
  /** The ports as the bot sees them on 127.0.0.1. They differ from the request where there is no sandbox. */
  readonly ports: Readonly<Record<string, number>>;
  onConnection(port: string, handler: (socket: Socket) => void): void;
  /** A Unix socket whose connections lead to a `call` port. They close at once while the bot is not listening. */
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
  /** How far this seat's bot is to search for each move, if its entry says so. */
  search?: SearchLimits | undefined;
}

/** How a bot is told where to connect. */
export interface StartUp {
  env?: Record<string, string>;
  /** Values for `{name}` in the bot's `args`. */
  placeholders?: Record<string, string>;
  /** For a bot that has no `args` of its own. */
  args?: string[];
}

/** A bot as files by name, with the lines that build it, in the sandbox, and run it in their folder. */
export interface BotPackage {
  files: Record<string, string>;
  build?: string[];
  run: string[];
}

interface ProtocolBase<Options> {
  /** With a network, the bot's standard output goes to its log. */
  network?: NetworkRequest;
  /** The least time that this protocol's bots get to start, whatever `timeouts.init` is. */
  initSeconds?: number;
  /** For a protocol whose bots start programs of their own: the default for `limits.processes`. */
  processes?: number;
  /** For a protocol whose bots hand in one source file that is not a whole program. `extension` is like `.py`. */
  complete?(source: { extension: string; text: string }): BotPackage | undefined;
  /** With `complete`: for each extension that it takes, a source to start from, which plays as it stands. */
  skeletons?(): Record<string, string>;
  startUp?(info: SeatInfo<Options>, ports: BotNetwork["ports"]): StartUp;
}

/** Seconds: those left for all of a bot's moves, and those that each move adds. */
export interface Bank {
  readonly left: number;
  readonly increment: number;
}

/** What Sky has for a bot at one moment. Nothing in it may be kept past the call: the game changes it in place. */
export interface BotUpdate<State = GameState, View = unknown> {
  turn: number;
  view: View;
  /** The whole truth, for a protocol that needs more than the view. It must send no more than the original does. */
  state: State;
  scores: readonly (number | null)[];
  statuses: readonly GameStatus[];
  /** New lines by channel, or null if there are none. */
  logs: Record<string, string[]> | null;
  /** Each seat's time bank, or null for a seat without one. Left out where no seat has one. */
  banks?: readonly (Bank | null)[] | undefined;
}

export interface InitCall<State = GameState, View = unknown> extends BotUpdate<State, View> {
  game: string;
  /** As far as the game shows them. */
  options: unknown;
  botSeed: number;
  timeout: number;
}

/** Sky's side of a lockstep protocol, for one bot. Replies go to its `BotLink`. */
export interface Conversation<State = GameState, View = unknown> {
  /** Whether it replies to each move. The bot then runs until Sky has played the turn, so that it can read the reply. */
  readonly repliesToMoves?: boolean;
  /** Seconds that the bot may take to exit after `gameOver`, and again after SIGTERM. Left out: a moment, no SIGTERM. */
  readonly exitSeconds?: number;
  /** For a reusable protocol: whether the bot has yet to print something, which its next match must not read. */
  readonly awaitsOutput?: boolean;
  /** What the bot has yet to acknowledge, for the verdict on one that does not get ready. Left out: `init_bot`. */
  readonly greeting?: string;
  /** To be followed by `link.ready()`. */
  initBot(call: InitCall<State, View>): void;
  /** To be followed by `link.answer()` or `link.refuse()`. */
  getMove(update: BotUpdate<State, View>, timeout: number): void;
  /** The turn for which this bot was asked has been played. The bot may be suspended. */
  turnPlayed?(update: BotUpdate<State, View>): void;
  /** The call ran out of time, so an answer to it that still comes is late. */
  timedOut?(): void;
  /** The answer that was just reported came after its time, and will not be played. */
  tooLate?(): void;
  /**
   * Returning `"kill"` skips the grace, for a protocol whose bots never exit by themselves. With `mayStay`, Sky keeps
   * the process for another match if it does not exit.
   */
  gameOver(update: BotUpdate<State, View>, mayStay?: boolean): "kill" | undefined;
  /** The bot is gone, for whatever reason. */
  close?(): void;
}

/** How a conversation reports to the supervisor, which alone keeps time and decides the bot's status. */
export interface Reports {
  /** The bot has acknowledged `initBot`. */
  ready(): void;
  /** The bot's move for the open call, not yet checked. */
  answer(move: unknown): void;
  /** The bot answered the open call with no move: an `invalid-move`. */
  refuse(why: string): void;
  /** The open call failed and no answer will come: a `no-move`. */
  giveUp(why: string): void;
  /** An answer to an earlier turn came. It is logged, and may start the open call's clock afresh. */
  late(turn: number): void;
  /** Output that is no answer. It is logged, and makes a timeout an `invalid-move`. */
  stray(text: string, hint: string): void;
  /** Disqualifies the bot. */
  fail(reason: "protocol-error" | "output-limit" | "crashed", detail: string): void;
  /** Starts the open call's clock afresh, after a pause of the protocol's own making. */
  restartClock(): void;
  /** Adds a line to the bot's log file. */
  log(text: string): void;
  /** For what may bend the result, such as a setting that the bot does not take. The organiser is told too. */
  warn(text: string): void;
}

export interface BotLink extends Reports {
  /** Never blocks. One call is one write. */
  write(data: string | Uint8Array): void;
  /** Whole lines without their ends, each within `limits.reply`. Use this or `onBytes`. */
  onLine(handler: (line: string) => void): void;
  onBytes(handler: (bytes: Buffer) => void): void;
  closeInput(): void;
  /** Whether something that was written still waits in the bot's pipe. */
  hasUnreadInput(): boolean;
  /** Ends the match with an error that is not the bot's fault, from code that has no caller to throw to. */
  broke(error: unknown): void;
  /** Whether this process has played a match before. */
  readonly isReused: boolean;
  /** For the protocol's notes on this process, which last from one of its matches to the next. */
  readonly memory: Record<string, unknown>;
  /** `limits.reply`, in bytes. */
  readonly replyLimit: number;
  /** There if the protocol asks for one. */
  readonly network: BotNetwork | undefined;
}

/** A protocol in which Sky asks and the bot answers. */
export interface LockstepProtocol<Options = unknown, State extends GameState = GameState, View = unknown>
  extends ProtocolBase<Options> {
  pace: "lockstep";
  /**
   * Whether `open` may be called again, with `reuse`, for a process that has played a match. With `any-params` that
   * holds also when the values of its `params` have changed.
   */
  reusable?: boolean | "any-params";
  open(link: BotLink, info: SeatInfo<Options>): Conversation<State, View>;
  /** For `sky replay --input`. Left out: what its bots were sent cannot be worked out from a replay. */
  retell?(write: (data: string | Uint8Array) => void, info: SeatInfo<Options>): Retelling<State, View>;
}

/** Sky's side of a conversation with no bot at the other end. It writes the same bytes, and waits for nothing. */
export interface Retelling<State = GameState, View = unknown>
  extends Pick<Conversation<State, View>, "initBot" | "getMove"> {
  /** The bot's turn is over. `fault` says why it had no move. */
  answered?(fault: string | undefined): void;
  gameOver(update: BotUpdate<State, View>): void;
}

/** A game under way, as its server sees it. All that is done through it goes into the replay. */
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
  /** The seat has joined. Ticks begin when all have; one that does not within `timeouts.init` is `init-timeout`. */
  ready(seat: number): void;
  /** Starts one more program for the seat. The first is started for it. */
  startClient(seat: number): void;
  /** How many of the seat's programs are running or starting. */
  clients(seat: number): number;
  log(seat: number, text: string): void;
}

export interface RealTimeServer {
  /** A connection from that seat's own network. It may play that seat, and take no other role. */
  accept(socket: Socket, seat: number, port: string): void;
  /** The game has moved on without the server: a tick was played, or a disqualified seat has left. */
  stepped(cause: "turn" | "leave"): void;
  /** Whether a program's exit, `clean` with code 0, is no crash. Asked once for each. Left out: once the seat is out. */
  expectsExit?(seat: number, clean: boolean): boolean;
  /** The match is over: say goodbye and let go of every connection. */
  close(): void;
}

/** A protocol whose clients never say when they are done. One such seat makes the whole match real time. */
export interface RealTimeProtocol<Options = unknown, State extends GameState = GameState, Order = unknown>
  extends ProtocolBase<Options> {
  pace: "real-time";
  network: NetworkRequest;
  /** Seconds from one tick to the next. A tick is a turn. */
  tickSeconds(options: Options): number;
  /** A pause between the last `ready` and the first tick. */
  startDelaySeconds?(options: Options): number;
  /** Seconds that a program may take to exit after the match, and again after SIGTERM. Left out: a moment. */
  exitSeconds?: number;
  /** The options as the game is to be played in real time, where its rules must know. The replay stores these. */
  realTimeOptions?(options: Options, seats: readonly number[]): Options;
  serve(match: RealTimeMatch<Options, State, Order>): RealTimeServer;
}
