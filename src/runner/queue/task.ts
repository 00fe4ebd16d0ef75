import { MachineError } from "../../base/errors.ts";
import type { Summary } from "../../match/output/summary.ts";
import { MatchLost } from "../runner.ts";
import type { Delivery } from "./delivery.ts";
import { type Order, PULSE_MS } from "./protocol.ts";

/** A worker tells what it plays only on its next pulse, and a busy one is late with that. */
const MISSING_PULSES: number = 6;
/** A match that every worker has handed back is offered again this often, since the cause may have been fixed. */
const OFFER_MS: number = 10_000;
/** A match that this many workers have given up on is not offered to the rest. */
const MAX_GIVEN_UP: number = 3;

/** One match on a coordinator, from its first sending to its answer. */
export class Task {
  readonly order: Order;
  readonly delivery: Delivery | undefined;
  readonly result: Promise<Summary>;
  resolve!: (summary: Summary) => void;
  reject!: (error: unknown) => void;
  /** How often it has been sent again because nobody had it. */
  losses: number = 0;
  #sendings: number = 0;
  #missing: number = 0;
  /** Why the last worker handed it back. */
  #refusal: string = "";
  #refusedMs: number = 0;
  /** The errors of the workers that ran out of tries. */
  readonly #givenUp: string[] = [];

  constructor(order: Order, delivery: Delivery | undefined) {
    this.order = order;
    this.delivery = delivery;
    this.result = new Promise((resolve, reject) => {
      [this.resolve, this.reject] = [resolve, reject];
    });
  }

  /** Each sending is a new job, so nothing that is left of an earlier one can be mistaken for it. */
  get jobId(): string {
    return `${this.order.coordinator}-${this.order.task}-${this.#sendings}`;
  }

  send(): void {
    this.#sendings++;
    this.#missing = 0;
  }

  /** Called on each pulse with whether the queue or a worker has it. */
  isLost(isAccountedFor: boolean): boolean {
    this.#missing = isAccountedFor ? 0 : this.#missing + 1;
    return this.#missing >= MISSING_PULSES;
  }

  needs(hash: string): boolean {
    const { game, terms, bots } = this.order;
    return [game, terms, ...bots, ...bots.map(({ spec }) => spec)].some((part) => "hash" in part && part.hash === hash);
  }

  decline(worker: string, refusal: string, givenUp: string | undefined): void {
    this.order.declined.push(worker);
    this.#refusal = refusal;
    if (givenUp !== undefined) this.#givenUp.push(givenUp);
  }

  /** The error that it ends with, if no more of these workers should try. */
  exhausted(workers: readonly string[]): MatchLost | undefined {
    const [why] = this.#givenUp;
    const isOver = this.#givenUp.length >= MAX_GIVEN_UP || this.#isDeclinedBy(workers);
    return why !== undefined && isOver ? new MatchLost(why) : undefined;
  }

  /** Called on each pulse. Returns the error that it ends with, or says that it is to be sent to all workers again. */
  waitForWorker(workers: readonly string[], patienceSeconds: number): Error | "offer" | undefined {
    if (this.order.declined.length === 0 || !this.#isDeclinedBy(workers)) return undefined;
    this.#refusedMs += PULSE_MS;
    if (this.#refusedMs > 1000 * patienceSeconds)
      return new MachineError(`No worker can play a match. ${this.#refusal}`);
    if (this.#refusedMs % OFFER_MS !== 0) return this.exhausted(workers);
    this.order.declined = [];
    return "offer";
  }

  #isDeclinedBy(workers: readonly string[]): boolean {
    return workers.every((id) => this.order.declined.includes(id));
  }
}
