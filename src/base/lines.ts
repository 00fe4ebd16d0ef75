const NEWLINE: number = 0x0a;
const CARRIAGE_RETURN: number = 0x0d;

export interface LineOptions {
  /** The maximum length of a line, not counting its line ending. */
  maxBytes: number;
  /** `latin1` keeps every byte as it is. Default: UTF-8. */
  encoding?: "utf8" | "latin1";
  onLine(line: string): void;
  /** Called once for a line past the limit, as soon as that is known. The whole line is dropped. */
  onOverflow(): void;
}

/** Cuts a byte stream into lines that end in LF or CRLF, the same way however the bytes arrive, in bounded memory. */
export class LineSplitter {
  readonly #options: LineOptions;
  #held: Buffer = Buffer.alloc(0);
  #heldBytes: number = 0;
  #dropping: boolean = false;

  constructor(options: LineOptions) {
    this.#options = options;
  }

  /** The beginning of a line that has not ended yet. */
  get partial(): string {
    return this.#held.toString(this.#options.encoding, 0, this.#heldBytes);
  }

  /** Keeps no reference to `bytes`. */
  push(bytes: Buffer): void {
    let start = 0;
    while (start < bytes.length) {
      const end = bytes.indexOf(NEWLINE, start);
      if (end === -1) {
        this.#hold(bytes, start, bytes.length);
        return;
      }
      if (this.#heldBytes === 0 && !this.#dropping) this.#emit(bytes, start, end);
      else {
        this.#hold(bytes, start, end);
        const [length, dropped] = [this.#heldBytes, this.#dropping];
        this.#heldBytes = 0;
        this.#dropping = false;
        if (!dropped) this.#emit(this.#held, 0, length);
      }
      start = end + 1;
    }
  }

  #emit(bytes: Buffer, start: number, end: number): void {
    const stop = end > start && bytes[end - 1] === CARRIAGE_RETURN ? end - 1 : end;
    if (stop - start > this.#options.maxBytes) this.#options.onOverflow();
    else this.#options.onLine(bytes.toString(this.#options.encoding, start, stop));
  }

  #hold(bytes: Buffer, start: number, end: number): void {
    if (this.#dropping) return;
    const needed = this.#heldBytes + end - start;
    // One byte of slack, for the CR of a CRLF.
    if (needed > this.#options.maxBytes + 1) {
      this.#dropping = true;
      this.#heldBytes = 0;
      this.#options.onOverflow();
      return;
    }
    if (needed > this.#held.length) {
      const larger = Buffer.allocUnsafe(Math.min(Math.max(256, needed * 2), this.#options.maxBytes + 1));
      this.#held.copy(larger, 0, 0, this.#heldBytes);
      this.#held = larger;
    }
    bytes.copy(this.#held, this.#heldBytes, start, end);
    this.#heldBytes = needed;
  }
}
