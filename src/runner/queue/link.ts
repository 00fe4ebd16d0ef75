import { isIP } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis, type RedisOptions } from "ioredis";
import { InputError, MachineError, messageOf } from "../../base/errors.ts";
import { excerpt } from "../../base/text.ts";
import { requirePermissions, requireSettings } from "./requirements.ts";

const CONNECT_MS: number = 15_000;
const RETRY_MS: number = 250;
const FAREWELL_MS: number = 2000;

interface Address {
  options: RedisOptions;
  /** Without the user and the password. No other form of the address is ever shown. */
  label: string;
}

export function parseAddress(text: string): Address {
  try {
    const url = new URL(text.trim());
    const database = /^\/?(\d{0,5})$/.exec(url.pathname)?.[1];
    if (!/^rediss?:$/.test(url.protocol) || !url.hostname || url.search || url.hash || database === undefined) {
      throw new TypeError("Not a Redis URL");
    }
    const host = url.hostname.replace(/^\[|\]$/g, "");
    const options: RedisOptions = {
      host,
      port: Number(url.port || 6379),
      db: Number(database),
      username: decodeURIComponent(url.username) || undefined,
      password: decodeURIComponent(url.password) || process.env.SKY_QUEUE_PASSWORD || undefined,
      // A hosted Redis is often found by the server name, which Node sends only if told to. It cannot be an address.
      tls: url.protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
    };
    return { options, label: `${url.protocol}//${url.host}${url.pathname}` };
  } catch {
    throw new InputError(
      "The queue must be a URL like redis://HOST:6379 or rediss://USER:PASSWORD@HOST:6379/0. " +
        "In a password, percent-encode characters such as / # ? %.",
    );
  }
}

/** Settles with `work`, or rejects once `signal` is aborted or the time is up. */
async function within<Result>(milliseconds: number, work: Promise<Result>, signal?: AbortSignal): Promise<Result> {
  const done = new AbortController();
  const timer = sleep(milliseconds, undefined, { signal: AbortSignal.any([done.signal, ...(signal ? [signal] : [])]) });
  try {
    return await Promise.race([work, timer.then(() => Promise.reject(new Error("it is not responding")))]);
  } finally {
    done.abort();
  }
}

/** A connection to Redis that reconnects automatically. Commands wait while it is down. */
export class Link {
  readonly redis: Redis;
  readonly label: string;
  /** Each connection, with its last error since it was ready. */
  readonly #connections: Map<Redis, unknown> = new Map();

  /** Rejects if Redis cannot be reached now, or is not suitable for a queue. */
  static async open(url: string, signal?: AbortSignal): Promise<Link> {
    const link = new Link(parseAddress(url));
    const { redis } = link;
    await link.starting(async () => {
      await link.#connect(redis);
      await requireSettings(redis);
      await requirePermissions(redis);
    }, signal);
    // It asks for INFO too, and would have printed its own complaint.
    redis.options.enableReadyCheck = true;
    return link;
  }

  private constructor({ options, label }: Address) {
    this.label = label;
    this.redis = new Redis({
      ...options,
      lazyConnect: true,
      enableReadyCheck: false,
      maxRetriesPerRequest: null,
      keepAlive: 5000,
      disconnectTimeout: 100,
      retryStrategy: () => RETRY_MS,
    });
  }

  /** For a step of the start, when Redis is not waited for. If it fails, the link is closed. */
  async starting<Result>(step: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    try {
      return await within(CONNECT_MS, step(), signal);
    } catch (error) {
      for (const connection of this.#connections.keys()) connection.disconnect();
      signal?.throwIfAborted();
      throw new MachineError(`Redis at ${this.label} cannot be used: ${this.explain(error)}.`);
    }
  }

  /** A second connection, for commands that block. */
  async copy(): Promise<Redis> {
    const copy = this.redis.duplicate();
    await this.#connect(copy);
    return copy;
  }

  /** A description of the problem, while any connection is down. */
  get outage(): string | undefined {
    const down = [...this.#connections].filter(([{ status }]) => status !== "ready");
    if (down.length === 0) return undefined;
    const error = down.find(([, last]) => last !== undefined)?.[1];
    return `Redis at ${this.label} is not responding${error === undefined ? "" : ` (${this.explain(error)})`}.`;
  }

  refusal(error: unknown): string {
    return `Redis at ${this.label} is refusing commands: ${this.explain(error)}.`;
  }

  /** Redis may quote a command back, and with it the password. */
  explain(error: unknown): string {
    const text = messageOf(error instanceof AggregateError ? error.errors[0] : error);
    return excerpt(text.replace(/, with args.*| script: \w+, on @[\w:.]+/g, "").replace(/\.?\s*$/, ""), 300);
  }

  /** Waits briefly for `farewell`, and then disconnects. Redis may be gone; anything left there expires. */
  async close(farewell: () => Promise<unknown>): Promise<void> {
    for (const connection of this.#connections.keys()) if (connection !== this.redis) connection.disconnect();
    await Promise.allSettled([within(FAREWELL_MS, farewell())]);
    this.redis.disconnect();
  }

  async #connect(redis: Redis): Promise<void> {
    this.#connections.set(redis, undefined);
    redis.on("error", (error) => this.#connections.set(redis, error));
    redis.on("ready", () => this.#connections.set(redis, undefined));
    // `connect` itself says only that the connection closed.
    const refused = new Promise((_, reject) => redis.once("error", reject));
    await Promise.race([refused, redis.connect()]);
  }
}
