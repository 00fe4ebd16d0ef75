import { closeSync, constants, openSync, readSync, writeSync } from "node:fs";
import { Socket, type SocketConstructorOpts } from "node:net";
import { codeOf, withoutStacks } from "../../base/errors.ts";
import { machineFailure } from "../failures.ts";

/** Every pipe is read into this, so bytes are valid only during the call that hands them over. */
const SHARED_BUFFER: Buffer = Buffer.allocUnsafeSlow(64 * 1024);

const PEEK_BUFFER: Buffer = Buffer.allocUnsafeSlow(64 * 1024);
const PEEK_MS: number = 10;

/** A pipe holds this many buffers at its largest. */
const MOST_READS_AT_END: number = 17;

const BURST_BYTES: number = 128 * 1024;
const BURST_MS: number = 2;

/**
 * Makes a source that floods give way to the rest of the event loop. The pause is too short to affect anything else.
 */
export class Throttle {
  #bytes: number = 0;
  #since: number = 0;

  /** Whether to go on reading. If not, `resume` is called soon. */
  admit(bytes: number, resume: () => void): boolean {
    this.#bytes += bytes;
    if (this.#bytes < BURST_BYTES) return true;
    const now = performance.now();
    const isFlood = now - this.#since < BURST_MS;
    this.#bytes = 0;
    this.#since = now;
    if (isFlood) setTimeout(resume, BURST_MS);
    else setImmediate(resume);
    return false;
  }
}

export class PipeReader {
  readonly #descriptor: number;
  readonly #socket: Socket;
  readonly #onBytes: (bytes: Buffer) => void;

  constructor(descriptor: number, onBytes: (bytes: Buffer) => void, onEnd?: () => void) {
    this.#descriptor = descriptor;
    this.#onBytes = onBytes;
    const throttle = new Throttle();
    const resume = (): void => void this.#socket.resume();
    const callback = (length: number): boolean => {
      onBytes(SHARED_BUFFER.subarray(0, length));
      return throttle.admit(length, resume);
    };
    const options = { fd: descriptor, readable: true, writable: false, onread: { buffer: SHARED_BUFFER, callback } };
    this.#socket = new Socket(options as SocketConstructorOpts).on("error", () => {});
    if (onEnd) this.#socket.on("end", onEnd);
  }

  /** Delivers what waits in the pipe now, ahead of the event loop. Not for use from within a reader's callback. */
  catchUp(): void {
    const length = this.#socket.destroyed ? 0 : this.#readNow();
    if (length > 0) this.#onBytes(SHARED_BUFFER.subarray(0, length));
  }

  /** Delivers what is left, without waiting for whoever may still hold the other end. */
  finish(): void {
    for (let reads = 0; reads < MOST_READS_AT_END && !this.#socket.destroyed; reads++) {
      const length = this.#readNow();
      if (length === 0) break;
      this.#onBytes(SHARED_BUFFER.subarray(0, length));
    }
    this.#socket.destroy();
  }

  #readNow(): number {
    try {
      return withoutStacks(() => readSync(this.#descriptor, SHARED_BUFFER, 0, SHARED_BUFFER.length, null));
    } catch {
      return 0;
    }
  }
}

const TEXT_BUFFER: Buffer = Buffer.allocUnsafeSlow(64 * 1024);

/** Writes straight to the pipe, and through a stream only while it is full. */
export class PipeWriter {
  readonly #descriptor: number;
  readonly #onBroken: () => void;
  #backlog: Socket | undefined;
  #peek: number | undefined;
  #open: boolean = true;

  constructor(descriptor: number, onBroken: () => void) {
    this.#descriptor = descriptor;
    this.#onBroken = onBroken;
  }

  get queuedBytes(): number {
    return this.#backlog && !this.#backlog.destroyed ? this.#backlog.writableLength : 0;
  }

  write(data: string | Uint8Array): void {
    if (!this.#open) return;
    // Text that is sure to fit is encoded in one pass.
    const fits = typeof data === "string" && 3 * data.length <= TEXT_BUFFER.length;
    const bytes = fits ? TEXT_BUFFER : typeof data === "string" ? Buffer.from(data) : data;
    const length = fits ? TEXT_BUFFER.write(data) : bytes.length;
    let written = 0;
    try {
      if (this.queuedBytes === 0) written = writeSync(this.#descriptor, bytes, 0, length);
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") {
        this.#break();
        return;
      }
    }
    if (written === length) return;
    this.#backlog ??= new Socket({ fd: this.#descriptor, readable: false }).on("error", () => this.#break());
    this.#backlog.write(Buffer.from(bytes.subarray(written, length)));
  }

  /** Node cannot ask how full a pipe is, so this takes out what waits there and puts it back. */
  hasUnread(): boolean {
    if (!this.#open) return false;
    if (this.queuedBytes > 0) return true;
    const taken: Buffer[] = [];
    try {
      for (let length = PEEK_BUFFER.length; length === PEEK_BUFFER.length; ) {
        length = withoutStacks(() => readSync(this.#readingEnd(), PEEK_BUFFER));
        taken.push(Buffer.from(PEEK_BUFFER.subarray(0, length)));
      }
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw machineFailure("look into a bot's pipe", error);
    }
    if (taken.length > 0) this.write(Buffer.concat(taken));
    return taken.length > 0;
  }

  /** Closes once all is written. */
  end(): void {
    if (this.#open && this.queuedBytes > 0) this.#backlog?.write("", () => this.destroy());
    else this.destroy();
    this.#open = false;
  }

  destroy(): void {
    if (this.#backlog) this.#backlog.destroy();
    else if (this.#open) closeSync(this.#descriptor);
    this.#open = false;
  }

  /** Kept only for a moment, since it hides the program's closing of its own end. */
  #readingEnd(): number {
    if (this.#peek !== undefined) return this.#peek;
    const peek = openSync(`/proc/self/fd/${this.#descriptor}`, constants.O_RDONLY | constants.O_NONBLOCK);
    this.#peek = peek;
    setTimeout(() => {
      closeSync(peek);
      this.#peek = undefined;
    }, PEEK_MS).unref();
    return peek;
  }

  #break(): void {
    if (this.#open) queueMicrotask(this.#onBroken);
    this.destroy();
  }
}
