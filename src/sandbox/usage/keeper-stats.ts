import { closeSync, readSync } from "node:fs";

// The layout of `struct keeper_stats` in sandbox/launcher.h.
const RETIRED_SLOTS: number = 128;
const RETIRED_OFFSET: number = 64;
const RETIRED_BYTES: number = 24;
const MEMBERS_OFFSET: number = RETIRED_OFFSET + RETIRED_SLOTS * RETIRED_BYTES;
const MOST_MEMBERS: number = 1024;

const BUFFER: Buffer = Buffer.alloc(MEMBERS_OFFSET + 4 * MOST_MEMBERS);

/** Nanoseconds. */
export interface ThreadTimes {
  cpu: number;
  waited: number;
}

export interface StatsSnapshot {
  /** Nanoseconds for which the program waited on a keeper that had no core. */
  keeperWaited: number;
  /** Nanoseconds of the processes that the keeper has waited for: orphans, and in the end the first. */
  reapedCpu: number;
  /** Nanoseconds of all its processes, ended ones too, when the keeper last read their clocks. */
  sampledCpu: number;
  /** Nanoseconds that the keeper has spent on the program's calls. */
  servingCpu: number;
  /** At the keeper's last look: the most bytes that it had held, and how full its scratch folder was, from 0 to 1. */
  peakMemory: number;
  scratchShare: number;
  /** Whether there may be more than one thread. */
  hasSpawned: boolean;
  /** How many threads and processes it has been allowed to start. Always 0 outside Sky's own sandbox. */
  spawns: number;
}

/** What a program's keeper knows about it, read from shared memory without waking the keeper. */
export class KeeperStats {
  readonly #descriptor: number;
  #retiredSeen: number = 0;

  constructor(descriptor: number) {
    this.#descriptor = descriptor;
  }

  read(): StatsSnapshot {
    readSync(this.#descriptor, BUFFER, 0, RETIRED_OFFSET, 0);
    return {
      keeperWaited: BUFFER.readDoubleLE(0),
      reapedCpu: BUFFER.readDoubleLE(8),
      sampledCpu: BUFFER.readDoubleLE(16),
      servingCpu: BUFFER.readDoubleLE(24),
      peakMemory: BUFFER.readDoubleLE(32),
      scratchShare: BUFFER.readDoubleLE(40),
      hasSpawned: BUFFER.readUInt32LE(48) !== 0,
      spawns: BUFFER.readUInt32LE(60),
    };
  }

  /** Its processes, numbered as the program sees them. */
  members(): number[] {
    readSync(this.#descriptor, BUFFER, 0, BUFFER.length, 0);
    const members: number[] = [];
    for (let index = 0; index < BUFFER.readUInt32LE(52); index++) {
      members.push(BUFFER.readInt32LE(MEMBERS_OFFSET + 4 * index));
    }
    return members;
  }

  /** `onRetired` gets the last times of each thread that has ended since this was last called. */
  takeRetired(onRetired: (tid: number, times: ThreadTimes) => void): void {
    readSync(this.#descriptor, BUFFER, 0, MEMBERS_OFFSET, 0);
    const retired = BUFFER.readUInt32LE(56);
    for (let index = Math.max(this.#retiredSeen, retired - RETIRED_SLOTS); index < retired; index++) {
      const at = RETIRED_OFFSET + (index % RETIRED_SLOTS) * RETIRED_BYTES;
      onRetired(BUFFER.readDoubleLE(at), { cpu: BUFFER.readDoubleLE(at + 8), waited: BUFFER.readDoubleLE(at + 16) });
    }
    this.#retiredSeen = retired;
  }

  close(): void {
    closeSync(this.#descriptor);
  }
}
