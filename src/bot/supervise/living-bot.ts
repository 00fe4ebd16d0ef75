import type { LockstepProtocol } from "../../game/protocol.ts";
import type { Exit, ProgramEvents } from "../../sandbox/program.ts";
import type { Journal } from "./occupant.ts";
import { type BotSetUp, type StartedProgram, startProgram } from "./start-program.ts";
import type { Verdict } from "./status.ts";

/** The match that a process is playing. */
export interface Owner extends ProgramEvents {
  journal: Journal;
  onEnd(ending: { exit: Exit; verdict: Verdict }): void;
}

/** A bot's process, which may pass from one match to the next. While it has no owner, its events are ignored. */
export class LivingBot {
  readonly memory: Record<string, unknown> = {};
  owner: Owner | undefined;
  hasEnded: boolean = false;
  /** Calls since it last printed to its log, over all its matches. */
  silentCalls: number = 0;
  readonly started: StartedProgram;
  #firstPeak: number | undefined;

  static async start(setUp: BotSetUp<LockstepProtocol>, owner: Owner): Promise<LivingBot> {
    let bot: LivingBot | undefined;
    const current = (): Owner | undefined => (bot ? bot.owner : owner);
    const journal: Journal = { turn: 0, add: (channel, text) => current()?.journal.add(channel, text) };
    const events: ProgramEvents = {
      onData: (bytes) => current()?.onData(bytes),
      onLog: (bytes) => current()?.onLog(bytes),
      onClose: (direction) => current()?.onClose(direction),
    };
    bot = new LivingBot(await startProgram({ ...setUp, journal }, events), owner);
    return bot;
  }

  private constructor(started: StartedProgram, owner: Owner) {
    this.started = started;
    this.owner = owner;
    void started.ended.then((ending) => {
      this.hasEnded = true;
      this.owner?.onEnd(ending);
    });
  }

  /** Resources that it has accumulated over many matches must not get it disqualified in the next. */
  hasRoomToGoOn(memoryLimit: number): boolean {
    const { program } = this.started;
    const { scratchShare } = program.takeStock();
    this.#firstPeak ??= program.peakMemory;
    return scratchShare < 0.5 && program.peakMemory < (this.#firstPeak + memoryLimit) / 2;
  }

  discard(): void {
    this.owner = undefined;
    this.started.program.kill();
  }
}
