import type { ServerResponse } from "node:http";
import type { FastifyReply, FastifyRequest } from "fastify";

const HEARTBEAT_MS: number = 15_000;

interface Spectator {
  response: ServerResponse;
  /** The first event of the history that it has not been sent. */
  next: number;
  preface: Buffer | undefined;
  latest: Buffer | undefined;
  /** Heartbeats since its connection stopped taking bytes, or null while it takes them. */
  blockedFor: number | null;
}

function encode(event: string, data: unknown, id?: number): Buffer {
  return Buffer.from(`${id === undefined ? "" : `id: ${id}\n`}event: ${event}\ndata: ${JSON.stringify(data)}\n\n`);
}

/**
 * Server-sent events for any number of spectators: a history that all of them get, and a latest event that they get
 * once they have caught up. Each event is serialised once. A spectator is only an index into the history, so nothing is
 * queued for one who does not read.
 */
export class Broadcast {
  readonly #history: { id: number; bytes: Buffer }[] = [];
  readonly #spectators: Set<Spectator> = new Set();
  readonly #heartbeatMs: number;
  #preface: Buffer | undefined;
  #latest: Buffer | undefined;
  #ended: boolean = false;
  #heartbeat: NodeJS.Timeout | undefined;

  constructor(heartbeatMs: number = HEARTBEAT_MS) {
    this.#heartbeatMs = heartbeatMs;
  }

  get spectators(): number {
    return this.#spectators.size;
  }

  /** Ids must rise. A spectator who comes back with one gets what came after it. Nothing is sent before `send`. */
  append(event: string, data: unknown, id: number): void {
    this.#history.push({ id, bytes: encode(event, data, id) });
  }

  /** Replaces an event that the latest ones build on. Each spectator gets it once, before them. Call `send` next. */
  precede(event: string, data: unknown): void {
    this.#preface = encode(event, data);
  }

  /** Replaces the latest event, and sends everyone what is new. After a `last` one, each stream ends. */
  send(event: string, data: unknown, last: boolean = false): void {
    this.#latest = encode(event, data);
    this.#ended = last;
    for (const spectator of this.#spectators) this.#serve(spectator);
  }

  /** Answers a request with the stream. */
  join(request: FastifyRequest, reply: FastifyReply): void {
    const response = reply.hijack().raw;
    if (response.destroyed) return;
    for (const [name, value] of Object.entries(reply.getHeaders())) if (value) response.setHeader(name, value);
    response.writeHead(200, { "content-type": "text/event-stream", "x-accel-buffering": "no" });
    if (request.method === "HEAD") return void response.end();
    response.write("retry: 1000\n\n");
    const seen = Number(request.headers["last-event-id"]);
    const next = this.#history.findLastIndex(({ id }) => id <= seen) + 1;
    const spectator: Spectator = { response, next, preface: undefined, latest: undefined, blockedFor: null };
    this.#spectators.add(spectator);
    this.#heartbeat ??= setInterval(() => this.#beat(), this.#heartbeatMs).unref();
    response.on("drain", () => {
      spectator.blockedFor = null;
      this.#serve(spectator);
    });
    response.on("close", () => {
      this.#spectators.delete(spectator);
      if (this.#spectators.size > 0) return;
      clearInterval(this.#heartbeat);
      this.#heartbeat = undefined;
    });
    this.#serve(spectator);
  }

  #serve(spectator: Spectator): void {
    const { response } = spectator;
    while (spectator.blockedFor === null && !response.writableEnded) {
      let bytes = this.#history[spectator.next]?.bytes;
      if (bytes) spectator.next++;
      else if (spectator.preface !== this.#preface) bytes = spectator.preface = this.#preface;
      else if (spectator.latest !== this.#latest) bytes = spectator.latest = this.#latest;
      else return void (this.#ended && response.end());
      if (!response.write(bytes)) spectator.blockedFor = 0;
    }
  }

  /** Keeps proxies from closing a quiet stream, and disconnects a spectator who has stopped reading. */
  #beat(): void {
    for (const spectator of this.#spectators) {
      if (spectator.response.writableEnded) spectator.blockedFor ??= 0;
      if (spectator.blockedFor === null) {
        if (!spectator.response.write(":\n\n")) spectator.blockedFor = 0;
      } else if (++spectator.blockedFor > 2) spectator.response.destroy();
    }
  }
}
