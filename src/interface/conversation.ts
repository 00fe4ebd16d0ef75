import { GameError, messageOf } from "../base/errors.ts";
import { plural } from "../base/text.ts";
import type { GameState } from "../game/game.ts";
import type { BotLink, BotUpdate, Conversation, InitCall, SeatInfo } from "../game/protocol.ts";
import { Decoder, WireFault } from "./decode.ts";
import { Encoder } from "./encode.ts";
import { READY_BYTE } from "./handshake.ts";
import type { Interface, Signature, Type } from "./model.ts";

/** A bot's functions where no types were generated for them. */
export type UntypedBot = Record<string, (...values: unknown[]) => Promise<unknown> | undefined>;

/** A bot's functions that have no result. */
export type VoidCalls<Bot> = {
  [Name in keyof Bot as Bot[Name] extends (...values: never[]) => Promise<unknown> ? never : Name]: Bot[Name];
};

/** Which of a bot's functions a game calls, and when. */
export interface TypedCalls<Bot, Options = unknown, State extends GameState = GameState, View = unknown> {
  /** Before the first turn. The bot's start-up and these calls together count against `timeouts.init`. */
  init?(bot: VoidCalls<Bot>, call: InitCall<State, View>, info: SeatInfo<Options>): void;
  /**
   * Returns the seat's move. All its calls share the turn's time limit; once that has run out, none of them resolves.
   */
  move(bot: Bot, update: BotUpdate<State, View>, info: SeatInfo<Options>): unknown;
  /** Called when the seat's game is over. */
  end?(bot: VoidCalls<Bot>, update: BotUpdate<State, View>, info: SeatInfo<Options>): void;
}

/** The calls of one callback. Once another callback starts, its calls and their replies are discarded. */
interface Round {
  callback: "init" | "move" | "end";
  turn: number;
  calls: number;
}

interface OwedReply {
  round: Round;
  name: string;
  type: Type;
  resolve(value: unknown): void;
}

/** Replies carry no turn, but a bot answers in order: so each is matched to the oldest call that is owed one. */
export class TypedConversation<Bot, Options, State extends GameState, View> implements Conversation<State, View> {
  readonly #functions: readonly Signature[];
  readonly #calls: TypedCalls<Bot, Options, State, View>;
  readonly #link: BotLink;
  readonly #info: SeatInfo<Options>;
  readonly #encoder: Encoder = new Encoder();
  readonly #decoder: Decoder;
  readonly #owed: OwedReply[] = [];
  #round: Round | undefined;
  #stage: "new" | "starting" | "playing" | "over" = "new";

  constructor(model: Interface, calls: TypedCalls<Bot, Options, State, View>, link: BotLink, info: SeatInfo<Options>) {
    this.#functions = model.functions;
    this.#calls = calls;
    this.#link = link;
    this.#info = info;
    this.#decoder = new Decoder(link.replyLimit);
    link.onBytes((bytes) => this.#hear(bytes));
  }

  initBot(call: InitCall<State, View>): void {
    const count = Buffer.alloc(4);
    count.writeUInt32LE(this.#tell("init", call.turn, (bot) => this.#calls.init?.(bot, call, this.#info)));
    this.#stage = "starting";
    this.#link.write(Buffer.concat([count, this.#encoder.take()]));
  }

  getMove(update: BotUpdate<State, View>): void {
    const round: Round = { callback: "move", turn: update.turn, calls: 0 };
    this.#round = round;
    this.#move(round, update).catch((error: unknown) => this.#link.broke(gameFailure(round, error)));
  }

  timedOut(): void {
    const [oldest] = this.#owed;
    const { unfinished } = this.#decoder;
    if (oldest && oldest.round === this.#round && unfinished > 0) {
      this.#link.stray(plural(unfinished, "byte"), `only the beginning of a reply to ${oldest.name}`);
    }
    this.#round = undefined;
  }

  gameOver(update: BotUpdate<State, View>): undefined {
    this.#stage = "over";
    this.#tell("end", update.turn, (bot) => this.#calls.end?.(bot, update, this.#info));
    this.#send();
  }

  close(): void {
    this.#stage = "over";
    this.#round = undefined;
  }

  async #move(round: Round, update: BotUpdate<State, View>): Promise<void> {
    const move = await this.#calls.move(this.#bot(round), update, this.#info);
    if (this.#round !== round) return;
    this.#round = undefined;
    this.#send();
    this.#link.answer(move);
  }

  /** Runs a callback that waits for no reply, and returns how many calls it made. */
  #tell(callback: "init" | "end", turn: number, run: (bot: VoidCalls<Bot>) => void): number {
    const round: Round = { callback, turn, calls: 0 };
    this.#round = round;
    try {
      run(this.#bot(round) as VoidCalls<Bot>);
    } catch (error) {
      throw gameFailure(round, error);
    } finally {
      this.#round = undefined;
    }
    return round.calls;
  }

  #bot(round: Round): Bot {
    const bot: UntypedBot = {};
    for (const [index, signature] of this.#functions.entries()) {
      bot[signature.name] = (...values) => this.#call(round, index, signature, values);
    }
    return bot as Bot;
  }

  #call(round: Round, index: number, signature: Signature, values: unknown[]): Promise<unknown> | undefined {
    const { name, parameters, result: type } = signature;
    if (type && round.callback !== "move")
      throw new Error(`${name} returns a value, so it can only be called from move.`);
    if (values.length !== parameters.length) {
      throw new Error(`${name} takes ${plural(parameters.length, "argument")}, but got ${values.length}.`);
    }
    if (this.#round !== round) return type && new Promise(() => {});
    try {
      this.#encoder.call(index, parameters, values);
    } catch (error) {
      throw new Error(`in a call of ${name}, ${messageOf(error)}`, { cause: error });
    }
    round.calls++;
    // Calls with no result wait for the next that has one, so that the bot wakes once.
    if (!type) return undefined;
    const reply = new Promise((resolve) => this.#owed.push({ round, name, type, resolve }));
    this.#send();
    return reply;
  }

  #send(): void {
    const bytes = this.#encoder.take();
    if (bytes.length > 0) this.#link.write(bytes);
  }

  #hear(bytes: Buffer): void {
    if (this.#stage === "over" || bytes.length === 0) return;
    if (this.#stage === "playing") this.#hearReplies(bytes);
    else if (this.#stage === "starting" && bytes.length === 1 && bytes[0] === READY_BYTE) {
      this.#stage = "playing";
      this.#link.ready();
    } else {
      const hint = "A typed bot is one .py, .cpp or .ts file of functions, or a program with its own interactor.";
      this.#link.fail(
        "protocol-error",
        `It wrote something other than the byte that signals that it is ready. ${hint}`,
      );
    }
  }

  #hearReplies(bytes: Buffer): void {
    this.#decoder.push(bytes);
    try {
      for (let owed = this.#owed[0]; owed; owed = this.#owed[0]) {
        const value = this.#decoder.read(owed.type);
        if (value === undefined) return;
        this.#owed.shift();
        if (owed.round === this.#round) owed.resolve(value);
        else if (this.#owed[0]?.round !== owed.round) this.#link.late(owed.round.turn);
      }
    } catch (error) {
      if (!(error instanceof WireFault)) throw error;
      this.#link.fail(error.reason, `Its reply to ${this.#owed[0]?.name} ${error.message}`);
      return;
    }
    const { unfinished } = this.#decoder;
    if (unfinished > 0)
      this.#link.fail("protocol-error", `It wrote ${plural(unfinished, "byte")} that no call asked for.`);
  }
}

function gameFailure({ callback, turn }: Round, error: unknown): GameError {
  const when = callback === "move" ? ` on turn ${turn}` : "";
  return new GameError(`The typed protocol's ${callback}() failed${when}: ${messageOf(error)}`, { cause: error });
}
