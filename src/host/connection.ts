import type { Socket } from "node:net";
import { LineSplitter } from "../base/lines.ts";
import { acknowledgePromptly } from "./acknowledge.ts";
import { PacedReader } from "./paced-reader.ts";

/** `left`: the client closed, half-closed or broke the connection. `not-reading`: it was cut off. `closed`: by `close`. */
export type CloseReason = "left" | "not-reading" | "closed";

export interface ConnectionLimits {
  /** A client with more output waiting than this is cut off. Left out: 16 MiB. */
  maxUnsentBytes?: number;
  /** A faster client is read more slowly, and loses nothing. A line counts once for every 256 bytes. Left out: 5000. */
  linesPerSecond?: number;
}

export interface ConnectionOptions extends ConnectionLimits {
  /** The characters that may end a message, which then counts as a line. Left out: LF. */
  messageEnds?: string;
  onBytes(bytes: Buffer): void;
  /** Called once, after the last input, and never from inside `send` or `close`. */
  onClose(reason: CloseReason): void;
}

export interface LineConnectionOptions extends Omit<ConnectionOptions, "onBytes" | "messageEnds"> {
  /** The longest line, without its LF or CRLF. */
  maxLineBytes: number;
  onLine(line: string): void;
  /** A longer line is being dropped through its end. Left out: in silence. */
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

/** A client that can stall nobody: its input is paced and its output bounded. Text is Latin-1, a byte a character. */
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

  /** Never blocks, and adds no newline. All that is sent in one pass of the event loop leaves in one write. */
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

  /** Writes what was sent without waiting for the end of the pass. */
  flush(): void {
    const text = this.#gathered;
    if (text === "" || (this.#socket.writableLength > 0 && text.length < QUEUED_PIECE_BYTES)) return;
    this.#gathered = "";
    this.#socket.write(Buffer.from(text, "latin1"), this.#written);
  }

  /** Counts a costly request as so many more lines, so that the next ones wait longer. */
  charge(lines: number): void {
    this.#reader.charge(lines);
  }

  /** Starts a new budget, for a client whose role has become known. */
  setLinesPerSecond(lines: number): void {
    this.#reader.setRate(lines);
  }

  /** Delivers what was sent, and then closes. No more input is handed on. */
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

/** A connection that is read by lines. A last line without its end is dropped. */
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
