import { setImmediate as nextPass } from "node:timers/promises";
import { InvalidOptions, z } from "sky-arena/game";
import type { WebSocket } from "ws";
import { createServerModel, type ForwardModel } from "../forward-model.ts";
import { type Options, seedSchema } from "../options.ts";
import { type Client, makeInfo, parsePacket } from "./client.ts";
import { answerEvaluation, isEvaluation } from "./evaluation.ts";
import { Evaluator } from "./evaluator.ts";
import type { GameLoop } from "./game-loop.ts";
import { parseRequest } from "./request-json.ts";

/** Anything longer can only be a forward-model request. */
const MAX_COMMAND_BYTES: number = 1024;
/** An agent that never stops sending can delay a requested tick by at most this many of its packets. */
const MAX_PASSES: number = 200;

/** A gym wrapper sends null for a seed that it was not given. */
const resetSchema: z.ZodType<{ world_seed?: number | null; prng_seed?: number | null }> = z.object({
  world_seed: seedSchema.nullish(),
  prng_seed: seedSchema.nullish(),
});

/** What the admins of a hosted game may ask for. */
export class AdminDesk {
  readonly #loop: GameLoop;
  readonly #model: ForwardModel;
  readonly #evaluator: Evaluator;
  readonly #onFailure: (error: unknown) => void;
  #closed: boolean = false;

  constructor(loop: GameLoop, options: Options, onFailure: (error: unknown) => void) {
    this.#loop = loop;
    this.#model = createServerModel(options);
    this.#evaluator = new Evaluator(options);
    this.#onFailure = onFailure;
  }

  admit(socket: WebSocket): void {
    const client: Client = this.#loop.room.watch(socket, "admin", {
      onMessage: (message) => this.#handle(client, message)?.catch(this.#onFailure),
    });
  }

  close(): void {
    this.#closed = true;
    this.#evaluator.close();
  }

  #handle(client: Client, message: Buffer): Promise<void> | undefined {
    const { isOnClock } = this.#loop;
    if (isOnClock && message.length > MAX_COMMAND_BYTES) return this.#evaluator.serve(client, message);
    const packet = parsePacket(message, parseRequest);
    if (packet?.type === "request_tick") {
      // Also checked on arrival, or an agent that connects during the wait would miss its first tick.
      return this.#loop.room.agentCount === 2 ? this.#afterAgents(() => this.#loop.requestTick()) : undefined;
    }
    if (packet?.type === "request_game_reset") return this.#afterAgents(() => this.#reset(client, packet));
    if (!isEvaluation(packet)) return undefined;
    if (isOnClock) return this.#evaluator.serve(client, message);
    // With no tick to delay, handing the work to another thread would only cost time.
    client.send(answerEvaluation(this.#model, packet));
    return undefined;
  }

  /** Clients take turns, one message each, so actions that came before the admin's packet may still be waiting. */
  async #afterAgents(command: () => void): Promise<void> {
    const { room } = this.#loop;
    for (let pass = 0, quiet = 0; quiet < 2 && pass < MAX_PASSES; pass++) {
      const before = room.packetCount;
      await nextPass();
      quiet = room.packetCount === before ? quiet + 1 : 0;
    }
    if (!this.#closed) command();
  }

  #reset(client: Client, packet: Record<string, unknown>): void {
    const seeds = resetSchema.safeParse(packet).data;
    if (!seeds) {
      client.send(makeInfo("Cannot reset: world_seed and prng_seed must be whole numbers from 0 to 2^53 - 1"));
      return;
    }
    try {
      this.#loop.reset(Object.fromEntries(Object.entries(seeds).filter(([, seed]) => seed !== null)));
    } catch (error) {
      if (!(error instanceof InvalidOptions)) throw error;
      client.send(makeInfo(`Cannot reset: ${error.message}`));
    }
  }
}
