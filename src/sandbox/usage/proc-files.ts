import { closeSync, existsSync, openSync, readdirSync, readFileSync, readSync } from "node:fs";
import { codeOf, withoutStacks } from "../../base/errors.ts";
import type { ThreadTimes } from "./keeper-stats.ts";

const BUFFER: Buffer = Buffer.alloc(1024);
const SPACE: number = 0x20;
const ZERO: number = 0x30;
const NANOSECONDS_A_TICK: number = 1e7;
/** A process may end at any moment. Parts of one that is ending belong to root. */
const GONE: ReadonlySet<string | undefined> = new Set(["ENOENT", "ESRCH", "EACCES"]);

/** Returns nothing if the process has ended. Any other error would turn a clock off, and is thrown. */
export function unlessGone<Result>(read: () => Result): Result | undefined {
  try {
    return withoutStacks(read);
  } catch (error) {
    if (GONE.has(codeOf(error))) return undefined;
    throw error;
  }
}

const open = (path: string): number | undefined => unlessGone(() => openSync(path, "r"));

function fill(descriptor: number): number {
  try {
    return readSync(descriptor, BUFFER, 0, BUFFER.length, 0);
  } catch (error) {
    if (GONE.has(codeOf(error))) return 0;
    throw error;
  }
}

function fillFrom(path: string): number {
  const descriptor = open(path);
  if (descriptor === undefined) return 0;
  try {
    return fill(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export const HAS_SCHEDULER_COUNTERS: boolean = existsSync("/proc/self/schedstat");

let heldOpen: number = 0;
let mostHeldOpen: number | undefined;

/** Bots decide how many threads there are, and must not be able to use up Sky's descriptors. */
function mayHoldOpen(): boolean {
  mostHeldOpen ??= Number(/^Max open files +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1] ?? 1024) / 4;
  return heldOpen < mostHeldOpen;
}

/** The scheduler's counters for one thread. */
export class Schedstat {
  readonly #path: string;
  #descriptor: number | undefined;

  constructor(threadFolder: string) {
    this.#path = `${threadFolder}/schedstat`;
  }

  /** Raises `times` to what the counters say. False once the thread is gone. */
  read(times: ThreadTimes): boolean {
    if (this.#descriptor === undefined && mayHoldOpen()) {
      this.#descriptor = open(this.#path);
      if (this.#descriptor === undefined) return false;
      heldOpen++;
    }
    const length = this.#descriptor === undefined ? fillFrom(this.#path) : fill(this.#descriptor);
    let [at, cpu, waited] = [0, 0, 0];
    for (; at < length && BUFFER[at] !== SPACE; at++) cpu = cpu * 10 + (BUFFER[at] as number) - ZERO;
    for (at++; at < length && BUFFER[at] !== SPACE; at++) waited = waited * 10 + (BUFFER[at] as number) - ZERO;
    if (cpu > times.cpu) times.cpu = cpu;
    if (waited > times.waited) times.waited = waited;
    return length > 0;
  }

  close(): void {
    if (this.#descriptor === undefined) return;
    closeSync(this.#descriptor);
    this.#descriptor = undefined;
    heldOpen--;
  }
}

export interface Stat {
  state: string;
  /** Nanoseconds, in whole ticks, with the threads that have ended and the children that it has waited for. */
  cpu: number;
}

export function readStat(folder: string): Stat | undefined {
  const text = BUFFER.toString("latin1", 0, fillFrom(`${folder}/stat`));
  // The name before the last bracket is the program's to choose.
  const fields = text.slice(text.lastIndexOf(")") + 2).split(" ", 15);
  const ticks = fields.slice(11).reduce((sum, field) => sum + Number(field), 0);
  return fields.length === 15 ? { state: fields[0] as string, cpu: ticks * NANOSECONDS_A_TICK } : undefined;
}

export const listProcFolder = (folder: string): string[] => unlessGone(() => readdirSync(folder)) ?? [];

/** The most bytes that a process has had in memory. */
export function peakMemoryOf(folder: string): number {
  const status = unlessGone(() => readFileSync(`${folder}/status`, "latin1")) ?? "";
  return 1024 * Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? 0);
}
