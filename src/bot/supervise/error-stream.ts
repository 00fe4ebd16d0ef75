import type { Journal } from "./occupant.ts";

const NEWLINE: number = 0x0a;
/** How much of a line is held back until its end comes, and how much of the stream's end is remembered. */
const KEPT_BYTES: number = 8192;

/** Takes one program's standard error into a log in whole lines, at the cost of a copy however much comes. */
export class ErrorStream {
  readonly #journal: Journal;
  #unfinished: Buffer = Buffer.alloc(0);
  #end: Buffer = Buffer.alloc(0);

  constructor(journal: Journal) {
    this.#journal = journal;
  }

  get lastWords(): string {
    return this.#end.toString();
  }

  push(bytes: Buffer): void {
    this.#end = Buffer.concat([this.#end, bytes.subarray(-KEPT_BYTES)]).subarray(-KEPT_BYTES);
    const all = this.#unfinished.length > 0 ? Buffer.concat([this.#unfinished, bytes]) : bytes;
    const lineEnd = all.lastIndexOf(NEWLINE) + 1;
    const whole = all.length - lineEnd > KEPT_BYTES ? all.length : lineEnd;
    if (whole > 0) this.#journal.add("stderr", all.subarray(0, whole));
    this.#unfinished = Buffer.from(all.subarray(whole));
  }

  /** For a program that goes on to another match, whose verdict must not quote this one. */
  forget(): void {
    this.end();
    this.#end = Buffer.alloc(0);
  }

  end(): void {
    if (this.#unfinished.length > 0) this.#journal.add("stderr", this.#unfinished);
    this.#unfinished = Buffer.alloc(0);
  }
}
