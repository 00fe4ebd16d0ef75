import type { Step } from "sky-arena/game";
import { excerpt } from "sky-arena/host";
import type { WebSocket } from "ws";
import type { Options } from "../options.ts";
import { type AgentAction, actionSchema, agentOf, type Connection, type Role } from "../packets.ts";
import { type State, winningAgent } from "../play.ts";
import { judge } from "../rules/actions.ts";
import { makeStatePacket } from "../rules/world.ts";
import { Client, type ClientHandlers, makePacket, parsePacket } from "./client.ts";

/** The game that a room shows. */
export interface Table {
  readonly options: Options;
  readonly step: Step<State>;
  order(order: AgentAction): void;
}

export interface RoomSettings {
  /** Without a clock, agents may send as fast as ticks are requested. */
  hasClock: boolean;
  /** Something about a seat's client that its author should know. */
  onNotice(seat: number, text: string): void;
}

/** The clients connected to a game, and the packets sent to them. Shared by matches and `sky host`. */
export class Room {
  /** How many packets agents have sent. */
  packetCount: number = 0;
  readonly #settings: RoomSettings;
  readonly #members: Map<Client, Connection> = new Map();
  /** By seat, the most recent client in that seat. */
  readonly #agents: Map<number, Client> = new Map();
  #connections: number = 0;
  #table: Table;
  #gameId: string = "";
  #initialState: string = "";
  /** The ticks that had events, as JSON. */
  #history: string[] = [];
  #endgame: Buffer | undefined;

  constructor(table: Table, settings: RoomSettings) {
    this.#table = table;
    this.#settings = settings;
    this.begin(table);
  }

  get agentCount(): number {
    return [0, 1].filter((seat) => this.isTaken(seat)).length;
  }

  /** A seat is free as soon as its connection begins to close, so an agent may reconnect at once. */
  isTaken(seat: number): boolean {
    return this.#agents.get(seat)?.isOpen ?? false;
  }

  /** Shows everyone a game at tick 0. */
  begin(table: Table): void {
    const { world } = table.step.state.public;
    this.#table = table;
    this.#gameId = world.gameId;
    this.#initialState = JSON.stringify(makeStatePacket(world));
    this.#history = [];
    this.#endgame = undefined;
    for (const [client, connection] of this.#members) this.#greet(client, connection);
  }

  /** The seat must be free. */
  seat(socket: WebSocket, seat: number): void {
    const { tick_rate_hz, units_per_agent } = this.#table.options;
    const rate = this.#settings.hasClock ? Math.max(2000, 4 * tick_rate_hz * units_per_agent) : 1e9;
    this.#agents.get(seat)?.close();
    const client = this.#admit(socket, { role: "agent", agent_id: agentOf(seat) }, rate, {
      onMessage: (message) => void this.#act(seat, message),
      onClose: (problem) => {
        if (problem) this.#settings.onNotice(seat, `The connection was dropped: ${problem}.`);
      },
    });
    this.#agents.set(seat, client);
  }

  /** A spectator has no `onMessage`. */
  watch(socket: WebSocket, role: Exclude<Role, "agent">, handlers: ClientHandlers = {}): Client {
    return this.#admit(socket, { role, agent_id: null }, role === "admin" ? 1e9 : 100, handlers);
  }

  /** Agents are skipped, since one starter kit cannot read an `info` packet. */
  tellWatchers(packet: string): void {
    for (const [client, { role }] of this.#members) if (role !== "agent") client.send(packet);
  }

  announceTick(): void {
    const { world, events } = this.#table.step.state.public;
    const payload = JSON.stringify({ tick: world.tick, events });
    if (events.length > 0) this.#history.push(payload);
    this.#broadcast(makePacket("tick", payload));
  }

  /** Returns the packet, which is also the original's replay file. */
  announceEnd(): Buffer {
    const packet = this.#endgamePacket();
    this.#broadcast(packet);
    return packet;
  }

  /** Settles when the seat's connection is closed. */
  async closeWhenQuiet(seat: number, milliseconds: number): Promise<void> {
    await this.#agents.get(seat)?.closeWhenQuiet(milliseconds);
  }

  close(): void {
    for (const client of this.#members.keys()) client.close();
  }

  #admit(socket: WebSocket, who: Omit<Connection, "id">, rate: number, handlers: ClientHandlers): Client {
    // One starter kit keeps its id in a byte.
    const id = (who.role === "agent" ? this.#connections++ % 255 : this.#connections++) + 1;
    const client: Client = new Client(socket, rate, {
      ...handlers,
      onClose: (problem) => {
        this.#members.delete(client);
        handlers.onClose?.(problem);
      },
    });
    const connection = { id, ...who };
    this.#members.set(client, connection);
    this.#greet(client, connection);
    return client;
  }

  #greet(client: Client, connection: Connection): void {
    const { status, state } = this.#table.step;
    if (status === "complete") client.send(this.#endgamePacket());
    else {
      const payload = { ...makeStatePacket(state.public.world), game_id: this.#gameId, connection };
      client.send(makePacket("game_state", JSON.stringify(payload)));
    }
  }

  #act(seat: number, message: Buffer): void {
    this.packetCount++;
    const action = actionSchema.safeParse(parsePacket(message)).data;
    if (!action) {
      this.#settings.onNotice(
        seat,
        `Ignored a packet that is not an action: ${excerpt(message.toString("utf8", 0, 200))}`,
      );
      return;
    }
    const { options, step } = this.#table;
    const sent = { agent_id: agentOf(seat), action };
    // Only actions that have an effect go into the replay, so that a flood cannot inflate it.
    const verdict = judge(step.state.public.world, options, step.state.private.queue, sent);
    if (typeof verdict !== "string" && step.status !== "complete") this.#table.order(sent);
  }

  #endgamePacket(): Buffer {
    if (!this.#endgame) {
      const winner = JSON.stringify(winningAgent(this.#table.step));
      const payload = `{"initial_state":${this.#initialState},"history":[${this.#history}],"winning_agent_id":${winner}}`;
      this.#endgame = Buffer.from(makePacket("endgame_state", payload));
    }
    return this.#endgame;
  }

  #broadcast(packet: string | Buffer): void {
    for (const client of this.#members.keys()) client.send(packet);
  }
}
