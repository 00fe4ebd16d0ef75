import { machineFailure, sandboxLost } from "../failures.ts";
import type { Counters, Exit, LaunchSpec, Program } from "../program.ts";
import type { Channel } from "../transports/channel.ts";
import type { ProgramNetwork } from "../transports/network.ts";
import type { PipeReader } from "../transports/pipes.ts";
import type { KeeperStats } from "../usage/keeper-stats.ts";
import { watchMemory } from "../usage/memory-watch.ts";
import { peakMemoryOf } from "../usage/proc-files.ts";
import { unreadTcpBytes } from "../usage/tcp-queues.ts";
import { type ProcessIds, Usage } from "../usage/usage.ts";
import { overMemory, parseExit } from "./exit.ts";

export interface ProgramParts {
  spec: LaunchSpec;
  layers: readonly string[];
  ids: ProcessIds;
  stats: KeeperStats;
  log: PipeReader;
  channel: Channel;
  network: ProgramNetwork | undefined;
}

function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name);
  } catch {
    // It has just ended.
  }
}

/** Sky's handle for a started program. Nothing that is done on every turn goes through the launcher. */
export class RunningProgram implements Program {
  readonly layers: readonly string[];
  readonly network: ProgramNetwork | undefined;
  readonly exited: Promise<Exit>;
  peakMemory: number = 0;
  readonly #parts: ProgramParts;
  readonly #usage: Usage;
  readonly #stopWatching: (() => void) | undefined;
  #settle: (exit: Exit) => void = () => {};
  #violation: Exit["violation"];
  #failure: Exit["failure"];
  #alive: boolean = true;
  #killed: boolean = false;
  /** Without the filter, processes may leave the group. These were stopped one by one. */
  #strays: number[] = [];

  constructor(parts: ProgramParts) {
    this.#parts = parts;
    this.layers = parts.layers;
    this.network = parts.network;
    this.#usage = new Usage(parts.ids, parts.stats, (error) => {
      this.#failure ??= machineFailure("time a bot", error);
      this.kill();
    });
    this.exited = new Promise((resolve) => {
      this.#settle = resolve;
    });
    // In Sky's own sandbox, the keeper sees all of a program's memory, and looks at least as often.
    if (parts.spec.sandbox === true) return;
    this.#stopWatching = watchMemory({
      pids: () => parts.stats.members(),
      sampled: (bytes) => {
        this.peakMemory = Math.max(this.peakMemory, bytes);
        if (bytes > parts.spec.limits.memory) this.condemn(overMemory("used", bytes, parts.spec));
      },
    });
  }

  get queuedBytes(): number {
    return this.#parts.channel.queuedBytes;
  }

  hasUnreadInput(): boolean {
    return this.#alive && (this.#parts.channel.hasUnreadInput?.() ?? false);
  }

  send(data: string | Uint8Array): void {
    this.#parts.channel.send(data);
  }

  closeInput(): void {
    this.#parts.channel.closeInput();
  }

  readLog(): void {
    this.#parts.log.catchUp();
  }

  readOutput(): void {
    this.#parts.channel.readOutput?.();
  }

  takeStock(): { scratchShare: number } {
    if (!this.#alive) return { scratchShare: 0 };
    const { peakMemory, scratchShare } = this.#parts.stats.read();
    this.peakMemory = Math.max(this.peakMemory, peakMemory, peakMemoryOf(`/proc/${this.#parts.ids.first}`));
    return { scratchShare };
  }

  suspend(): void {
    if (this.#alive && this.#parts.spec.sandbox !== true) {
      this.#strays = this.#parts.stats.members().filter((pid) => pid !== this.#parts.ids.first);
    }
    this.#signal("SIGSTOP");
  }

  resume(): void {
    this.#signal("SIGCONT");
  }

  counters(): Counters {
    return this.#usage.counters();
  }

  isRunnable(): boolean {
    return this.#usage.isRunnable();
  }

  unreadNetworkBytes(): number {
    return this.#alive ? unreadTcpBytes(this.#usage.processFolders()) : 0;
  }

  terminate(): void {
    this.#signal("SIGTERM");
  }

  /** The keeper ends whatever is left once the first process has. */
  kill(): void {
    this.#killed = true;
    this.#strays = [];
    this.#signal("SIGKILL");
    if (this.#alive && this.#parts.spec.sandbox !== true) signal(this.#parts.ids.first, "SIGKILL");
  }

  condemn(violation: Exit["violation"]): void {
    this.#violation ??= violation;
    this.kill();
  }

  /** Takes the keeper's last report, or the reason why there is none. */
  async end(report: string[] | string): Promise<void> {
    if (typeof report === "string") {
      this.#failure ??= sandboxLost(report);
      this.kill();
    }
    this.#alive = false;
    const { spec, stats, log, channel } = this.#parts;
    const { exit, peakMemory } = parseExit(typeof report === "string" ? ["9"] : report, spec, this.#killed);
    if (this.#failure) exit.failure = this.#failure;
    this.peakMemory = Math.max(this.peakMemory, peakMemory);
    this.#stopWatching?.();
    this.#usage.close();
    stats.close();
    log.finish();
    await channel.finish();
    this.network?.close();
    this.#settle(this.#violation ? { violation: this.#violation, ...exit } : exit);
  }

  #signal(name: NodeJS.Signals): void {
    if (!this.#alive) return;
    signal(-this.#parts.ids.first, name);
    for (const pid of this.#strays) signal(pid, name);
  }
}
