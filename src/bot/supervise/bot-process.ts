import { LineSplitter } from "../../base/lines.ts";
import { formatBytes } from "../../base/text.ts";
import type { BotLink, Conversation, LockstepProtocol } from "../../game/protocol.ts";
import type { Program } from "../../sandbox/program.ts";
import type { BotSpec } from "../spec.ts";
import { type BotPool, reuseKey } from "./bot-pool.ts";
import { CallClock } from "./clock.ts";
import { quoteErrors } from "./exit-verdict.ts";
import { workedSince } from "./heartbeat.ts";
import { LivingBot, type Owner } from "./living-bot.ts";
import type { Occupant, OccupantReports } from "./occupant.ts";
import type { BotSetUp, StartedProgram } from "./start-program.ts";

/** How much input a bot may leave unread before it is disqualified. */
const MAX_UNREAD_BYTES: number = 16 * 1024 * 1024;
/** A read this large may have emptied a full pipe, for which the bot was waiting. */
const FULL_PIPE_BYTES: number = 32 * 1024;
/** Seconds in which a program that has closed a pipe may exit, which gives a more useful verdict. */
const EXIT_WAIT: number = 0.2;
/** Checking an empty pipe is slow, so that stops for a bot that has printed nothing in this many calls. */
const SILENT_CALLS: number = 100;
/** How often to check whether a reusable bot has become idle. */
const REST_MS: number = 1;

/** One sandboxed program that speaks a lockstep protocol. */
export class BotProcess implements Occupant {
  readonly #setUp: BotSetUp<LockstepProtocol>;
  readonly #reuse: { pool: BotPool; key: string } | undefined;
  /** Until it has passed to the pool. */
  #bot: LivingBot | undefined;
  #started: StartedProgram | undefined;
  #isReused: boolean = false;
  #mustBeFresh: boolean = false;
  #peakAtRest: number | undefined;
  #ended: Promise<void> = Promise.resolve();
  #onEnded: () => void = () => {};
  #onOutput: (() => void) | undefined;
  #lines: LineSplitter | undefined;
  #exitWait: CallClock | undefined;
  #gone: boolean = false;
  #wasKilled: boolean = false;
  /** Suspended, and sent nothing since. A chess engine gets no goodbye, so it need not be woken at the end. */
  #isAtRest: boolean = false;
  /** What comes before the protocol listens is kept for it. */
  #early: Buffer[] = [];
  readonly #keepEarly = (bytes: Buffer): void => void this.#early.push(Buffer.from(bytes));
  #receive: (bytes: Buffer) => void = this.#keepEarly;

  constructor(setUp: BotSetUp<LockstepProtocol>, pool?: BotPool) {
    this.#setUp = setUp;
    const key = pool && reuseKey(setUp);
    if (pool && key !== undefined) this.#reuse = { pool, key };
  }

  get timeouts(): BotSpec["timeouts"] {
    return this.#setUp.spec.timeouts;
  }

  get isReused(): boolean {
    return this.#isReused;
  }

  get mayStay(): boolean {
    return !this.#gone && !this.#exitWait && (this.#reuse?.pool.wants(this.#reuse.key) ?? false);
  }

  get meter(): Program | undefined {
    return this.#started?.program;
  }

  get layers(): readonly string[] | undefined {
    return this.#started?.program.layers;
  }

  get peakMemory(): number | undefined {
    return this.#peakAtRest ?? this.#started?.program.peakMemory;
  }

  get relayed(): boolean {
    return this.#setUp.protocol.network !== undefined || this.#setUp.spec.transport === "zmq";
  }

  get joinAdvice(): string | undefined {
    return this.#started?.joinAdvice();
  }

  get partialLine(): string | undefined {
    return this.#lines?.partial;
  }

  async start(reports: OccupantReports): Promise<Conversation> {
    const owner = this.#owner(reports);
    const warm = this.#mustBeFresh ? undefined : this.#reuse?.pool.take(this.#reuse.key);
    const bot = warm ?? (await LivingBot.start(this.#setUp, owner));
    bot.owner = owner;
    this.#bot = bot;
    this.#started = bot.started;
    this.#isReused = warm !== undefined;
    this.#ended = new Promise((resolve) => {
      this.#onEnded = resolve;
    });
    warm?.started.program.resume();
    const conversation = this.#setUp.protocol.open(this.#link(bot, reports), this.#setUp.info);
    for (const bytes of this.#early.splice(0)) this.#receive(bytes);
    return conversation;
  }

  startAfresh(wasSilent: boolean): void {
    if (wasSilent) this.#reuse?.pool.giveUpOn(this.#reuse.key);
    this.#bot?.discard();
    this.#onEnded();
    this.#exitWait?.close();
    this.#bot = undefined;
    this.#exitWait = undefined;
    this.#gone = false;
    this.#isReused = false;
    this.#mustBeFresh = true;
    this.#receive = this.#keepEarly;
  }

  stay(awaitsOutput: () => boolean): void {
    if (this.#bot && this.#isAtRest && !awaitsOutput()) {
      this.#rest(this.#bot);
      return;
    }
    this.resume();
    const look = (): void => {
      const bot = this.#bot;
      if (!bot || bot.hasEnded) {
        clearInterval(timer);
        return;
      }
      const { program } = bot.started;
      if (program.isRunnable()) return;
      program.readOutput();
      if (!awaitsOutput() && !program.hasUnreadInput()) this.#rest(bot);
    };
    const timer = setInterval(look, REST_MS);
    // Its last acknowledgement usually comes just before it becomes idle.
    this.#onOutput = () => void setImmediate(look);
  }

  readLog(): void {
    if (this.#bot && this.#bot.silentCalls++ < SILENT_CALLS) this.#program?.readLog();
  }

  suspend(): void {
    this.#isAtRest = true;
    this.#program?.suspend();
  }

  resume(): void {
    this.#isAtRest = false;
    this.#program?.resume();
  }

  closeInput(): void {
    this.#program?.closeInput();
  }

  terminate(): void {
    this.#program?.terminate();
  }

  kill(): void {
    this.#wasKilled = this.#bot !== undefined;
    this.#program?.kill();
  }

  ended(): Promise<void> {
    return this.#ended;
  }

  get #program(): Program | undefined {
    return this.#bot?.started.program;
  }

  #rest(bot: LivingBot): void {
    const { program, errors } = bot.started;
    if (this.#wasKilled || this.#exitWait || !bot.hasRoomToGoOn(this.#setUp.settings.limits.memory)) {
      program.closeInput();
      this.resume();
      return;
    }
    program.suspend();
    program.readLog();
    errors.forget();
    this.#peakAtRest = program.peakMemory;
    this.#bot = undefined;
    bot.owner = undefined;
    this.#reuse?.pool.put(this.#reuse.key, bot);
    this.#onEnded();
  }

  #owner(reports: OccupantReports): Owner {
    return {
      journal: this.#setUp.journal,
      onData: (bytes) => {
        if (bytes.length >= FULL_PIPE_BYTES) reports.waitsForSky();
        const began = performance.now();
        try {
          this.#receive(bytes);
        } catch (error) {
          reports.broke(error);
        }
        reports.keptSkyBusy(workedSince(began));
        this.#onOutput?.();
      },
      onLog: (bytes) => {
        if (this.#bot) this.#bot.silentCalls = 0;
        if (bytes.length >= FULL_PIPE_BYTES) reports.waitsForSky();
      },
      onClose: (direction) => {
        const bot = this.#bot;
        setImmediate(() => (!bot || bot === this.#bot) && this.#closed(direction, reports));
      },
      onEnd: ({ exit, verdict }) => {
        this.#gone = true;
        this.#exitWait?.close();
        const onEnded = this.#onEnded;
        if (exit.failure) reports.broke(exit.failure);
        else if (verdict.reason === "crashed") reports.died(verdict);
        else reports.disqualify(verdict);
        onEnded();
      },
    };
  }

  #closed(direction: "input" | "output", reports: OccupantReports): void {
    if (this.#gone || this.#exitWait) return;
    this.#exitWait = new CallClock(this.meter, () => {
      const quote = quoteErrors(this.#started?.errors.lastWords ?? "");
      reports.died({ reason: "crashed", detail: `It closed its ${direction} before its game was over.${quote}` });
    });
    this.#exitWait.start("fair", EXIT_WAIT, false);
  }

  #link({ started: { program }, memory }: LivingBot, reports: OccupantReports): BotLink {
    const replyLimit = this.#setUp.settings.limits.reply;
    const overflow = `It wrote a line of more than ${formatBytes(replyLimit)}. Raise \`limits.reply\` to allow more.`;
    return {
      replyLimit,
      isReused: this.#isReused,
      memory,
      network: program.network,
      write: (data) => {
        // It may be playing another match by now.
        if (this.#program !== program) return;
        if (program.queuedBytes > MAX_UNREAD_BYTES) {
          reports.fail("protocol-error", `It left more than ${formatBytes(MAX_UNREAD_BYTES)} of its input unread.`);
          return;
        }
        this.#isAtRest = false;
        program.send(data);
        if (program.queuedBytes > 0) reports.waitsForSky();
      },
      onLine: (onLine) => {
        const onOverflow = (): void => reports.fail("output-limit", overflow);
        const lines = new LineSplitter({ maxBytes: replyLimit, onLine, onOverflow });
        this.#lines = lines;
        this.#receive = (bytes) => lines.push(bytes);
      },
      onBytes: (handler) => {
        this.#receive = handler;
      },
      closeInput: () => this.closeInput(),
      hasUnreadInput: () => program.hasUnreadInput(),
      // Not first, or V8 gives each link a shape of its own and compiles its protocol again for each match.
      ...reports,
    };
  }
}
