// `protocol: websocket`: an unmodified agent of the original, in a match.
import type { Socket } from "node:net";
import type { RealTimeMatch, RealTimeProtocol, RealTimeServer } from "sky-arena/game";
import type { WebSocket } from "ws";
import type { Options } from "../options.ts";
import type { AgentAction, Connection } from "../packets.ts";
import type { State } from "../play.ts";
import { makeStatePacket } from "../rules/world.ts";
import { MAX_BOT_CONNECTIONS, MAX_PACKET_BYTES, makePacket, refuse } from "./client.ts";
import { type Request, readRequest } from "./handshake.ts";
import { ModelEndpoint } from "./model-endpoint.ts";
import { Room } from "./room.ts";

type Match = RealTimeMatch<Options, State, AgentAction>;

/** An agent answers the last ticks before it reads `endgame_state`, and the kits stop reading once a send fails. */
const QUIET_MS: number = 1000;

class MatchServer implements RealTimeServer {
  readonly #match: Match;
  readonly #room: Room;
  /** One for each seat, so that no bot waits for another's requests. */
  readonly #models: Map<number, ModelEndpoint> = new Map();
  readonly #sockets: Set<Socket>[];
  #closed: boolean = false;

  constructor(match: Match) {
    this.#match = match;
    this.#room = new Room(match, {
      hasClock: true,
      onNotice: (seat, text) => void (this.#closed || match.log(seat, text)),
    });
    this.#sockets = match.names.map(() => new Set());
    // The original's second server greets its admins too.
    const connection: Connection = { id: 1, role: "admin", agent_id: null };
    const state = { ...makeStatePacket(match.step.state.public.world), connection };
    const settings = { options: match.options, greeting: makePacket("game_state", JSON.stringify(state)) };
    for (const seat of match.seats)
      this.#models.set(seat, new ModelEndpoint(settings, (text) => match.log(seat, text)));
  }

  accept(socket: Socket, seat: number, port: string): void {
    const sockets = this.#sockets[seat];
    if (!sockets || sockets.size >= MAX_BOT_CONNECTIONS) {
      socket.destroy();
      return;
    }
    sockets.add(socket);
    socket.once("close", () => sockets.delete(socket));
    readRequest(socket, (request) => {
      if (this.#closed) socket.destroy();
      else if (port === "game") request.upgrade(MAX_PACKET_BYTES, (opened) => this.#join(opened, seat, request));
      else this.#models.get(seat)?.handOver(socket, request.bytes);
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
    const complete = this.#match.step.status === "complete";
    if (complete) this.#room.announceEnd();
    else this.#room.close();
    for (const [seat, model] of this.#models) void this.#room.closeWhenQuiet(seat, QUIET_MS).then(() => model.close());
  }

  /** The network that a bot connects from decides its seat, whatever `agentId` it names. */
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
  exitSeconds: 3,
  serve: (match) => new MatchServer(match),
};
