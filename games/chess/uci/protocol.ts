import type { BotLink, BotUpdate, Conversation, LockstepProtocol, Retelling, SeatInfo } from "sky-arena/game";
import { excerpt } from "sky-arena/host";
import type { Options } from "../options.ts";
import type { State, View } from "../play.ts";
import { makeGo, makePosition } from "./commands.ts";
import { EngineOptions } from "./engine-options.ts";
import { hasScore, parseNodes, parseReport } from "./info.ts";

const MAX_REMARKS: number = 100;

function wantedOptions({ params = {}, options }: SeatInfo<Options>): Readonly<Record<string, unknown>> {
  return options.chess960 ? { ...params, UCI_Chess960: true } : params;
}

/** The Universal Chess Interface. Lines that it does not know are ignored. */
class UciConversation implements Conversation<State, View> {
  readonly #link: BotLink;
  readonly #info: SeatInfo<Options>;
  readonly #options: EngineOptions;
  #awaited: "uciok" | "readyok" | "bestmove" | undefined;
  /** The last `info` line of this search that had a score. */
  #scored: string | undefined;
  #toldToStop: boolean = false;
  #remarks: number = 0;

  constructor(link: BotLink, info: SeatInfo<Options>) {
    this.#link = link;
    this.#info = info;
    link.memory.options ??= new EngineOptions();
    this.#options = link.memory.options as EngineOptions;
    link.onLine((line) => this.#hear(line.trim()));
  }

  get awaitsOutput(): boolean {
    return this.#awaited !== undefined;
  }

  get greeting(): string {
    return this.#awaited === "uciok" ? "`uci` with `uciok`" : "`isready` with `readyok`";
  }

  initBot(): void {
    if (this.#link.isReused) this.#newGame();
    else this.#send("uci", "uciok");
  }

  getMove({ view, banks }: BotUpdate<State, View>, timeout: number): void {
    this.#scored = undefined;
    this.#toldToStop = false;
    this.#send(`${makePosition(view)}\n${makeGo(this.#info, banks, timeout)}`, "bestmove");
  }

  timedOut(): void {
    this.#stop();
  }

  gameOver(_update: BotUpdate<State, View>, mayStay?: boolean): undefined {
    if (!mayStay) this.#link.write("quit\n");
  }

  #send(commands: string, awaited: "uciok" | "readyok" | "bestmove"): void {
    this.#awaited = awaited;
    this.#link.write(`${commands}\n`);
  }

  #stop(): void {
    if (!this.#toldToStop) this.#link.write("stop\n");
    this.#toldToStop = true;
  }

  #newGame(): void {
    if (this.#info.options.chess960 && !this.#options.offers("UCI_Chess960")) {
      this.#link.fail("protocol-error", "It cannot play Chess960: it offers no option UCI_Chess960.");
      return;
    }
    const settings = this.#options.set(wantedOptions(this.#info), (text) => this.#link.warn(text));
    this.#send(`${settings}ucinewgame\nisready`, "readyok");
  }

  #hear(line: string): void {
    if (this.#awaited === "bestmove") this.#hearSearch(line);
    else if (line === this.#awaited) {
      this.#awaited = undefined;
      if (line === "uciok") this.#newGame();
      else this.#link.ready();
    } else if (this.#awaited === "uciok" && line.startsWith("option")) this.#options.hear(line);
    else this.#remark(line);
  }

  #hearSearch(line: string): void {
    if (line.startsWith("bestmove")) {
      this.#awaited = undefined;
      const move = (line.split(/\s+/, 2)[1] ?? "").toLowerCase();
      this.#link.answer(this.#scored === undefined ? move : { move, ...parseReport(this.#scored) });
    } else if (line.startsWith("info") && !line.startsWith("info string")) {
      if (hasScore(line)) this.#scored = line;
      // Some engines ignore `go nodes`.
      const limit = this.#info.search?.nodes;
      if (limit !== undefined && parseNodes(line) >= limit) this.#stop();
    } else if (!line.startsWith("info")) this.#remark(line);
  }

  /** Such as its name, or a complaint about an option. */
  #remark(line: string): void {
    if (line === "" || ++this.#remarks > MAX_REMARKS + 1) return;
    const isLast = this.#remarks > MAX_REMARKS;
    this.#link.log(isLast ? "Further output of this kind is not logged." : `It says: ${excerpt(line, 1000)}`);
  }
}

/**
 * As they would be sent to a fresh engine that offers every option. A `quit` or `stop` would cut short the search of
 * interest.
 */
function retell(write: (text: string) => void, info: SeatInfo<Options>): Retelling<State, View> {
  const settings = Object.entries(wantedOptions(info)).map(
    ([name, value]) => `setoption name ${name} value ${value}\n`,
  );
  return {
    initBot: () => write(`uci\n${settings.join("")}ucinewgame\nisready\n`),
    getMove: ({ view, banks }, timeout) => write(`${makePosition(view)}\n${makeGo(info, banks, timeout)}\n`),
    gameOver: () => undefined,
  };
}

export const uci: LockstepProtocol<Options, State, View> = {
  pace: "lockstep",
  reusable: "any-params",
  open: (link, info) => new UciConversation(link, info),
  retell,
};
