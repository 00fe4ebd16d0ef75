import type { MachineError } from "../base/errors.ts";
import type { BotNetwork, NetworkRequest } from "../game/protocol.ts";
import type { SandboxSetting } from "../game/settings.ts";

export type Transport = "stdio" | "fifo" | "zmq";

export interface LaunchSpec {
  /** An absolute path and its arguments. With a network, they may depend on the ports that it was given. */
  command(ports: BotNetwork["ports"]): {
    argv: string[];
    env: Record<string, string>;
    /** Variables that come from an untrusted source. They win over `env`, and a wrapper never gets them. */
    ownEnv?: Record<string, string>;
  };
  /** One of `readable`, or `writable`. Default: the program's scratch folder. */
  cwd?: string;
  /** Files and folders, at their real paths, that it may read and execute besides the system's own programs. */
  readable: string[];
  /** Paths that it must not read, even if they lie in a system folder or in one of `readable`. */
  hidden?: string[];
  /** One of `readable`. In Sky's own sandbox the program may write in or beside it, but only to a throw-away copy. */
  own?: string;
  /** A folder that exists, in which Sky's own sandbox saves the files that the program has written. */
  keep?: string;
  /** For builds only: a folder whose content outlives the program, and how many bytes it may hold. */
  writable?: { folder: string; bytes: number };
  limits: { memory: number; processes: number; threads: number; reply: number };
  sandbox: SandboxSetting;
  /** With `none`, standard input is empty and standard output goes to `onLog`. */
  transport: Transport | "none";
  network?: NetworkRequest;
}

export interface ProgramEvents {
  /** Bytes from the transport, valid during the call only. A zmq message comes as one line. */
  onData(bytes: Buffer): void;
  /** Bytes from standard error, and from standard output where that is not the transport. Valid during the call only. */
  onLog(bytes: Buffer): void;
  /** The program closed its end of the transport, in one direction. It may be about to exit. */
  onClose(direction: "input" | "output"): void;
}

export interface Exit {
  code: number | null;
  signal: string | null;
  /** Set when a limit or the filter ended it. `detail` is a sentence with the figures, or the name of the call. */
  violation?: { reason: "memory-limit" | "output-limit" | "forbidden-syscall"; detail: string };
  /** It could not be executed at all, and why. */
  notStarted?: string;
  /** Limits at which it was refused something while it lived. */
  refused: ("processes" | "threads")[];
  /** The machine failed it, so nothing else here says anything about the program. */
  failure?: MachineError;
  /** Sentences for its log, on what the sandbox could not do for it. */
  notes?: string[];
}

/** Seconds so far. Neither ever falls. */
export interface Counters {
  /** On a core: all threads and children, those that have ended too. */
  cpu: number;
  /** Ready to run but without a core, over all threads. A wait is counted only once it ends. */
  waited: number;
  /** Whether the figures are sums over several threads, whose waits may overlap. */
  threaded: boolean;
}

/** A started program with all its threads and children. Every method is harmless once it has ended. */
export interface Program {
  /** The protections that are on, such as `namespaces`, `landlock` and `seccomp`. */
  readonly layers: readonly string[];
  readonly network: (BotNetwork & { readonly wasCalled: boolean }) | undefined;
  /** Bytes, as far as has been seen. Final once `exited` has settled. */
  readonly peakMemory: number;
  /** Bytes that `send` has taken and the transport has not. */
  readonly queuedBytes: number;
  /** Settles, and never rejects, when nothing of it is left and all that it wrote has been delivered. */
  readonly exited: Promise<Exit>;
  /** Never blocks or throws; writes at once where there is room. On zmq each line is one message. */
  send(data: string | Uint8Array): void;
  /** Whether something that was sent still waits in its pipe. Always false on zmq. */
  hasUnreadInput(): boolean;
  closeInput(): void;
  /** Hands `onLog` what waits for it. Not for use from within an event. */
  readLog(): void;
  /** Likewise for `onData`. */
  readOutput(): void;
  /** Brings `peakMemory` up to date, and gives how full its scratch folder is, from 0 to 1. */
  takeStock(): { scratchShare: number };
  suspend(): void;
  resume(): void;
  /** Read once for every move, so it must be cheap. */
  counters(): Counters;
  /** Whether any of its threads is running or waiting for a core. */
  isRunnable(): boolean;
  /** Bytes that wait in its TCP sockets for it to read. It takes milliseconds to find out. */
  unreadNetworkBytes(): number;
  /** Sends SIGTERM. */
  terminate(): void;
  kill(): void;
}
