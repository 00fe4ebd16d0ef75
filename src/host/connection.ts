import type { Socket } from "node:net";
import { LineSplitter } from "../base/lines.ts";
import { acknowledgePromptly } from "./acknowledge.ts";
import { PacedReader } from "./paced-reader.ts";

/**
 * `left`: the client closed, half-closed or broke the connection. `not-reading`: it was disconnected for not reading
 * its output. `closed`: `close` was called.
 */
export type CloseReason = "left" | "not-reading" | "closed";

export interface ConnectionLimits {
  /** A client with more output waiting than this is disconnected. Default: 16 MiB. */
  maxUnsentBytes?: number;
  /**
   * The input rate limit, in lines per second. A faster client is read more slowly, and loses nothing. A long line
   * counts once for every 256 bytes. Default: 5000.
   */
  linesPerSecond?: number;
}

export interface ConnectionOptions extends ConnectionLimits {
  /** The characters that may end a message, which then counts as a line. Default: LF. */
  messageEnds?: string;
  onBytes(bytes: Buffer): void;
  /** Called once, after the last input, and never from inside `send` or `close`. */
  onClose(reason: CloseReason): void;
}

export interface LineConnectionOptions extends Omit<ConnectionOptions, "onBytes" | "messageEnds"> {
  /** The maximum length of a line, not counting its LF or CRLF. */
  maxLineBytes: number;
  onLine(line: string): void;
  /** Called when a longer line is being dropped. If it is omitted, such lines are dropped silently. */
  onOverflow?(): void;
}

/** While the kernel takes no more, output is queued in pieces of this size, since tiny ones cost far more than they hold. */
const QUEUED_PIECE_BYTES: number = 16 * 1024;
/** How long a closed connection may take to deliver its last output. */
const LINGER_MS: number = 2000;

const unflushed: Set<Connection> = new Set();

function flushAll(): void {
  const connections = [...unflushed];
  unflushed.clear();
  for (const connection of connections) connection.flush();
}

/**
 * A client connection that cannot stall the server: its input is rate-limited and its output is bounded. Text is
 * Latin-1, one byte per character.
 */
export class Connection {
  readonly #socket: Socket;
  readonly #reader: PacedReader;
  readonly #maxUnsentBytes: number;
  readonly #onClose: (reason: CloseReason) => void;
  #gathered: string = "";
  #open: boolean = true;

  constructor(socket: Socket, options: ConnectionOptions) {
    this.#socket = socket;
    this.#maxUnsentBytes = options.maxUnsentBytes ?? 16 * 1024 * 1024;
    this.#onClose = (reason) => options.onClose(reason);
    // A client that has finished sending still gets the answers to what it sent.
    socket.allowHalfOpen = true;
    socket.setNoDelay(true);
    acknowledgePromptly(socket);
    socket.on("error", () => this.#end("left"));
    socket.on("close", () => this.#end("left"));
    this.#reader = new PacedReader(socket, {
      piecesPerSecond: options.linesPerSecond ?? 5000,
      messageEnds: options.messageEnds ?? "\n",
      onPiece: (piece) => options.onBytes(piece),
      onEnd: () => this.#end("left"),
    });
    if (socket.destroyed) this.#end("left");
  }

  get open(): boolean {
    return this.#open;
  }

  /** Never blocks, and adds no newline. Everything sent in one pass of the event loop goes out in one write. */
  send(text: string): void {
    if (!this.#open) return;
    if (this.#gathered.length + this.#socket.writableLength > this.#maxUnsentBytes) {
      this.#end("not-reading");
      return;
    }
    this.#gathered += text;
    if (unflushed.size === 0) setImmediate(flushAll);
    unflushed.add(this);
  }

  /** Writes pending output now, instead of at the end of the event loop's pass. */
  flush(): void {
    const text = this.#gathered;
    if (text === "" || (this.#socket.writableLength > 0 && text.length < QUEUED_PIECE_BYTES)) return;
    this.#gathered = "";
    this.#socket.write(Buffer.from(text, "latin1"), this.#written);
  }

  /** Counts a costly request as this many extra lines, so that the next ones wait longer. */
  charge(lines: number): void {
    this.#reader.charge(lines);
  }

  /** Starts a new budget, for a client whose role has become known. */
  setLinesPerSecond(lines: number): void {
    this.#reader.setRate(lines);
  }

  /** Delivers what was sent, and then closes. No more input is passed on. */
  close(): void {
    this.#end("closed");
  }

  readonly #written: () => void = () => {
    if (this.#socket.writableLength === 0) this.flush();
  };

  #end(reason: CloseReason): void {
    if (!this.#open) return;
    this.#open = false;
    this.#reader.stop();
    const socket = this.#socket;
    if (reason === "not-reading" || socket.destroyed) socket.destroy();
    else {
      socket.end(this.#gathered, "latin1");
      const linger = setTimeout(() => socket.destroy(), LINGER_MS).unref();
      socket.once("close", () => clearTimeout(linger));
    }
    this.#gathered = "";
    queueMicrotask(() => this.#onClose(reason));
  }
}

/** A connection that is read by lines. A last line without a line ending is dropped. */
export class LineConnection extends Connection {
  constructor(socket: Socket, options: LineConnectionOptions) {
    const lines = new LineSplitter({
      maxBytes: options.maxLineBytes,
      encoding: "latin1",
      onLine: (line) => options.onLine(line),
      onOverflow: () => options.onOverflow?.(),
    });
    super(socket, { ...options, onBytes: (bytes) => lines.push(bytes) });
  }
}
