import { appendFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

const BLOCK_BYTES: number = 256 * 1024;
/** Text that was joined from many pieces is slow to encode once they have left the processor's cache. */
const FRESH_CHARACTERS: number = 8 * 1024;

/** Appends lines as whole gzip members, so that the file is readable at any moment, even if Sky is killed. */
export class ReplayWriter {
  readonly #path: string;
  #fresh: string = "";
  #block: Buffer[] = [];
  #blockBytes: number = 0;

  constructor(path: string) {
    this.#path = path;
  }

  write(line: string): void {
    this.#fresh += `${line}\n`;
    if (this.#fresh.length > FRESH_CHARACTERS) this.#encode();
    if (this.#blockBytes > BLOCK_BYTES) this.flush();
  }

  flush(): void {
    this.#encode();
    const block = Buffer.concat(this.#block.splice(0));
    this.#blockBytes = 0;
    if (block.length > 0) appendFileSync(this.#path, gzipSync(block, { level: 3 }));
  }

  #encode(): void {
    const bytes = Buffer.from(this.#fresh);
    this.#fresh = "";
    this.#block.push(bytes);
    this.#blockBytes += bytes.length;
  }
}
