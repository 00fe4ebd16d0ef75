// The AI protocol, for a hosted game and a match alike.
import type { Socket } from "node:net";
import { type CloseReason, type ConnectionLimits, LineConnection } from "sky-arena/host";
import { hasQueueRoom } from "../rules/commands.ts";
import { freeSlots } from "../rules/life.ts";
import type { Order } from "../rules/orders.ts";
import { MAX_BROADCAST_LINE, MAX_LINE, parseCommand, wordsOf } from "../rules/parse.ts";
import { QUEUE_LENGTH } from "../rules/tables.ts";
import type { Player, World } from "../rules/types.ts";

/** A game as its clients reach it. */
export interface Table {
  readonly world: World;
  /** Applies the order, and sends everybody the results. */
  order(order: Order): void;
  /** A player has reached a limit. Each notice is sent once per team. */
  noteLimit(team: number, sentence: string): void;
}

export interface Client {
  readonly connection: LineConnection;
  /** What its lines mean now. It changes with the handshake. */
  read(line: string): void;
  /** It sent a line that is too long to read. */
  overflowed?(): void;
  /** Its connection has ended. */
  gone?(reason: CloseReason): void;
}

/** Sending this many bytes to others costs a client as much of its rate as one line does. */
const BYTES_PER_LINE: number = 4096;
const FULL_QUEUE: string = `A command was dropped without a reply: a player can queue at most ${QUEUE_LENGTH} commands.`;
const LONG_LINE: string = `A line was too long and counted as an unknown command: the limit is ${MAX_LINE} bytes, or ${MAX_BROADCAST_LINE} for Broadcast.`;

/** Greets a connection. An over-long line reads as an empty one, which every role answers as unknown. */
export function welcome(
  socket: Socket,
  limits: ConnectionLimits,
  readHandshake: (client: Client, line: string) => void,
): Client {
  const client: Client = {
    connection: new LineConnection(socket, {
      ...limits,
      maxLineBytes: MAX_BROADCAST_LINE,
      onLine: (line) => client.read(line),
      onOverflow: () => {
        client.overflowed?.();
        client.read("");
      },
      onClose: (reason) => client.gone?.(reason),
    }),
    read: (line) => readHandshake(client, line),
  };
  client.connection.send("WELCOME\n");
  return client;
}

/** The one word that a handshake line holds, or "". */
export function handshakeWord(line: string): string {
  const words = line.length > MAX_LINE ? [] : wordsOf(line);
  return words.length === 1 ? (words[0] as string) : "";
}

/** The clients that have joined a team. */
export class Players {
  readonly #table: Table;
  readonly #connections: Map<Player, LineConnection> = new Map();
  readonly #noted: Set<string> = new Set();
  /** A seat that leaves adds to the previous step's output, some of which may already have been sent. */
  #relayed: { list: World["told"]; count: number } = { list: [], count: 0 };

  constructor(table: Table) {
    this.#table = table;
  }

  /** Answers a handshake that names `team`, or -1 for none that this client may join. */
  join(client: Client, team: number): Player | undefined {
    const { world } = this.#table;
    const id = world.nextPlayer;
    if (team !== -1 && freeSlots(world, team) > 0) this.#table.order(["join", team]);
    const player = world.players.get(id);
    if (!player) {
      client.connection.send("ko\n");
      return undefined;
    }
    this.#connections.set(player, client.connection);
    client.connection.send(`${freeSlots(world, team)}\n${world.width} ${world.height}\n`);
    client.read = (line) => this.#command(client, player, line);
    client.overflowed = () => this.#noteLimit(team, LONG_LINE);
    client.gone = () => {
      if (this.#connections.delete(player)) this.#table.order(["kill", id]);
    };
    return player;
  }

  /** Sends what the latest step has for them. `onDeath` is called for players who died while still connected. */
  relay(onDeath?: (player: Player) => void): void {
    const { world } = this.#table;
    const news = world.told.slice(world.told === this.#relayed.list ? this.#relayed.count : 0);
    this.#relayed = { list: world.told, count: world.told.length };
    for (const { player, line } of news) {
      const connection = this.#connections.get(player);
      connection?.send(`${line}\n`);
      if (line !== "dead" || !connection) continue;
      this.#connections.delete(player);
      connection.close();
      onDeath?.(player);
    }
    if (world.winner !== null) this.close();
  }

  sendAll(text: string): void {
    for (const connection of this.#connections.values()) connection.send(text);
  }

  /** Disconnects, and leaves the players in the game. */
  close(): void {
    for (const connection of this.#connections.values()) connection.close();
    this.#connections.clear();
  }

  #noteLimit(team: number, sentence: string): void {
    const key = `${team} ${sentence}`;
    if (!this.#noted.has(key)) this.#table.noteLimit(team, sentence);
    this.#noted.add(key);
  }

  #command(client: Client, player: Player, line: string): void {
    // The rules would drop it too, but only after the replay had stored it.
    if (!hasQueueRoom(player)) {
      this.#noteLimit(player.team, FULL_QUEUE);
      return;
    }
    const command = parseCommand(line);
    if (command.name === "unknown" && line.length > MAX_LINE) this.#noteLimit(player.team, LONG_LINE);
    if (command.name === "Broadcast") {
      client.connection.charge(Math.floor((line.length * this.#table.world.players.size) / BYTES_PER_LINE));
    }
    this.#table.order(["do", player.id, command.line]);
  }
}
