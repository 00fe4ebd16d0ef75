// Unmodified AI clients in a match. A seat is a team, and its connections can join no other.
import type { Socket } from "node:net";
import type { RealTimeMatch, RealTimeProtocol, RealTimeServer, StartUp } from "sky-arena/game";
import { excerpt, type LineConnection } from "sky-arena/host";
import { type Options, teamName } from "../options.ts";
import type { State } from "../play.ts";
import { fromWire } from "../rules/lines.ts";
import type { Order } from "../rules/orders.ts";
import type { World } from "../rules/types.ts";
import { teamOf } from "../rules/world.ts";
import { type Client, handshakeWord, Players, type Table, welcome } from "./players.ts";

type Match = RealTimeMatch<Options, State, Order>;

/** A free slot is left this long to the bot's own connections and children before Sky starts a program for it. */
const OWN_CLIENT_GRACE_MS: number = 250;
/** Connections of one seat that have not joined. */
const MAX_WAITING: number = 64;
const MAX_LOGGED_REFUSALS: number = 20;
const LOSSES = { left: "hung up", "not-reading": "did not read what it was sent" } as const;

interface TcpSeat {
  joined: boolean;
  /** Programs that have been started, and from which no handshake has come. */
  awaited: number;
  /** When each slot that nobody is coming for was first seen, oldest first. */
  vacancies: number[];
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
    this.#players = new Players(this, match.options.max_players);
    this.#seats = new Map(
      match.seats.map((seat) => [
        seat,
        { joined: false, awaited: 1, vacancies: [], dismissals: 0, refusals: 0, waiting: new Set() },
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

  accept(socket: Socket, team: number): void {
    const { waiting } = this.#seat(team);
    if (waiting.size >= MAX_WAITING) {
      socket.destroy();
      return;
    }
    const client = welcome(socket, {}, (_, line) => this.#handshake(client, team, line));
    waiting.add(client.connection);
    client.gone = () => waiting.delete(client.connection);
  }

  stepped(): void {
    this.#relay();
    if (this.#match.step.status === "complete") return;
    for (const [team, seat] of this.#seats) this.#fillSlots(team, seat);
  }

  expectsExit(team: number, clean?: boolean): boolean {
    const seat = this.#seat(team);
    // Hanging up is a lawful way to die.
    if (seat.dismissals === 0) return seat.joined && clean === true;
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
    if (named) seat.awaited = Math.max(0, seat.awaited - 1);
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
    if (++seat.refusals > MAX_LOGGED_REFUSALS) return;
    const own = teamName(this.#match.options, team);
    const why = named ? "no slot is free" : `it sent "${excerpt(fromWire(line), 40)}", and this seat's team is ${own}`;
    this.#match.log(team, `A client got ko in its handshake: ${why}.`);
  }

  #fillSlots(team: number, seat: TcpSeat): void {
    const match = this.#match;
    const { eggs, players } = teamOf(this.world, team);
    const slots = Math.min(eggs.length, match.options.max_players - players);
    if (slots === 0 && seat.vacancies.length === 0) return;
    const running = match.clients(team);
    seat.awaited = Math.min(seat.awaited, running);
    const vacant = Math.max(0, Math.min(slots - seat.awaited, match.options.max_programs - running));
    const now = performance.now();
    while (seat.vacancies.length > vacant) seat.vacancies.shift();
    while (seat.vacancies.length < vacant) seat.vacancies.push(now);
    while (now - (seat.vacancies[0] ?? now) >= OWN_CLIENT_GRACE_MS) {
      seat.vacancies.shift();
      seat.awaited++;
      match.startClient(team);
    }
  }
}

export const tcp: RealTimeProtocol<Options, State, Order> = {
  pace: "real-time",
  network: { serve: { game: 4242 } },
  startUp({ seat, options }, ports): StartUp {
    const placeholders = { port: String(ports.game), team: teamName(options, seat), host: "127.0.0.1" };
    return { placeholders, args: ["-p", placeholders.port, "-n", placeholders.team, "-h", placeholders.host] };
  },
  tickSeconds: (options) => 1 / options.frequency,
  realTimeOptions: (options, seats) => ({ ...options, tcp_seats: [...seats] }),
  serve: (match) => new MatchServer(match),
};
