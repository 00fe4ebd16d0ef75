// Unmodified AI clients in a match. A seat is a team, and its connections can join no other.
import type { Socket } from "node:net";
import type { RealTimeMatch, RealTimeProtocol, RealTimeServer, StartUp } from "sky-arena/game";
import { excerpt, type LineConnection } from "sky-arena/host";
import { type Options, teamName } from "../options.ts";
import type { State } from "../play.ts";
import { isFull } from "../rules/life.ts";
import { fromWire } from "../rules/lines.ts";
import type { Order } from "../rules/orders.ts";
import type { World } from "../rules/types.ts";
import { teamOf } from "../rules/world.ts";
import { type Client, handshakeWord, Players, type Table, welcome } from "./players.ts";
import { ProgramStarter } from "./program-starter.ts";

type Match = RealTimeMatch<Options, State, Order>;

/** Connections of one seat that have not joined. */
const MAX_WAITING: number = 64;
const MAX_LOGGED_REFUSALS: number = 20;
const LOSSES = { left: "disconnected", "not-reading": "did not read what it was sent" } as const;

interface TcpSeat {
  joined: boolean;
  starter: ProgramStarter;
  /** A program may exit, however it likes, once for each `dead` or refused handshake. */
  dismissals: number;
  refusals: number;
  waiting: Set<LineConnection>;
}

class MatchServer implements RealTimeServer, Table {
  readonly #match: Match;
  readonly #players: Players;
  readonly #seats: Map<number, TcpSeat>;

  constructor(match: Match) {
    this.#match = match;
    this.#players = new Players(this);
    this.#seats = new Map(
      match.seats.map((seat) => [
        seat,
        { joined: false, starter: new ProgramStarter(match, seat), dismissals: 0, refusals: 0, waiting: new Set() },
      ]),
    );
  }

  get world(): World {
    return this.#match.step.state.private;
  }

  order(order: Order): void {
    if (this.#match.step.status === "complete") return;
    this.#match.order(order);
    this.#relay();
  }

  noteLimit(team: number, sentence: string): void {
    this.#match.log(team, sentence);
  }

  accept(socket: Socket, team: number): void {
    const { waiting } = this.#seat(team);
    if (waiting.size >= MAX_WAITING) {
      socket.destroy();
      this.#noteRefusal(
        team,
        `A connection was closed: ${MAX_WAITING} others are still waiting to join, which is the limit.`,
      );
      return;
    }
    const client = welcome(socket, {}, (_, line) => this.#handshake(client, team, line));
    waiting.add(client.connection);
    client.gone = () => waiting.delete(client.connection);
  }

  stepped(): void {
    this.#relay();
    if (this.#match.step.status === "complete") return;
    for (const { starter } of this.#seats.values()) starter.stepped();
  }

  expectsExit(team: number, clean?: boolean): boolean {
    const seat = this.#seat(team);
    // Disconnecting is a legitimate way to die, and as on the original server, one client's crash costs only its
    // players.
    if (seat.dismissals === 0) return seat.joined && (clean === true || this.#match.clients(team) > 0);
    seat.dismissals--;
    return seat.joined;
  }

  close(): void {
    this.#players.close();
    for (const { waiting } of this.#seats.values()) for (const connection of waiting) connection.close();
  }

  #seat(team: number): TcpSeat {
    return this.#seats.get(team) as TcpSeat;
  }

  #relay(): void {
    this.#players.relay(({ id, team }) => {
      this.#seat(team).dismissals++;
      this.#match.log(team, `Player ${id} is dead: it starved, or its team is out.`);
    });
  }

  #handshake(client: Client, team: number, line: string): void {
    const seat = this.#seat(team);
    const named = handshakeWord(line) === teamOf(this.world, team).name;
    const player = this.#players.join(client, named ? team : -1);
    if (named) seat.starter.handshake(player !== undefined);
    if (player) {
      seat.waiting.delete(client.connection);
      const { gone } = client;
      client.gone = (reason) => {
        if (reason !== "closed") this.#match.log(team, `Player ${player.id} is dead: its client ${LOSSES[reason]}.`);
        gone?.(reason);
      };
      if (!seat.joined) this.#match.ready(team);
      seat.joined = true;
      return;
    }
    if (named) seat.dismissals++;
    const { options } = this.#match;
    const why = !named
      ? `it sent "${excerpt(fromWire(line), 40)}", and this seat's team is ${teamName(options, team)}`
      : isFull(this.world, team)
        ? `the team already has ${options.max_players} players, the limit set by \`options.max_players\``
        : "the team has no egg left. `Fork` lays one, and `options.clients` gives more at the start";
    this.#noteRefusal(team, `A client was refused with ko during its handshake: ${why}.`);
  }

  #noteRefusal(team: number, text: string): void {
    if (++this.#seat(team).refusals <= MAX_LOGGED_REFUSALS) this.#match.log(team, text);
  }
}

export const tcp: RealTimeProtocol<Options, State, Order> = {
  pace: "real-time",
  network: { serve: { game: 4242 } },
  // Many AIs fork a child for each player.
  processes: 128,
  startUp({ seat, options }, ports): StartUp {
    const placeholders = { port: String(ports.game), team: teamName(options, seat), host: "127.0.0.1" };
    return { placeholders, args: ["-p", placeholders.port, "-n", placeholders.team, "-h", placeholders.host] };
  },
  tickSeconds: (options) => 1 / options.frequency,
  realTimeOptions: (options, seats) => ({ ...options, tcp_seats: [...seats] }),
  serve: (match) => new MatchServer(match),
};
