import type { BotLink, BotUpdate, Conversation, InitCall, LockstepProtocol, SeatInfo } from "sky-arena/game";
import { excerpt } from "sky-arena/host";
import { type Command, ruleOn } from "./actions.ts";
import { makeGreeting, makeResult, makeState, parseReply } from "./classic-lines.ts";
import type { Options } from "./options.ts";
import type { View } from "./view.ts";
import type { State, World } from "./world.ts";

const NOMINAL_LIMIT_MS: number = 100;
/** A bot that has not yet read a result is polled continuously for this long, and then once per millisecond. */
const EAGER_WAIT_MS: number = 0.3;
/** The share of its time limit after which a bot that has not read a result is sent its state anyway. */
const PATIENCE: number = 0.2;
const MAX_EARLY_LINES: number = 10_000;

/** Lines carry no turn number, so replies are matched to calls by order alone, and a late one ends the bot's game. */
class ClassicConversation implements Conversation<State, View> {
  readonly repliesToMoves: boolean = true;
  readonly exitSeconds: number = 1;
  readonly #link: BotLink;
  readonly #info: SeatInfo<Options>;
  /** Takes the reply to the open call. */
  #expected: ((line: string) => void) | undefined;
  /** Replies that came ahead of their calls, which the original leaves in the pipe. */
  readonly #early: string[] = [];
  #earlyBytes: number = 0;
  #hasMoved: boolean = false;
  #resultIsRead: boolean = false;
  #closed: boolean = false;

  constructor(link: BotLink, info: SeatInfo<Options>) {
    this.#link = link;
    this.#info = info;
    link.onLine((line) => this.#receive(line));
  }

  initBot({ view }: InitCall<State, View>): void {
    this.#ask(makeGreeting(view), (line) => {
      const name = parseReply(line)?.name;
      if (typeof name !== "string") return this.#drop(line, 'a greeting such as {"name": "my bot"}');
      this.#link.log(`The bot calls itself "${excerpt(name)}".`);
      this.#link.ready();
    });
  }

  getMove({ view, state }: BotUpdate<State, View>, timeout: number): void {
    // Nobody else moves on this turn, so the world stays as it is until the answer.
    const world = state.private;
    // It is all ASCII, so this is a plain copy, whereas UTF-8 encoding would take two passes.
    const line = Buffer.from(makeState(view), "latin1");
    const ask = (): void => {
      const asked = performance.now();
      this.#ask(line, (reply) => this.#takeCommand(reply, world, performance.now() - asked));
    };
    if (this.#hasMoved) this.#onceResultIsRead(ask, timeout);
    else ask();
    this.#hasMoved = true;
  }

  timedOut(): void {
    this.#link.fail(
      "protocol-error",
      "It did not send a complete line in time, which disqualifies a classic bot. Does it flush its output?",
    );
  }

  tooLate(): void {
    this.#link.fail("protocol-error", "Its move came after the time limit, which disqualifies a classic bot.");
  }

  gameOver(): undefined {
    this.#closed = true;
    this.#link.closeInput();
  }

  close(): void {
    this.#closed = true;
  }

  /**
   * Some bots throw away all that they have buffered after each line, and would lose a state that came together with
   * the result before it.
   */
  #onceResultIsRead(then: () => void, timeout: number): void {
    const { pause } = this.#info.options;
    const began = performance.now();
    const look = (): void => {
      if (this.#closed) return;
      const waited = performance.now() - began;
      if (waited > timeout * 1000 * PATIENCE || this.#hasReadResult()) then();
      else if (waited < EAGER_WAIT_MS) setImmediate(look);
      else setTimeout(look, 1);
    };
    if (pause === 0) {
      look();
      return;
    }
    setTimeout(() => {
      if (this.#closed) return;
      this.#link.restartClock();
      look();
    }, pause);
  }

  #hasReadResult(): boolean {
    this.#resultIsRead ||= !this.#link.hasUnreadInput();
    return this.#resultIsRead;
  }

  #ask(line: string | Buffer, expected: (line: string) => void): void {
    this.#link.write(line);
    this.#expected = expected;
    if (this.#early.length > 0) queueMicrotask(() => this.#deliver());
  }

  #receive(line: string): void {
    if (this.#closed) return;
    if (this.#early.length >= MAX_EARLY_LINES || this.#earlyBytes > this.#link.replyLimit) {
      this.#link.fail("output-limit", "It keeps writing lines when it has not been asked for a move.");
      return;
    }
    this.#early.push(line);
    this.#earlyBytes += line.length;
    this.#deliver();
  }

  #deliver(): void {
    const expected = this.#expected;
    const line = expected && !this.#closed ? this.#early.shift() : undefined;
    if (line === undefined) return;
    this.#earlyBytes -= line.length;
    this.#expected = undefined;
    expected?.(line);
  }

  #takeCommand(line: string, world: World, milliseconds: number): void {
    const reply = parseReply(line);
    if (reply?.command === undefined) {
      this.#drop(line, 'a command such as {"command": "pass"}');
      return;
    }
    if (milliseconds > NOMINAL_LIMIT_MS) {
      this.#link.log(`This turn took ${Math.round(milliseconds)} ms; the nominal limit is ${NOMINAL_LIMIT_MS} ms.`);
    }
    const ruling = ruleOn(world, this.#info.seat, reply as Command);
    this.#link.write(makeResult(typeof ruling === "string" ? ruling : undefined));
    this.#resultIsRead = false;
    if (typeof ruling === "string") this.#link.refuse(ruling);
    else this.#link.answer(ruling);
    // The check is slow, so it is done after the match has asked the next bot.
    void Promise.resolve().then(() => this.#closed || this.#expected || this.#hasReadResult());
  }

  #drop(line: string, wanted: string): void {
    this.#link.fail(
      "protocol-error",
      `It wrote "${excerpt(line)}" instead of ${wanted}. Write logs to standard error.`,
    );
  }
}

export const classic: LockstepProtocol<Options, State, View> = {
  pace: "lockstep",
  open: (link, info) => new ClassicConversation(link, info),
  retell: (write) => ({
    initBot: ({ view }) => write(makeGreeting(view)),
    getMove: ({ view }) => write(makeState(view)),
    answered: (fault) => write(makeResult(fault)),
    gameOver: () => {},
  }),
};
