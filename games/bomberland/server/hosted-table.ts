import { randomUUID } from "node:crypto";
import { type Context, createRandom, type HostedGame, type Step } from "sky-arena/game";
import type { Options } from "../options.ts";
import type { AgentAction } from "../packets.ts";
import { initialize, order, type State, stepOf } from "../play.ts";
import type { Table } from "./room.ts";

export type OpenGame = (options: Options, names: string[]) => HostedGame<Options, State, AgentAction>;

/**
 * One game of `sky host`. Its replay begins with the first tick, when the agents' names are known, so a server that
 * only runs the forward model leaves none. Until then a stand-in with the same seeds shows the map and holds the queue.
 */
export class HostedTable implements Table {
  readonly options: Options;
  readonly #open: OpenGame;
  readonly #context: Context<Options>;
  readonly #standIn: State;
  #game: HostedGame<Options, State, AgentAction> | undefined;

  /** `options` have both seeds. */
  constructor(open: OpenGame, options: Options) {
    this.options = options;
    this.#open = open;
    this.#context = { options, players: 2, turn: 0, random: createRandom(randomUUID()) };
    this.#standIn = initialize(options, this.#context);
  }

  get step(): Step<State> {
    return this.#game?.step ?? stepOf(this.#standIn, this.#context);
  }

  get folder(): string | undefined {
    return this.#game?.folder;
  }

  order(sent: AgentAction): void {
    if (this.#game) this.#game.order(sent);
    else order(this.#standIn, sent, this.#context);
  }

  tick(names: readonly string[]): void {
    if (!this.#game) {
      this.#game = this.#open(this.options, [...names]);
      for (const [unit, action] of this.#standIn.private.queue) this.#game.order({ agent_id: unit.agent, action });
    }
    this.#game.tick();
  }

  close(): void {
    this.#game?.close();
  }
}
