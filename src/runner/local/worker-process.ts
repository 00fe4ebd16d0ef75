import { type ChildProcess, spawn } from "node:child_process";
import { packagePath } from "../../base/package.ts";
import { hungFor, type MatchJob, type Outcome } from "../runner.ts";
import { WarmBots } from "./warm-bots.ts";
import { type FromWorker, KEEP_ALIVE_MS, type SharedPart, type ToWorker } from "./worker-messages.ts";

const DEFAULT_HANG_SECONDS: number = 30;
const START_MS: number = 120_000;
const GRACE_MS: number = 2000;
const NOTHING_HIDDEN: string[] = [];

/**
 * A worker that is stuck in a game's endless loop cannot notice that its parent has gone. So a shell beside it waits
 * for the end of a pipe from the parent, and kills it. The shell's group has the worker's id, which stops its reuse.
 */
const GUARDED: string = '(read _ <&4; kill -9 $$) >/dev/null 2>&1 3>&- & exec "$@" 4<&-';

/** A worker or a sandbox ended before its match did. */
export interface Loss {
  lost: "died" | "hung";
  why: string;
}

const asClause = (sentence: string): string =>
  sentence.replace(/^(The|An?|Its|Something)\b/, (word) => word.toLowerCase()).replace(/\.$/, "");

/** One child process that plays one match at a time. */
export class WorkerProcess {
  readonly exited: Promise<void>;
  /** Which of its runner's workers it is, from 0. */
  readonly slot: number;
  readonly warmBots: WarmBots = new WarmBots();
  readonly #child: ChildProcess;
  #shared: SharedPart | undefined;
  #started: boolean = false;
  #usable: boolean = true;
  #hung: boolean = false;
  /** Counted in ticks, not read off a clock, so that time for which this process was stopped is not the worker's. */
  #silentMs: number = 0;
  #patienceMs: number = 0;
  #settle: ((ending: Outcome | Loss) => void) | undefined;
  #killTimer: NodeJS.Timeout | undefined;

  constructor(slot: number) {
    this.slot = slot;
    // A group of its own keeps Ctrl-C from it: the parent decides what happens to a match. What a game prints must
    // not reach standard output.
    const command = [process.execPath, packagePath("dist/match-worker.js")];
    this.#child = spawn("/bin/sh", ["-c", GUARDED, "sky-worker", ...command], {
      detached: true,
      env: { ...process.env, SKY_QUEUE_PASSWORD: undefined },
      stdio: ["ignore", 2, 2, "ipc", "pipe"],
    });
    this.#child.on("message", (message: FromWorker) => this.#hear(message));
    const watchdog = setInterval(() => this.#tick(), KEEP_ALIVE_MS);
    this.exited = new Promise((resolve) => {
      const end = (ending: Outcome | Loss): void => {
        this.#usable = false;
        clearInterval(watchdog);
        this.#child.stdio?.[4]?.destroy();
        this.#finish(ending);
        resolve();
      };
      this.#child.on("error", ({ message }) => {
        if (this.#child.pid === undefined) end({ error: "MachineError", message: `No worker could start: ${message}` });
      });
      this.#child.on("exit", (code, signal) => end(this.#explainExit(code, signal)));
    });
  }

  get usable(): boolean {
    return this.#usable;
  }

  play(
    { plan, hangAfter = DEFAULT_HANG_SECONDS, folder, keep, pace }: MatchJob,
    core?: number,
  ): Promise<Outcome | Loss> {
    // JSON drops `undefined`, which would leave the worker with the last match's value.
    const { bots, seed, game, options = null, settings, hidden = NOTHING_HIDDEN } = plan;
    this.warmBots.note(plan);
    const last: Record<string, unknown> = this.#shared ?? {};
    this.#shared = { game, options, settings, hidden };
    const changed = Object.fromEntries(Object.entries(this.#shared).filter(([key, part]) => part !== last[key]));
    this.#silentMs = 0;
    this.#patienceMs = hangAfter * 1000;
    this.#send({ bots, seed, folder, keep, pace, core, changed });
    return new Promise((resolve) => {
      this.#settle = resolve;
    });
  }

  /** Makes the current match end soon, one way or another. */
  cancel(): void {
    this.#send("cancel");
    this.#killTimer ??= setTimeout(() => this.#kill(), GRACE_MS);
  }

  /** Lets it end by itself if it is idle, and makes sure that it does. */
  async close(): Promise<void> {
    this.#usable = false;
    if (!this.#started) this.#kill();
    else if (this.#child.connected) this.#child.disconnect();
    const timer = setTimeout(() => this.#kill(), GRACE_MS);
    await this.exited;
    clearTimeout(timer);
  }

  #send(message: ToWorker): void {
    // If it has died, its exit says so.
    if (this.#child.connected) this.#child.send(message, () => {});
  }

  #kill(): void {
    this.#usable = false;
    this.#child.kill("SIGKILL");
  }

  #hear(message: FromWorker): void {
    this.#started = true;
    this.#silentMs = 0;
    if (message === "alive") return;
    const isLost = "error" in message && (message.error === "SandboxLost" || message.error === "MatchLost");
    this.#finish(isLost ? { lost: "died", why: asClause(message.message) } : message);
  }

  #finish(ending: Outcome | Loss): void {
    clearTimeout(this.#killTimer);
    this.#killTimer = undefined;
    this.#settle?.(ending);
    this.#settle = undefined;
  }

  #tick(): void {
    this.#silentMs += KEEP_ALIVE_MS;
    if (!this.#settle || this.#silentMs <= (this.#started ? this.#patienceMs + KEEP_ALIVE_MS : START_MS)) return;
    this.#hung = true;
    this.#kill();
  }

  #explainExit(code: number | null, signal: string | null): Outcome | Loss {
    if (this.#hung) return { lost: "hung", why: hungFor(this.#patienceMs / 1000) };
    if (!this.#started && signal === null) {
      return { error: "MachineError", message: `A worker could not start: it exited with status ${code}.` };
    }
    return { lost: "died", why: `its worker ${signal ? `was killed by ${signal}` : `exited with status ${code}`}` };
  }
}
