import { setTimeout as sleep } from "node:timers/promises";
import { RateBudget } from "sky-arena/host";
import type { WebSocket } from "ws";

/** A client with more output waiting than this is disconnected. */
export const MAX_UNSENT_BYTES: number = 8 * 1024 * 1024;
/** The size limit for every message except a forward-model request. An action takes about 60 bytes. */
export const MAX_PACKET_BYTES: number = 16 * 1024;
/** In a match, on each of a bot's two ports. */
export const MAX_BOT_CONNECTIONS: number = 16;
/** How many messages that had to wait are handled in one go. */
const BURST: number = 200;

const NORMAL_CLOSURE: number = 1000;
const POLICY_VIOLATION: number = 1008;

export interface ClientHandlers {
  /** The client's next message waits for a promise that this returns. */
  onMessage?(message: Buffer): Promise<void> | undefined;
  /** Called once, after the last message. `problem` says why Sky dropped the client, if it did. */
  onClose?(problem: string | undefined): void;
}

export const makePacket = (type: string, payloadJson: string): string => `{"type":"${type}","payload":${payloadJson}}`;
export const makeInfo = (message: string): string => makePacket("info", JSON.stringify({ message }));

/** What is not JSON is ignored like any other wrong packet. */
export function parsePacket(
  message: Buffer,
  parse: (text: string) => unknown = JSON.parse,
): Record<string, unknown> | undefined {
  try {
    const packet: unknown = parse(message.toString());
    return typeof packet === "object" && packet !== null ? (packet as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}

/** Closes a new connection, with the reason in the close frame. */
export function refuse(socket: WebSocket, reason: string): void {
  socket.on("error", () => {});
  socket.close(POLICY_VIOLATION, reason);
}

/** A WebSocket client that cannot stall the server: its input is rate-limited and its output is bounded. */
export class Client {
  readonly #socket: WebSocket;
  readonly #handlers: ClientHandlers;
  readonly #budget: RateBudget;
  /** Null is a ping or pong, which only counts against the rate limit. */
  readonly #backlog: (Buffer | null)[] = [];
  #waiting: boolean = false;
  #dismissed: boolean = false;
  #gone: boolean = false;
  #problem: string | undefined;

  /** A faster client is read more slowly, and loses nothing. */
  constructor(socket: WebSocket, messagesPerSecond: number, handlers: ClientHandlers) {
    this.#socket = socket;
    this.#handlers = handlers;
    this.#budget = new RateBudget(messagesPerSecond, BURST);
    socket.on("message", (message) => this.#receive(message as Buffer));
    socket.on("ping", () => this.#receive(null));
    socket.on("pong", () => this.#receive(null));
    socket.on("error", (error) => {
      this.#problem ??= error.message;
    });
    socket.on("close", () => {
      this.#gone = true;
      this.#dismissed ||= !handlers.onMessage;
      if (!this.#waiting) this.#work();
    });
  }

  get isOpen(): boolean {
    return this.#socket.readyState === this.#socket.OPEN;
  }

  /** Sends a text frame, and never blocks. */
  send(packet: string | Uint8Array): void {
    if (!this.isOpen) return;
    if (this.#socket.bufferedAmount <= MAX_UNSENT_BYTES) {
      this.#socket.send(packet, { binary: false });
      return;
    }
    this.#problem = "it is not reading the messages sent to it";
    this.#socket.terminate();
  }

  /** Delivers what was sent, and then closes. No more input is passed on. */
  close(): void {
    this.#dismissed = true;
    this.#socket.resume();
    this.#socket.close(NORMAL_CLOSURE);
  }

  /** Closes once the client has sent nothing for this long. Settles when it is closed, by either side. */
  async closeWhenQuiet(milliseconds: number): Promise<void> {
    if (!this.isOpen) return;
    await new Promise((resolve) => {
      const timer = setTimeout(resolve, milliseconds).unref();
      this.#socket.on("message", () => timer.refresh()).once("close", resolve);
    });
    this.close();
  }

  #receive(message: Buffer | null): void {
    if (this.#dismissed) return;
    this.#backlog.push(message);
    if (this.#waiting) this.#socket.pause();
    else this.#work();
  }

  #work(): void {
    this.#waiting = false;
    for (let count = 1; this.#backlog.length > 0 && !this.#dismissed; count++) {
      const message = this.#backlog.shift();
      const pending = message ? this.#handlers.onMessage?.(message) : undefined;
      const wait = this.#budget.spend();
      const pause = wait > 0 || count >= BURST ? sleep(wait) : undefined;
      if (pending || pause) {
        this.#waiting = true;
        void Promise.all([pending, pause]).then(() => this.#work());
        return;
      }
    }
    if (this.#gone) this.#handlers.onClose?.(this.#problem);
    else if (this.#socket.isPaused) this.#socket.resume();
  }
}
