import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { HostContext } from "sky-arena/game";
import { messageOf, startTicker, type Ticker } from "sky-arena/host";
import type { Options } from "../options.ts";
import { agentOf } from "../packets.ts";
import { winningAgent } from "../play.ts";
import { makeInfo } from "./client.ts";
import type { HostSettings } from "./flags.ts";
import { HostedTable, type OpenGame } from "./hosted-table.ts";
import { Room } from "./room.ts";

const SHUTDOWN_DELAY_MS: number = 5000;

export interface LoopContext extends Pick<HostContext, "print" | "warn"> {
  open: OpenGame;
  /** The server has nothing more to do. */
  onDone(): void;
  onFailure(error: unknown): void;
  /** Like `print`, but it can be turned off. */
  say(line: string): void;
}

/** The life cycle of a hosted game: waiting for agents, playing ticks, the end, and resetting. */
export class GameLoop {
  readonly room: Room;
  /** By seat, for the replay. */
  readonly names: string[] = ["a", "b"];
  readonly #settings: HostSettings;
  readonly #outside: LoopContext;
  readonly #infoTimer: NodeJS.Timeout;
  readonly #graceTimer: NodeJS.Timeout | undefined;
  #table: HostedTable;
  #phase: "waiting" | "running" | "over" = "waiting";
  /** Until the start, or from the end until the shutdown. */
  #delay: NodeJS.Timeout | undefined;
  #ticker: Ticker | undefined;

  constructor(settings: HostSettings, outside: LoopContext) {
    this.#settings = settings;
    this.#outside = outside;
    this.#table = new HostedTable(outside.open, settings.options);
    const noticed = new Set<number>();
    this.room = new Room(this.#table, {
      hasClock: !settings.training,
      onNotice(seat: number, text: string): void {
        if (!noticed.has(seat))
          outside.say(`Agent ${agentOf(seat)}: ${text} (Further notices about this agent are not shown.)`);
        noticed.add(seat);
      },
    });
    this.#infoTimer = setInterval(() => {
      const count = this.room.agentCount;
      if (this.#phase === "waiting") this.room.tellWatchers(makeInfo(`Waiting for agents: ${count} of 2 connected`));
    }, 1000);
    if (settings.graceMs !== undefined) this.#graceTimer = setTimeout(() => this.#giveUp(), settings.graceMs);
  }

  /** Whether there are ticks that other work could delay. */
  get isOnClock(): boolean {
    return this.#phase === "running" && !this.#settings.training;
  }

  startIfFull(): void {
    if (this.#phase !== "waiting" || this.room.agentCount < 2) return;
    this.#phase = "running";
    clearTimeout(this.#graceTimer);
    if (this.#settings.training) return;
    const { tick_rate_hz, game_start_delay_ms } = this.#table.options;
    this.#delay = setTimeout(() => {
      this.#ticker = startTicker(1 / tick_rate_hz, () => this.#runSlot());
    }, game_start_delay_ms);
  }

  requestTick(): void {
    if (this.room.agentCount === 2) this.#runSlot();
  }

  reset(seeds: Pick<Options, "world_seed" | "prng_seed">): void {
    const table = new HostedTable(this.#outside.open, { ...this.#settings.options, ...seeds });
    this.#stopGame();
    this.#table = table;
    this.#phase = "waiting";
    this.room.begin(table);
    this.startIfFull();
  }

  close(): void {
    clearInterval(this.#infoTimer);
    clearTimeout(this.#graceTimer);
    this.room.close();
    this.#stopGame();
  }

  #stopGame(): void {
    clearTimeout(this.#delay);
    this.#ticker?.stop();
    this.#table.close();
  }

  #runSlot(): void {
    try {
      if (this.#table.step.status === "complete") this.#end();
      else {
        this.#table.tick(this.names);
        this.room.announceTick();
      }
    } catch (error) {
      this.#ticker?.stop();
      this.#outside.onFailure(error);
    }
  }

  #end(): void {
    const isNews = this.#phase !== "over";
    this.#phase = "over";
    const packet = this.room.announceEnd();
    if (!isNews) return;
    if (this.#settings.saveReplay) this.#saveReplay(packet);
    this.#stopGame();
    const { step, folder } = this.#table;
    const winner = winningAgent(step);
    const result = winner ? `agent ${winner} wins` : "a draw";
    this.#outside.say(`Game over after tick ${step.state.public.world.tick}: ${result}. Replay: ${folder}`);
    if (this.#settings.shutDownAtEnd) this.#delay = setTimeout(() => this.#outside.onDone(), SHUTDOWN_DELAY_MS);
  }

  #saveReplay(packet: Buffer): void {
    const path = this.#table.options.rules === "v4" ? "replay.json" : "logs/replay.json";
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, packet);
    } catch (error) {
      this.#outside.warn(`Cannot write ${path}: ${messageOf(error)}`);
    }
  }

  #giveUp(): void {
    const present = [0, 1].find((seat) => this.room.isTaken(seat));
    const result = present === undefined ? "a draw" : `agent ${agentOf(present)} wins`;
    // The only record of this result, so it is printed even when everything else is silent.
    this.#outside.print(`The agents did not all connect in time: ${result}.`);
    this.#outside.onDone();
  }
}
