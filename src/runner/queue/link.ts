import { setTimeout as sleep } from "node:timers/promises";
import { Redis, type RedisOptions } from "ioredis";
import { InputError, MachineError, messageOf } from "../../base/errors.ts";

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
      throw new TypeError("Not the URL of a Redis");
    }
    const options: RedisOptions = {
      host: url.hostname.replace(/^\[|\]$/g, ""),
      port: Number(url.port || 6379),
      db: Number(database),
      username: decodeURIComponent(url.username) || undefined,
      password: decodeURIComponent(url.password) || process.env.SKY_QUEUE_PASSWORD || undefined,
      tls: url.protocol === "rediss:" ? {} : undefined,
    };
    return { options, label: `${url.protocol}//${url.host}${url.pathname}` };
  } catch {
    throw new InputError(
      "The queue must be a URL like redis://HOST:6379 or rediss://USER:PASSWORD@HOST:6379/0. " +
        "In a password, write signs such as / # ? % in percent-encoding.",
    );
  }
}

/** A connection to Redis that comes back by itself. Commands wait while it is down. */
export class Link {
  readonly redis: Redis;
  readonly label: string;
  readonly #copies: Redis[] = [];

  /** Rejects if Redis cannot be reached now, or refuses the password. */
  static async open(url: string): Promise<Link> {
    const link = new Link(parseAddress(url));
    const giveUp = new AbortController();
    try {
      // `connect` itself says only that the connection closed.
      const refused = new Promise((_, reject) => link.redis.once("error", reject));
      const silent = sleep(CONNECT_MS, undefined, giveUp).then(() => Promise.reject(new Error("it does not answer")));
      await Promise.race([refused, silent, link.redis.connect().then(() => link.redis.ping())]);
      return link;
    } catch (error) {
      link.redis.disconnect();
      const why = messageOf(error instanceof AggregateError ? error.errors[0] : error);
      throw new MachineError(`Redis at ${link.label} cannot be used: ${why}`);
    } finally {
      giveUp.abort();
    }
  }

  private constructor({ options, label }: Address) {
    this.label = label;
    this.redis = new Redis({
      ...options,
      lazyConnect: true,
      maxRetriesPerRequest: null,
      keepAlive: 5000,
      disconnectTimeout: 100,
      retryStrategy: () => RETRY_MS,
    });
    // Unheard, such an error would be printed whole, and it may hold the password.
    this.redis.on("error", () => {});
  }

  /** A second connection, for commands that block. */
  copy(): Redis {
    const copy = this.redis.duplicate().on("error", () => {});
    this.#copies.push(copy);
    return copy;
  }

  /** Gives `farewell` a moment, since Redis may be gone, and then hangs up. */
  async close(farewell: () => Promise<unknown>): Promise<void> {
    for (const copy of this.#copies) copy.disconnect();
    const done = new AbortController();
    await Promise.race([farewell(), sleep(FAREWELL_MS, undefined, done)]).catch(() => {});
    done.abort();
    this.redis.disconnect();
  }
}
