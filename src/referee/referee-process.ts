import { GameError, InputError, MachineError } from "../base/errors.ts";
import { LineSplitter } from "../base/lines.ts";
import { excerpt, formatBytes, formatSeconds } from "../base/text.ts";
import { prepareBot } from "../bot/build/prepare.ts";
import { CallClock } from "../bot/supervise/clock.ts";
import { quoteErrors } from "../bot/supervise/exit-verdict.ts";
import { skyProtocol } from "../bot/supervise/sky-protocol.ts";
import { type StartedProgram, startProgram } from "../bot/supervise/start-program.ts";
import type { RefereeEnvironment, RefereeLog } from "../game/referee.ts";
import { type GameDefaults, type MatchSettings, resolveSettings } from "../game/settings.ts";
import { BusyWait } from "./busy-wait.ts";
import type { RefereeDescription } from "./description.ts";

const MEGABYTE: number = 1024 * 1024;
const OWN_DEFAULTS: GameDefaults = {
  timeouts: { init: 20, move: 5 },
  limits: { memory: 1024 * MEGABYTE, threads: 256, reply: 16 * MEGABYTE },
};
/** Seconds in which it may exit once its input is closed. */
const GRACE: number = 0.25;
const MAX_LINES_A_CALL: number = 1_000_000;

/** Thrown by a reader of the referee's lines, for output that breaks its protocol. */
export class Malformed extends Error {}

/** Takes the referee's lines one by one, and returns the answer with the last of them. */
export type Reader<Answer> = (line: string) => Answer | undefined;

interface OpenCall {
  turn: number;
  limit: number;
  read: Reader<unknown>;
  resolve(answer: unknown): void;
  reject(error: unknown): void;
}

/** The messages about limits were written for bots. */
const aboutReferee = (text: string): string => text.replaceAll("in the match file", "in its game.yaml");

/** A referee's program in the sandbox, with limits and a clock of its own. */
export class RefereeProcess {
  readonly #name: string;
  readonly #settings: MatchSettings;
  readonly #log: RefereeLog;
  readonly #signal: AbortSignal | undefined;
  readonly #splitter: LineSplitter;
  readonly #busyWait: BusyWait = new BusyWait();
  #started!: StartedProgram;
  #clock: CallClock | undefined;
  #call: OpenCall | undefined;
  /** Lines that came while no call was open. */
  #unread: string[] = [];
  /** Its output since the last call began. */
  #bytes: number = 0;
  #lines: number = 0;
  /** Why Sky has killed it. */
  #complaint: string | undefined;
  #end: Awaited<StartedProgram["ended"]> | undefined;

  private constructor(
    { name, timeouts, limits }: RefereeDescription,
    { sandbox, openLog, signal }: RefereeEnvironment,
  ) {
    this.#name = name;
    this.#settings = resolveSettings(OWN_DEFAULTS, { timeouts, limits, sandbox });
    this.#log = openLog?.(this.#settings.limits.log) ?? { turn: 0, add() {}, flush() {}, close() {} };
    this.#signal = signal;
    const maxBytes = this.#settings.limits.reply;
    this.#splitter = new LineSplitter({
      maxBytes,
      onLine: (line) => this.#hear(line),
      onOverflow: () => this.#flood(),
    });
  }

  /** Builds it if necessary, and starts it. */
  static async launch(description: RefereeDescription, surroundings: RefereeEnvironment): Promise<RefereeProcess> {
    const referee = new RefereeProcess(description, surroundings);
    try {
      await referee.#start(description, surroundings.hidden ?? []);
    } catch (error) {
      referee.#log.close([]);
      if (error instanceof MachineError || error instanceof InputError) {
        error.message = error.message.replace(/^The bot /, "The referee of ");
      }
      throw error;
    }
    return referee;
  }

  /** The first line that it wrote without being asked, if there is one. */
  get surplus(): string | undefined {
    return this.#unread.find((line) => line.trim() !== "");
  }

  /** Writes `text` and reads the answer. Turn 0 is the start. */
  call<Answer>(turn: number, text: string, read: Reader<Answer>): Promise<Answer> {
    return new Promise((resolve, reject) => {
      const limit = turn === 0 ? this.#settings.timeouts.init : this.#settings.timeouts.move;
      this.#call = { turn, limit, read, resolve: resolve as OpenCall["resolve"], reject };
      this.#log.flush();
      this.#log.turn = turn;
      this.#bytes = 0;
      this.#lines = 0;
      if (this.#unread.length > 0) for (const line of this.#unread.splice(0)) this.#hear(line);
      if (this.#end) this.#fail();
      this.send(text);
      if (!this.#call) return;
      this.#clock?.start("fair", limit, false);
      if (turn > 0) this.#busyWait.start();
    });
  }

  send(text: string): void {
    if (text !== "") this.#started.program.send(text);
  }

  log(text: string): void {
    this.#log.add("stdout", text);
  }

  async close(): Promise<void> {
    const { program, ended } = this.#started;
    this.#clock?.close();
    const grace = new CallClock(program, () => program.kill());
    program.closeInput();
    grace.start("fair", GRACE, false);
    await ended;
    grace.close();
    this.#log.close([]);
  }

  async #start({ name, program: spec }: RefereeDescription, hidden: string[]): Promise<void> {
    const settings = this.#settings;
    const prepared = await prepareBot(spec, settings, skyProtocol, hidden);
    if (prepared.buildLog !== "") this.#log.add("build", prepared.buildLog);
    if ("failure" in prepared) {
      throw new GameError(`The referee of ${name} cannot start: ${aboutReferee(prepared.failure)}`);
    }
    this.#signal?.throwIfAborted();
    const info = { seat: 0, names: [], options: {} };
    const early: Buffer[] = [];
    let onData = (bytes: Buffer): void => void early.push(Buffer.from(bytes));
    this.#started = await startProgram(
      { spec, runnable: prepared.runnable, protocol: skyProtocol, info, settings, hidden, journal: this.#log },
      { onData: (bytes) => onData(bytes) },
    );
    onData = (bytes) => this.#receive(bytes);
    early.forEach(onData);
    const { program, ended } = this.#started;
    this.#clock = new CallClock(program, () => this.#timeOut());
    const abort = (): void => this.#kill("It was interrupted.");
    this.#signal?.addEventListener("abort", abort);
    if (this.#signal?.aborted) abort();
    void ended.then((end) => {
      this.#signal?.removeEventListener("abort", abort);
      // A last line needs no newline. After a crash it may be cut short, and the crash is the better report.
      if (end.exit.code === 0 && this.#splitter.partial !== "") this.#splitter.push(Buffer.from("\n"));
      this.#end = end;
      this.#fail();
    });
  }

  #receive(bytes: Buffer): void {
    if (this.#complaint !== undefined) return;
    this.#bytes += bytes.length;
    if (this.#bytes > this.#settings.limits.reply) this.#flood();
    else this.#splitter.push(bytes);
  }

  #hear(line: string): void {
    if (++this.#lines > MAX_LINES_A_CALL) this.#kill("It wrote more than a million lines in one call.");
    if (this.#complaint !== undefined) return;
    const call = this.#call;
    if (!call) {
      this.#unread.push(line);
      return;
    }
    try {
      const answer = call.read(line);
      if (answer !== undefined) this.#takeCall()?.resolve(answer);
    } catch (error) {
      if (error instanceof Malformed) this.#kill(error.message);
      else this.#takeCall()?.reject(error);
    }
  }

  #takeCall(): OpenCall | undefined {
    const call = this.#call;
    this.#call = undefined;
    this.#clock?.cancel();
    this.#busyWait.stop();
    return call;
  }

  #flood(): void {
    const limit = formatBytes(this.#settings.limits.reply);
    this.#kill(`It wrote more than ${limit} in one call. Raise \`limits.reply\` in its game.yaml to allow more.`);
  }

  #timeOut(): void {
    if (!this.#call) return;
    const { turn, limit } = this.#call;
    const { partial } = this.#splitter;
    const cause = partial ? `It left a line unfinished: ${excerpt(partial)}` : "It hangs, or did not flush its output.";
    const setting = `raise \`timeouts.${turn === 0 ? "init" : "move"}\` in its game.yaml to allow more.`;
    this.#kill(`It gave no answer within ${formatSeconds(limit)}; ${setting} ${cause}`);
  }

  /** The call fails only once the program has ended, when all of its standard error has come. */
  #kill(complaint: string): void {
    this.#complaint ??= complaint;
    this.#started.program.kill();
  }

  #fail(): void {
    const [call, end] = [this.#takeCall(), this.#end];
    if (!call || !end) return;
    const lastWords = quoteErrors(this.#started.errors.lastWords);
    const why = this.#complaint === undefined ? aboutReferee(end.verdict.detail) : this.#complaint + lastWords;
    const when = call.turn === 0 ? '"start" before turn 1' : `"turn" on turn ${call.turn}`;
    const failure = end.exit.failure ?? new GameError(`The game ${this.#name} failed in the call ${when}: ${why}`);
    call.reject(this.#signal?.aborted ? this.#signal.reason : failure);
  }
}
