import { closeSync, openSync, readdirSync, readSync } from "node:fs";
import type { ThreadTimes } from "./keeper-stats.ts";

// A process may end at any moment, so nothing here throws.

const BUFFER: Buffer = Buffer.alloc(1024);
const SPACE: number = 0x20;
const ZERO: number = 0x30;
const NANOSECONDS_A_TICK: number = 1e7;

export function openIfThere(path: string): number | undefined {
  try {
    return openSync(path, "r");
  } catch {
    return undefined;
  }
}

function fill(descriptor: number | undefined): number {
  try {
    return descriptor === undefined ? 0 : readSync(descriptor, BUFFER, 0, BUFFER.length, 0);
  } catch {
    return 0;
  }
}

/** Raises `times` to what a thread's open `schedstat` says. False once the thread is gone. */
export function readSchedstat(descriptor: number | undefined, times: ThreadTimes): boolean {
  const length = fill(descriptor);
  let [at, cpu, waited] = [0, 0, 0];
  for (; at < length && BUFFER[at] !== SPACE; at++) cpu = cpu * 10 + (BUFFER[at] as number) - ZERO;
  for (at++; at < length && BUFFER[at] !== SPACE; at++) waited = waited * 10 + (BUFFER[at] as number) - ZERO;
  if (cpu > times.cpu) times.cpu = cpu;
  if (waited > times.waited) times.waited = waited;
  return length > 0;
}

export interface Stat {
  state: string;
  /** Nanoseconds, in whole ticks, with the threads that have ended and the children that it has waited for. */
  cpu: number;
}

export function readStat(folder: string): Stat | undefined {
  const descriptor = openIfThere(`${folder}/stat`);
  const text = BUFFER.toString("latin1", 0, fill(descriptor));
  if (descriptor !== undefined) closeSync(descriptor);
  // The name before the last bracket is the program's to choose.
  const fields = text.slice(text.lastIndexOf(")") + 2).split(" ", 15);
  const ticks = fields.slice(11).reduce((sum, field) => sum + Number(field), 0);
  return fields.length === 15 ? { state: fields[0] as string, cpu: ticks * NANOSECONDS_A_TICK } : undefined;
}

export function threadsOf(folder: string): string[] {
  try {
    return readdirSync(`${folder}/task`);
  } catch {
    return [];
  }
}
