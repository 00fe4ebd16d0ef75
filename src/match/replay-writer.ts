import { appendFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

const BLOCK_CHARACTERS: number = 256 * 1024;

/** Appends lines as whole gzip members, so that the file is readable at any moment, whatever becomes of Sky. */
export class ReplayWriter {
  readonly #path: string;
  #block: string = "";

  constructor(path: string) {
    this.#path = path;
  }

  write(line: string): void {
    this.#block += `${line}\n`;
    if (this.#block.length > BLOCK_CHARACTERS) this.flush();
  }

  flush(): void {
    const block = this.#block;
    this.#block = "";
    if (block !== "") appendFileSync(this.#path, gzipSync(block, { level: 3 }));
  }
}
