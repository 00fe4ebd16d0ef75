import type { Socket } from "node:net";
import type { RateBudget } from "./rate-budget.ts";

const NEWLINE: number = 0x0a;
/** Input is handed on, and paid for, in pieces that end at a newline or at this size. */
const PIECE_BYTES: number = 256;
/** After this many pieces in a row, timers and other clients get their turn. */
const PIECES_PER_PASS: number = 128;

/** Reads a socket no faster than a budget allows. What must wait stays in the kernel, and so holds the sender up. */
export class PacedReader {
  readonly #socket: Socket;
  readonly #budget: RateBudget;
  readonly #onPiece: (piece: Buffer) => void;
  readonly #onEnd: () => void;
  readonly #chunks: Buffer[] = [];
  #offset: number = 0;
  #piecesInPass: number = 0;
  #waiting: boolean = false;
  #ended: boolean = false;
  #stopped: boolean = false;
  #timer: NodeJS.Timeout | undefined;

  /** `onEnd` comes after the last piece. */
  constructor(socket: Socket, budget: RateBudget, onPiece: (piece: Buffer) => void, onEnd: () => void) {
    this.#socket = socket;
    this.#budget = budget;
    this.#onPiece = onPiece;
    this.#onEnd = onEnd;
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

  #pump(): void {
    while (!this.#waiting && !this.#stopped) {
      const piece = this.#takePiece();
      if (!piece) {
        if (this.#ended) this.#onEnd();
        else this.#socket.resume();
        return;
      }
      this.#onPiece(piece);
      if (!this.#stopped) this.#pay();
    }
  }

  #takePiece(): Buffer | undefined {
    const [chunk] = this.#chunks;
    if (!chunk) return undefined;
    const start = this.#offset;
    const limit = Math.min(chunk.length, start + PIECE_BYTES);
    let end = start + 1;
    while (end < limit && chunk[end - 1] !== NEWLINE) end++;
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

  /** Gives the function that goes on. */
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
