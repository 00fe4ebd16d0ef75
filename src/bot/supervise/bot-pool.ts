import { availableParallelism, totalmem } from "node:os";
import type { LockstepProtocol } from "../../game/protocol.ts";
import { placeholdersOf } from "../params.ts";
import type { LivingBot } from "./living-bot.ts";
import type { BotSetUp } from "./start-program.ts";

export const MOST_IDLE_BOTS: number = 8;
const IDLE_MS: number = 30_000;

interface Idle {
  key: string;
  bot: LivingBot;
  since: number;
}

/**
 * The suspended processes that one worker keeps for later matches. A key identifies everything that went into starting
 * one.
 */
export class BotPool {
  /** Oldest first. */
  #idle: Idle[] = [];
  readonly #deaf: Set<string> = new Set();
  /** There may be a worker for each core, and together they keep at most a quarter of the machine's memory. */
  readonly #mostBytes: number =
    Math.min(totalmem(), process.constrainedMemory() || Infinity) / 4 / availableParallelism();
  #timer: NodeJS.Timeout | undefined;

  /** Whether a process with this key is worth keeping. */
  wants(key: string): boolean {
    return !this.#deaf.has(key);
  }

  /** For a bot that neither exits nor answers a second start: finding that out takes all of `timeouts.init`. */
  giveUpOn(key: string): void {
    this.#deaf.add(key);
  }

  take(key: string): LivingBot | undefined {
    const index = this.#idle.findLastIndex((idle) => idle.key === key && !idle.bot.hasEnded);
    return index < 0 ? undefined : this.#idle.splice(index, 1)[0]?.bot;
  }

  put(key: string, bot: LivingBot): void {
    this.#idle.push({ key, bot, since: performance.now() });
    this.#trim();
    this.#timer ??= setInterval(() => this.#trim(), IDLE_MS).unref();
  }

  #trim(): void {
    let room = this.#mostBytes;
    const kept: Idle[] = [];
    for (const idle of this.#idle.toReversed()) {
      const { hasEnded, started } = idle.bot;
      if (!hasEnded) room -= started.program.peakMemory;
      if (hasEnded || room < 0 || kept.length === MOST_IDLE_BOTS || performance.now() - idle.since > IDLE_MS)
        idle.bot.discard();
      else kept.unshift(idle);
    }
    this.#idle = kept;
  }
}

/**
 * Returns nothing if the bot cannot be reused. Its name and its limits on time and search make no difference to its
 * process.
 */
export function reuseKey({
  spec,
  runnable,
  protocol,
  settings,
  hidden,
  newKeepFolder,
}: BotSetUp<LockstepProtocol>): string | undefined {
  if (!settings.reuse || !protocol.reusable || protocol.network || spec.transport === "zmq" || newKeepFolder)
    return undefined;
  const { name, timeouts, search, params = {}, ...rest } = spec;
  const fillsIn = placeholdersOf(spec).length > 0;
  const fixedParams = protocol.reusable === "any-params" && !fillsIn ? Object.keys(params) : params;
  return JSON.stringify([rest, fixedParams, runnable, settings.limits, settings.sandbox, hidden]);
}
