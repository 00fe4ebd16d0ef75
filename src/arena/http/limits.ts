import rateLimit, { normalizeIP } from "@fastify/rate-limit";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { plural } from "../../base/text.ts";
import { HttpError } from "../../viewer/http/http-error.ts";
import type { Contest } from "../contest.ts";
import type { User } from "../store/users.ts";
import { callerOf } from "./caller.ts";

const MINUTE_MS: number = 60_000;
/** Spectators without an account may be a whole audience behind one address. */
const HALL_FACTOR: number = 10;
const STREAMS: number = 100;
const GUESSES: number = 10;

type Limit = (reply: FastifyReply) => Promise<void>;

export interface Limits {
  requests: Limit;
  /** Limits event streams, which are long-lived. Each counts until its connection closes. */
  streams: Limit;
  /** Limits every request that needs a password hash. */
  signIns: Limit;
  builds: Limit;
  runs: Limit;
  /** Starting a friendly starts processes. */
  challenges: Limit;
  /**
   * Counts an attempt at one account's password from one address. Returns a function that undoes the count if the
   * password was right.
   */
  guess(reply: FastifyReply, user: User): Promise<() => Promise<unknown>>;
}

/** One IPv6 customer has a whole /64. */
const addressOf = ({ ip }: FastifyRequest): string => normalizeIP(ip ?? "", 64);

const factorOf = (key: string): number => (key.startsWith("user ") ? 1 : HALL_FACTOR);

export async function createLimits(app: FastifyInstance, contest: Contest): Promise<Limits> {
  await app.register(rateLimit, { global: false });
  const { quotas } = contest.config;
  type Counter = ReturnType<typeof app.createRateLimit>;

  function refusing(count: Counter, what: string): Limit {
    return async (reply) => {
      const verdict = await count(reply.request);
      if (verdict.isAllowed || !verdict.isExceeded) return;
      const seconds = verdict.ttlInSeconds;
      const wait = seconds < 120 ? plural(seconds, "second") : plural(Math.ceil(seconds / 60), "minute");
      reply.header("retry-after", seconds);
      throw new HttpError(429, "too_many_requests", `Too many ${what}: the limit is ${verdict.max}. Wait ${wait}.`);
    };
  }

  function byCaller(request: FastifyRequest): string {
    const user = callerOf(contest, request);
    return user ? `user ${user.id}` : addressOf(request);
  }

  const perCaller = (max: number | ((request: FastifyRequest, key: string) => number), timeWindow: number): Counter =>
    app.createRateLimit({ max, timeWindow, keyGenerator: byCaller });
  const allowance = (_request: FastifyRequest, key: string): number => quotas.requests * factorOf(key);

  const open = new Map<string, number>();
  async function streams({ request, raw }: FastifyReply): Promise<void> {
    const key = byCaller(request);
    const [count, max] = [open.get(key) ?? 0, STREAMS * factorOf(key)];
    if (count >= max) throw new HttpError(429, "too_many_requests", `Too many streams at once: the limit is ${max}.`);
    if (raw.destroyed) return;
    open.set(key, count + 1);
    raw.once("close", () => {
      const left = (open.get(key) ?? 1) - 1;
      if (left > 0) open.set(key, left);
      else open.delete(key);
    });
  }

  const guessed = new WeakMap<FastifyRequest, string>();
  const guesses = app.createRateLimit({
    max: GUESSES,
    timeWindow: 5 * MINUTE_MS,
    keyGenerator: (request) => `${addressOf(request)} ${guessed.get(request)}`,
  });
  return {
    requests: refusing(perCaller(allowance, MINUTE_MS), "requests per minute"),
    streams,
    signIns: refusing(app.createRateLimit({ max: quotas["sign-ins"], timeWindow: MINUTE_MS }), "sign-ins per minute"),
    builds: refusing(perCaller(quotas.builds, 60 * MINUTE_MS), "builds per hour"),
    runs: refusing(perCaller(quotas.runs, 60 * MINUTE_MS), "test runs per hour"),
    challenges: refusing(perCaller(20, MINUTE_MS), "new games against bots per minute"),
    async guess(reply, user) {
      // The count is keyed by the password's hash, so resetting the password ends a lockout.
      guessed.set(reply.request, `${user.id} ${user.password}`);
      await refusing(guesses, "wrong passwords")(reply);
      return () => guesses(reply.request, { refund: true });
    },
  };
}
