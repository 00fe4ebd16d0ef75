import { once } from "node:events";
import { connect, createServer, type Server, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { Pair } from "zeromq";
import type { ProgramEvents } from "../program.ts";
import type { Channel } from "./channel.ts";
import { Throttle } from "./pipes.ts";
import { ZmqMeter } from "./zmq-meter.ts";

const NEWLINE: number = 0x0a;
const SPACE: number = 0x20;
const LAST_WORDS_MS: number = 500;

/** A message may be laid out over several lines, which in JSON is the same as with spaces. */
function asLine(parts: Buffer[]): Buffer {
  const line = Buffer.concat([...parts, Buffer.of(NEWLINE)]);
  for (let at = line.indexOf(NEWLINE); at < line.length - 1; at = line.indexOf(NEWLINE, at)) line[at] = SPACE;
  return line;
}

/** A PAIR socket. The program's one connection reaches it through a gate that measures each message. */
export class ZmqChannel implements Channel {
  queuedBytes: number = 0;
  readonly #pair: Pair = new Pair({ linger: 0, receiveHighWaterMark: 16, sendHighWaterMark: 4 });
  readonly #gate: Server = createServer();
  readonly #events: ProgramEvents;
  readonly #meter: ZmqMeter;
  readonly #sockets: Socket[] = [];
  #sending: Promise<void> = Promise.resolve();
  #delivered: number = 0;
  #tooLarge: boolean = false;
  #onTooLarge: () => void = () => {};

  static async open(path: string, limit: number, events: ProgramEvents): Promise<ZmqChannel> {
    const channel = new ZmqChannel(limit, events);
    await channel.#pair.bind(`ipc://${path}-inner`);
    channel.#gate.on("connection", (socket) => channel.#admit(socket, `${path}-inner`));
    await once(channel.#gate.listen(path), "listening");
    return channel;
  }

  private constructor(limit: number, events: ProgramEvents) {
    this.#events = events;
    this.#meter = new ZmqMeter(limit);
  }

  /** Messages wait until this is called. One past the limit is never delivered. */
  async deliver(onTooLarge: () => void): Promise<void> {
    this.#onTooLarge = onTooLarge;
    if (this.#tooLarge) onTooLarge();
    await sleep(0);
    if (this.#pair.closed) return;
    for await (const parts of this.#pair) {
      this.#delivered++;
      this.#events.onData(asLine(parts));
    }
  }

  #admit(outer: Socket, innerPath: string): void {
    if (this.#sockets.length > 0) {
      outer.destroy();
      return;
    }
    const inner = connect(innerPath);
    this.#sockets.push(outer, inner);
    const throttle = new Throttle();
    const resume = (): void => void (inner.writableNeedDrain || outer.resume());
    outer.on("data", (bytes: Buffer) => {
      const verdict = this.#meter.push(bytes);
      this.#tooLarge = verdict === "too-large";
      if (this.#tooLarge) this.#onTooLarge();
      if (verdict !== "fine") outer.destroy();
      else if (!inner.write(bytes) || !throttle.admit(bytes.length, resume)) outer.pause();
    });
    inner.on("drain", resume).pipe(outer);
    inner.on("error", () => outer.destroy());
    outer.on("error", () => {});
    outer.on("close", () => void this.#caughtUp().then(() => this.#pair.closed || this.#events.onClose("output")));
  }

  async #caughtUp(): Promise<void> {
    const isBehind = (): boolean => this.#sockets[0]?.destroyed === false || this.#delivered < this.#meter.messages;
    for (let waited = 0; waited < LAST_WORDS_MS && isBehind() && !this.#pair.closed; waited++) await sleep(1);
  }

  send(data: string | Uint8Array): void {
    const text = typeof data === "string" ? data : Buffer.from(data).toString();
    for (const line of text.split("\n")) {
      if (line === "" || this.#pair.closed) continue;
      const message = Buffer.from(line);
      this.queuedBytes += message.length;
      this.#sending = this.#sending.then(async () => {
        try {
          await this.#pair.send(message);
        } catch {
          // The program is gone.
        }
        this.queuedBytes -= message.length;
      });
    }
  }

  /** A PAIR socket has no half to close. */
  closeInput(): void {}

  async finish(): Promise<void> {
    await this.#caughtUp();
    this.#gate.close();
    for (const socket of this.#sockets) socket.destroy();
    this.#pair.close();
  }
}
