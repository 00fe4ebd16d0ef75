import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { onTestFinished } from "vitest";

/** A TCP client for tests, which keeps all that it receives until it is taken. */
export class TestClient {
  readonly closed: Promise<unknown>;
  #received = "";
  #changed = () => {};

  readonly socket: Socket;

  constructor(socket: Socket) {
    this.socket = socket;
    socket.setEncoding("latin1").setNoDelay(true);
    socket.on("data", (text: string) => {
      this.#received += text;
      this.#changed();
    });
    socket.on("error", () => {});
    this.closed = new Promise((resolve) => socket.on("close", resolve)).then(() => this.#changed());
  }

  send(data: string | Uint8Array) {
    this.socket.write(data, "latin1");
  }

  /** Takes what has arrived so far. */
  take(length = this.#received.length) {
    const taken = this.#received.slice(0, length);
    this.#received = this.#received.slice(length);
    return taken;
  }

  /** Waits for a string, a pattern or a number of bytes, and takes everything through its end. */
  async until(wanted: string | RegExp | number) {
    for (;;) {
      const end = this.#endOf(wanted);
      if (end !== undefined) return this.take(end);
      if (this.socket.closed) throw new Error(`Closed while waiting for ${wanted}, after: ${this.take().slice(-500)}`);
      await new Promise<void>((resolve) => {
        this.#changed = resolve;
      });
    }
  }

  /** The next line, without its end. */
  async line() {
    return (await this.until("\n")).slice(0, -1);
  }

  #endOf(wanted: string | RegExp | number) {
    if (typeof wanted === "number") return this.#received.length >= wanted ? wanted : undefined;
    if (typeof wanted === "string") {
      const index = this.#received.indexOf(wanted);
      return index === -1 ? undefined : index + wanted.length;
    }
    const match = wanted.exec(this.#received);
    return match ? match.index + match[0].length : undefined;
  }
}

/** Connects to a loopback port, until the test ends. */
export async function connectClient(port: number) {
  const socket = connect(port, "127.0.0.1");
  onTestFinished(() => void socket.destroy());
  const client = new TestClient(socket);
  await once(socket, "connect");
  return client;
}
