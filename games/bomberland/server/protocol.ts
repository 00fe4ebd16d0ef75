// `protocol: websocket`: an unmodified agent of the original, in a match.
import type { Socket } from "node:net";
import type { RealTimeMatch, RealTimeProtocol, RealTimeServer } from "sky-arena/game";
import type { WebSocket } from "ws";
import type { Options } from "../options.ts";
import type { AgentAction, Connection } from "../packets.ts";
import type { State } from "../play.ts";
import { makeStatePacket } from "../rules/world.ts";
import { Client, MAX_PACKET_BYTES, makePacket, refuse } from "./client.ts";
import { Evaluator, maxRequestBytes } from "./evaluator.ts";
import { type Request, readRequest } from "./handshake.ts";
import { Room } from "./room.ts";

type Match = RealTimeMatch<Options, State, AgentAction>;

/** For one bot, on both ports together. */
const MAX_CONNECTIONS: number = 16;
const EVALUATIONS_PER_SECOND: number = 20_000;

class MatchServer implements RealTimeServer {
  readonly #match: Match;
  readonly #room: Room;
  /** One for each seat, so that no bot waits for another's requests. */
  readonly #evaluators: Evaluator[];
  readonly #sockets: Set<Socket>[];
  readonly #modelClients: Set<Client> = new Set();
  /** The original's second server greets its admins too. */
  readonly #modelGreeting: string;
  #closed: boolean = false;

  constructor(match: Match) {
    this.#match = match;
    this.#room = new Room(match, { hasClock: true, onNotice: (seat, text) => match.log(seat, text) });
    this.#evaluators = match.names.map(() => new Evaluator(match.options));
    for (const seat of match.seats) this.#evaluators[seat]?.warmUp();
    this.#sockets = match.names.map(() => new Set());
    const connection: Connection = { id: 1, role: "admin", agent_id: null };
    const state = { ...makeStatePacket(match.step.state.public.world), connection };
    this.#modelGreeting = makePacket("game_state", JSON.stringify(state));
  }

  accept(socket: Socket, seat: number, port: string): void {
    const sockets = this.#sockets[seat];
    if (!sockets || sockets.size >= MAX_CONNECTIONS) {
      socket.destroy();
      return;
    }
    sockets.add(socket);
    socket.once("close", () => sockets.delete(socket));
    readRequest(socket, (request) => {
      if (this.#closed) socket.destroy();
      else if (port === "game") request.upgrade(MAX_PACKET_BYTES, (opened) => this.#join(opened, seat, request));
      else {
        const { map_width, map_height } = this.#match.options;
        request.upgrade(maxRequestBytes(map_width * map_height), (opened) => this.#serveModel(opened, seat));
      }
    });
  }

  stepped(cause: "turn" | "leave"): void {
    if (cause === "turn") this.#room.announceTick();
  }

  /** Some kits exit with an error when they read the end. */
  expectsExit(): boolean {
    return this.#match.step.status === "complete";
  }

  close(): void {
    this.#closed = true;
    if (this.#match.step.status === "complete") this.#room.announceEnd();
    this.#room.close();
    for (const client of this.#modelClients) client.close();
    for (const evaluator of this.#evaluators) evaluator.close();
  }

  /** The network that a bot calls from decides its seat, whatever `agentId` it names. */
  #join(socket: WebSocket, seat: number, request: Request): void {
    const isAgent = (request.query.get("role") ?? "agent") === "agent";
    if (isAgent && !this.#room.isTaken(seat)) {
      this.#room.seat(socket, seat);
      this.#match.ready(seat);
      return;
    }
    const reason = isAgent ? "this seat is taken" : "in a match the only role is agent";
    this.#match.log(seat, `Refused a connection: ${reason}.`);
    refuse(socket, reason);
  }

  #serveModel(socket: WebSocket, seat: number): void {
    const client: Client = new Client(socket, EVALUATIONS_PER_SECOND, {
      onMessage: (message) => this.#evaluators[seat]?.serve(client, message),
      onClose: (problem) => {
        this.#modelClients.delete(client);
        if (problem && !this.#closed) this.#match.log(seat, `A forward-model connection was dropped: ${problem}.`);
      },
    });
    this.#modelClients.add(client);
    client.send(this.#modelGreeting);
  }
}

export const websocketProtocol: RealTimeProtocol<Options, State, AgentAction> = {
  pace: "real-time",
  network: { serve: { game: 3000, model: 6969 } },
  startUp({ seat, names }, ports) {
    const query = new URLSearchParams({
      role: "agent",
      agentId: seat === 0 ? "agentA" : "agentB",
      name: names[seat] ?? "",
    });
    const game = `ws://127.0.0.1:${ports.game}/?${query}`;
    const model = `ws://127.0.0.1:${ports.model}/?role=admin`;
    return {
      env: { GAME_CONNECTION_STRING: game, FWD_MODEL_CONNECTION_STRING: model },
      placeholders: { url: game, model_url: model },
    };
  },
  tickSeconds: (options) => 1 / options.tick_rate_hz,
  startDelaySeconds: (options) => options.game_start_delay_ms / 1000,
  serve: (match) => new MatchServer(match),
};
