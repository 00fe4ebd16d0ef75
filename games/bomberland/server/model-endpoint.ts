import { type ChildProcess, fork } from "node:child_process";
import type { Socket } from "node:net";
import { messageOf } from "sky-arena/host";
import type { Options } from "../options.ts";
import { EVALUATOR_HEAP_MB, entryPath } from "./evaluator.ts";

export interface ModelSettings {
  options: Options;
  /** The first packet on every connection. */
  greeting: string;
}

/**
 * Hands a connection over in three steps: `take`, `taken`, `serve`. The client sends nothing more until it is answered,
 * and the answer waits until Sky has closed its own copy of the socket, which would otherwise swallow the next data.
 */
export type ToModel =
  { kind: "set-up"; settings: ModelSettings } | { kind: "take" } | { kind: "serve"; request: string };
export type FromModel = { kind: "taken" } | { kind: "dropped"; problem: string };

/**
 * One bot's forward model in a match: a process that owns the connections, so that the process that runs the ticks
 * never sees a request.
 */
export class ModelEndpoint {
  readonly #settings: ModelSettings;
  readonly #onNotice: (text: string) => void;
  readonly #leaving: { socket: Socket; request: Buffer }[] = [];
  #child: ChildProcess | undefined;
  #closed: boolean = false;

  /** Starting a process takes a moment, so make this before the first tick. */
  constructor(settings: ModelSettings, onNotice: (text: string) => void) {
    this.#settings = settings;
    this.#onNotice = onNotice;
    this.#child = this.#start();
  }

  /** `request` is all that was read from the socket. */
  handOver(socket: Socket, request: Buffer): void {
    this.#child ??= this.#start();
    this.#leaving.push({ socket, request });
    this.#child.send({ kind: "take" } satisfies ToModel, socket, { keepOpen: true });
  }

  /** The process then closes its connections, and ends. */
  close(): void {
    this.#closed = true;
    if (this.#child?.connected) this.#child.disconnect();
    this.#dropLeaving();
  }

  #start(): ChildProcess {
    const child = fork(entryPath("bomberland-model"), {
      // Detached, so that Ctrl-C does not reach it. It ends when Sky does.
      detached: true,
      execArgv: [`--max-old-space-size=${EVALUATOR_HEAP_MB}`],
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    child.on("message", (message: FromModel) => {
      if (this.#closed || child !== this.#child) return;
      if (message.kind === "taken") this.#letGo(child);
      else this.#onNotice(`A forward-model connection was dropped: ${message.problem}.`);
    });
    child.on("error", (error) => this.#lose(child, messageOf(error)));
    child.on("exit", (code, signal) => this.#lose(child, `it ended with ${signal ?? `code ${code}`}`));
    child.send({ kind: "set-up", settings: this.#settings } satisfies ToModel);
    return child;
  }

  #letGo(child: ChildProcess): void {
    const { socket, request } = this.#leaving.shift() ?? {};
    socket?.destroy();
    child.send({ kind: "serve", request: request?.toString("latin1") ?? "" } satisfies ToModel);
  }

  /** The bot's next connection starts another. */
  #lose(child: ChildProcess, cause: string): void {
    if (this.#closed || child !== this.#child) return;
    this.#child = undefined;
    if (child.pid !== undefined) child.kill("SIGKILL");
    this.#dropLeaving();
    this.#onNotice(`The forward model failed: ${cause}.`);
  }

  #dropLeaving(): void {
    for (const { socket } of this.#leaving.splice(0)) socket.destroy();
  }
}
