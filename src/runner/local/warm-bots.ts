import { MOST_IDLE_BOTS } from "../../bot/supervise/bot-pool.ts";
import type { MatchPlan } from "../../match/plan.ts";

/** Which bots a worker is likely to have kept alive: those that it played last, as many as its pool holds. */
export class WarmBots {
  /** Oldest first. */
  readonly #names: Set<string> = new Set();

  note({ bots, settings }: MatchPlan): void {
    if (!settings.reuse) return;
    for (const { name } of bots) {
      this.#names.delete(name);
      this.#names.add(name);
    }
    for (const name of this.#names) if (this.#names.size > MOST_IDLE_BOTS) this.#names.delete(name);
  }

  /** How many processes it would have to start. */
  startsFor({ bots, settings }: MatchPlan): number {
    return settings.reuse ? bots.filter(({ name }) => !this.#names.has(name)).length : 0;
  }
}
