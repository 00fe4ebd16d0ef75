import type { FileHandle } from "node:fs/promises";
import { createGunzip, type Gunzip } from "node:zlib";
import { InputError } from "../../base/errors.ts";
import { LineSplitter } from "../../base/lines.ts";
import { type Frame, REPLAY_FILE, type ReplayHeader } from "../../match/replay/replay-format.ts";
import { MAX_LINE_BYTES, parseFrame, parseHeader } from "../../match/replay/replay-reader.ts";

const READ_BYTES: number = 16 * 1024;

/** Gets the start too. A view or scene that is the same as the last is left out. `line` is the frame as JSON. */
type OnFrame = (frame: Frame, line: string) => void;

/** Reads a replay that may still be growing: each `read` continues where the last one stopped. */
export class ReplayTail {
  readonly #file: FileHandle;
  readonly #onFrame: OnFrame;
  readonly #gunzip: Gunzip = createGunzip({ chunkSize: 256 * 1024 });
  readonly #buffer: Buffer = Buffer.allocUnsafe(READ_BYTES);
  #position: number = 0;
  #lines: number = 0;
  #header: ReplayHeader | undefined;
  #failure: unknown;

  constructor(file: FileHandle, onFrame: OnFrame) {
    this.#file = file;
    this.#onFrame = onFrame;
    const splitter = new LineSplitter({
      maxBytes: MAX_LINE_BYTES,
      onLine: (line) => this.#take(line),
      onOverflow: () => {
        throw new InputError(`Line ${this.#lines + 1} of ${REPLAY_FILE} has more than ${MAX_LINE_BYTES} bytes.`);
      },
    });
    this.#gunzip.on("data", (bytes: Buffer) => {
      try {
        if (!this.#gunzip.destroyed) splitter.push(bytes);
      } catch (error) {
        this.#failure ??= error;
        this.#gunzip.destroy();
      }
    });
    this.#gunzip.on("error", (error) => {
      this.#failure ??= new InputError(`${REPLAY_FILE} is damaged: ${error.message}.`);
    });
  }

  /** Returns nothing while the first line is incomplete. Damage further on is left for `read` to report. */
  async header(): Promise<ReplayHeader | undefined> {
    try {
      while (!this.#header && (await this.read()));
    } catch (error) {
      if (!this.#header) throw error;
    }
    return this.#header;
  }

  /** Takes in the next piece, and returns whether there was one. Throws an `InputError` for a damaged file. */
  async read(): Promise<boolean> {
    const { bytesRead } = await this.#file.read(this.#buffer, 0, READ_BYTES, this.#position);
    this.#position += bytesRead;
    if (bytesRead > 0 && !this.#gunzip.destroyed) {
      await new Promise<void>((resolve) => {
        // After a failure the write's callback never comes.
        const done = (): void => {
          this.#gunzip.off("close", done);
          setImmediate(resolve);
        };
        this.#gunzip.on("close", done).write(this.#buffer.subarray(0, bytesRead), done);
      });
    }
    if (this.#failure) throw this.#failure;
    return bytesRead > 0;
  }

  async close(): Promise<void> {
    this.#gunzip.destroy();
    await this.#file.close();
  }

  #take(line: string): void {
    this.#lines++;
    if (!this.#header) {
      this.#header = parseHeader(line, REPLAY_FILE);
      this.#onFrame(this.#header.start, JSON.stringify(this.#header.start));
      return;
    }
    const frame = parseFrame(line, this.#header);
    if (!frame) throw new InputError(`${REPLAY_FILE} is damaged: line ${this.#lines} is not a valid turn.`);
    this.#onFrame(frame, line);
  }
}
