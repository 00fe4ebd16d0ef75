import { closeSync } from "node:fs";
import { openIfThere, readBytesRead } from "../usage/proc-files.ts";

/** Spares most looks into a program's pipe, which are slow, by comparing what it was sent with what it has read. */
export class InputTally {
  readonly #counters: number | undefined;
  /** What the process will have read once its pipe is empty, if it reads nothing else. */
  #expected: number = Number.NaN;
  #isConfirmed: boolean = false;

  constructor(pid: number) {
    this.#counters = openIfThere(`/proc/${pid}/io`);
  }

  sent(data: string | Uint8Array): void {
    this.#expected += Buffer.byteLength(data);
  }

  hasUnread(look: () => boolean): boolean {
    if (this.#isConfirmed && readBytesRead(this.#counters) === this.#expected) return false;
    if (look()) return true;
    // A read empties the pipe a moment before it is counted. So a low count is ignored, and a new one must come twice.
    const count = readBytesRead(this.#counters);
    if (count < this.#expected) return false;
    this.#isConfirmed = count === this.#expected;
    this.#expected = count;
    return false;
  }

  close(): void {
    if (this.#counters !== undefined) closeSync(this.#counters);
  }
}
