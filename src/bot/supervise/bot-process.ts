import { LineSplitter } from "../../base/lines.ts";
import { formatBytes } from "../../base/text.ts";
import type { BotLink, Conversation, LockstepProtocol } from "../../game/protocol.ts";
import type { Program } from "../../sandbox/program.ts";
import { CallClock } from "./clock.ts";
import { quoteErrors } from "./exit-verdict.ts";
import { workedSince } from "./heartbeat.ts";
import type { Occupant, OccupantReports } from "./occupant.ts";
import { type BotSetUp, type StartedProgram, startProgram } from "./start-program.ts";

/** What a bot may leave unread before it is out. */
const MAX_UNREAD_BYTES: number = 16 * 1024 * 1024;
/** A read this large may have emptied a full pipe, for which the bot was waiting. */
const FULL_PIPE_BYTES: number = 32 * 1024;
/** Seconds in which a program that has closed a pipe may exit, which makes for the better verdict. */
const EXIT_WAIT: number = 0.2;
/** Looking into an empty pipe is slow, so it stops for a bot that has printed nothing in this many calls. */
const SILENT_CALLS: number = 100;

/** One sandboxed program that speaks a lockstep protocol. */
export class BotProcess implements Occupant {
  readonly #setUp: BotSetUp<LockstepProtocol>;
  #started: StartedProgram | undefined;
  #lines: LineSplitter | undefined;
  #exitWait: CallClock | undefined;
  #gone: boolean = false;
  #silentCalls: number = 0;
  /** What comes before the protocol listens is kept for it. */
  #early: Buffer[] = [];
  #receive = (bytes: Buffer): void => void this.#early.push(Buffer.from(bytes));

  constructor(setUp: BotSetUp<LockstepProtocol>) {
    this.#setUp = setUp;
  }

  get meter(): Program | undefined {
    return this.#started?.program;
  }

  get layers(): readonly string[] | undefined {
    return this.#started?.program.layers;
  }

  get peakMemory(): number | undefined {
    return this.#started?.program.peakMemory;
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
    const started = await startProgram(this.#setUp, {
      onData: (bytes) => {
        if (bytes.length >= FULL_PIPE_BYTES) reports.waitsForSky();
        const began = performance.now();
        try {
          this.#receive(bytes);
        } catch (error) {
          reports.broke(error);
        }
        reports.keptSkyBusy(workedSince(began));
      },
      onLog: (bytes) => {
        this.#silentCalls = 0;
        if (bytes.length >= FULL_PIPE_BYTES) reports.waitsForSky();
      },
      onClose: (direction) => setImmediate(() => this.#closed(direction, reports)),
    });
    this.#started = started;
    const conversation = this.#setUp.protocol.open(this.#link(started.program, reports), this.#setUp.info);
    void started.ended.then(({ exit, verdict }) => {
      this.#gone = true;
      this.#exitWait?.close();
      if (exit.failure) reports.broke(exit.failure);
      else if (verdict.reason === "crashed") reports.died(verdict);
      else reports.disqualify(verdict);
    });
    for (const bytes of this.#early.splice(0)) this.#receive(bytes);
    return conversation;
  }

  readLog(): void {
    if (this.#silentCalls++ < SILENT_CALLS) this.#started?.program.readLog();
  }

  suspend(): void {
    this.#started?.program.suspend();
  }

  resume(): void {
    this.#started?.program.resume();
  }

  closeInput(): void {
    this.#started?.program.closeInput();
  }

  terminate(): void {
    this.#started?.program.terminate();
  }

  kill(): void {
    this.#started?.program.kill();
  }

  async ended(): Promise<void> {
    await this.#started?.ended;
  }

  #closed(direction: "input" | "output", reports: OccupantReports): void {
    if (this.#gone || this.#exitWait) return;
    this.#exitWait = new CallClock(this.meter, () => {
      const quote = quoteErrors(this.#started?.errors.lastWords ?? "");
      reports.died({ reason: "crashed", detail: `It closed its ${direction} before its game was over.${quote}` });
    });
    this.#exitWait.start("fair", EXIT_WAIT, false);
  }

  #link(program: Program, reports: OccupantReports): BotLink {
    const replyLimit = this.#setUp.settings.limits.reply;
    const overflow = `It wrote a line of more than ${formatBytes(replyLimit)}. \`limits.reply\` allows more.`;
    return {
      replyLimit,
      network: program.network,
      write(data): void {
        if (program.queuedBytes > MAX_UNREAD_BYTES) {
          reports.fail("protocol-error", `It left more than ${formatBytes(MAX_UNREAD_BYTES)} of its input unread.`);
          return;
        }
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
      closeInput: () => program.closeInput(),
      hasUnreadInput: () => program.hasUnreadInput(),
      // Not first, or V8 gives each link a shape of its own and compiles its protocol again for each match.
      ...reports,
    };
  }
}
