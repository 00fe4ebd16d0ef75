import type { Socket } from "node:net";
import { RateBudget } from "./rate-budget.ts";

/** Input is passed on, and charged to the budget, in pieces that end at the end of a message or at this size. */
const PIECE_BYTES: number = 256;
/** After this many pieces in a row, timers and other clients get their turn. */
const PIECES_PER_PASS: number = 128;

interface ReaderOptions {
  piecesPerSecond: number;
  /** The characters that may end a message. */
  messageEnds: string;
  onPiece(piece: Buffer): void;
  /** Comes after the last piece. */
  onEnd(): void;
}

/**
 * Reads a socket no faster than a budget allows. Unread input stays in the kernel's buffer, which slows the sender
 * down.
 */
export class PacedReader {
  readonly #socket: Socket;
  readonly #options: ReaderOptions;
  readonly #endsMessage: Uint8Array = new Uint8Array(256);
  readonly #chunks: Buffer[] = [];
  #budget: RateBudget;
  #offset: number = 0;
  #piecesInPass: number = 0;
  #waiting: boolean = false;
  #ended: boolean = false;
  #stopped: boolean = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(socket: Socket, options: ReaderOptions) {
    this.#socket = socket;
    this.#options = options;
    this.#budget = new RateBudget(options.piecesPerSecond);
    for (const byte of Buffer.from(options.messageEnds, "latin1")) this.#endsMessage[byte] = 1;
    socket.on("data", (chunk: Buffer) => {
      if (this.#stopped) return;
      this.#chunks.push(chunk);
      this.#pump();
    });
    socket.on("end", () => {
      this.#ended = true;
      this.#pump();
    });
    socket.resume();
  }

  /** Input is thrown away from now on. Closing with input unread would reset the connection and lose its last output. */
  stop(): void {
    this.#stopped = true;
    this.#chunks.length = 0;
    clearTimeout(this.#timer);
    this.#socket.resume();
  }

  setRate(piecesPerSecond: number): void {
    this.#budget = new RateBudget(piecesPerSecond);
  }

  /** Adds an extra cost to the next charge against the budget. */
  charge(pieces: number): void {
    this.#budget.spend(pieces);
    this.#piecesInPass += pieces;
  }

  #pump(): void {
    while (!this.#waiting && !this.#stopped) {
      const piece = this.#takePiece();
      if (!piece) {
        if (this.#ended) this.#options.onEnd();
        else this.#socket.resume();
        return;
      }
      this.#options.onPiece(piece);
      if (!this.#stopped) this.#pay();
    }
  }

  #takePiece(): Buffer | undefined {
    const [chunk] = this.#chunks;
    if (!chunk) return undefined;
    const start = this.#offset;
    const limit = Math.min(chunk.length, start + PIECE_BYTES);
    let end = start + 1;
    while (end < limit && !this.#endsMessage[chunk[end - 1] as number]) end++;
    this.#offset = end < chunk.length ? end : 0;
    if (end === chunk.length) this.#chunks.shift();
    return chunk.subarray(start, end);
  }

  #pay(): void {
    const wait = this.#budget.spend();
    this.#piecesInPass++;
    if (wait > 0) this.#timer = setTimeout(this.#pause(), wait);
    else if (this.#piecesInPass >= PIECES_PER_PASS) setImmediate(this.#pause());
  }

  /** Returns the function that resumes reading. */
  #pause(): () => void {
    this.#waiting = true;
    this.#socket.pause();
    return () => {
      this.#waiting = false;
      this.#piecesInPass = 0;
      this.#pump();
    };
  }
}
