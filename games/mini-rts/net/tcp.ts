import type { Socket } from "node:net";
import type { RealTimeMatch, RealTimeProtocol, RealTimeServer, Step } from "sky-arena/game";
import type { CloseReason } from "sky-arena/host";
import { type Command, makeCommand } from "../command.ts";
import type { Options } from "../options.ts";
import type { Order, State } from "../rules.ts";
import type { WorldEvent } from "../world.ts";
import { acceptClient, type Client, isAllowedName } from "./client.ts";
import { ACCEPTED, makeEvents, makeSnapshot, type NameOf, QUEUED, REFUSED } from "./messages.ts";
import type { Request } from "./requests.ts";

type Match = RealTimeMatch<Options, State, Order>;

interface Player {
  client: Client;
  nameOf: NameOf;
}

const CONNECTIONS_PER_SEAT: number = 4;
/** A bot that has lost its connection may join again for this long. */
const HANG_UP_GRACE_MS: number = 1000;
/** The longest name that the original's GUI takes. */
const RIVAL_NAME_LENGTH: number = 20;

/** Each bot knows its rivals by their names in the match, so that none can keep another out by taking its name. */
function namesFor(match: Match, ownSeat: number, ownName: string): NameOf {
  const alphabet = match.options.allowedNameCharacters;
  const taken = new Set([ownName, ""]);
  const names = match.names.map((given, seat) => {
    if (seat === ownSeat) return ownName;
    const letters = [...given].filter((character) => alphabet.includes(character));
    let name = letters.slice(0, RIVAL_NAME_LENGTH - 2).join("");
    while (taken.has(name)) name += alphabet[seat % alphabet.length];
    taken.add(name);
    return name;
  });
  return (seat) => names[seat] as string;
}

/** Every seat has its first unit from the start. A client takes over its seat's units by joining. */
class MatchServer implements RealTimeServer {
  readonly #match: Match;
  /** Every connection, with its seat. */
  readonly #clients: Map<Client, number> = new Map();
  readonly #players: Map<number, Player> = new Map();
  readonly #hungUp: Map<number, NodeJS.Timeout> = new Map();
  readonly #joined: Set<number> = new Set();
  /** The seats whose leaving has not been announced. */
  readonly #present: Set<number>;
  #announced: Step<State>;

  constructor(match: Match) {
    this.#match = match;
    this.#present = new Set(match.names.keys());
    this.#announced = match.step;
  }

  accept(socket: Socket, seat: number): void {
    if ([...this.#clients.values()].filter((held) => held === seat).length >= CONNECTIONS_PER_SEAT) {
      socket.destroy();
      return;
    }
    const accepted = acceptClient(socket, this.#match.options, {
      request: (client, request) => this.#request(client, seat, request),
      gone: (client, reason) => this.#gone(client, seat, reason),
    });
    this.#clients.set(accepted, seat);
  }

  stepped(): void {
    const { step } = this.#match;
    if (step === this.#announced) return;
    this.#announced = step;
    const events = this.#news(step);
    for (const [seat, { client, nameOf }] of this.#players) {
      client.send(makeEvents(events, seat, nameOf));
      if (this.#isOut(seat)) this.#players.delete(seat);
    }
  }

  expectsExit(seat: number, clean: boolean): boolean {
    // Losing a seat by disconnecting does not excuse a crash: the disconnection was just its first sign.
    return this.#isOut(seat) && (clean || !this.#hungUp.has(seat));
  }

  close(): void {
    this.stepped();
    this.#players.clear();
    for (const timer of this.#hungUp.values()) clearTimeout(timer);
    for (const client of this.#clients.keys()) client.close();
  }

  #request(client: Client, seat: number, request: Request): void {
    const playing = this.#players.get(seat)?.client === client;
    if (request.kind === "name") {
      const accepted = playing ? request.name === client.name : isAllowedName(request.name, this.#match.options);
      if (accepted) client.name = request.name;
      client.send(accepted ? ACCEPTED : REFUSED);
    } else if (request.kind === "join") this.#join(client, seat);
    else if (playing && request.kind !== "quit") this.#command(seat, request);
    else if (playing) {
      this.#players.delete(seat);
      this.#order({ seat, leave: true });
    }
  }

  #join(client: Client, seat: number): void {
    if (client.name === "" || this.#players.has(seat)) {
      client.send(REFUSED);
      return;
    }
    // Clients join again as soon as they are out, and would read a refusal as meaning that their name is taken.
    if (this.#isOut(seat)) client.send(QUEUED);
    else {
      const nameOf = namesFor(this.#match, seat, client.name);
      clearTimeout(this.#hungUp.get(seat));
      this.#hungUp.delete(seat);
      this.#players.set(seat, { client, nameOf });
      client.admit(makeSnapshot(this.#match.step.state.public, nameOf));
    }
    if (this.#joined.has(seat)) return;
    this.#joined.add(seat);
    this.#match.ready(seat);
  }

  #isOut(seat: number): boolean {
    const { state, status } = this.#match.step;
    return status === "complete" || !state.public.armies.has(seat);
  }

  /** What the latest step did, after the leaving of any seats that were disqualified just before it. */
  #news(step: Step<State>): WorldEvent[] {
    const { armies, events, winner } = step.state.public;
    const news: WorldEvent[] = [];
    for (const seat of this.#present) {
      if (armies.has(seat)) continue;
      this.#present.delete(seat);
      if (!events.some((event) => event.kind === "left" && event.seat === seat)) news.push({ kind: "left", seat });
    }
    const leader = winner === undefined ? soleLeader(step) : undefined;
    return news.concat(events, leader === undefined ? [] : [{ kind: "won", seat: leader }]);
  }

  #command(seat: number, command: Command): void {
    const line = makeCommand(command);
    const why = this.#match.step.state.public.refusal(seat, command);
    if (why) this.#match.log(seat, `"${line}" was ignored: ${why}`);
    else this.#order({ seat, command: line });
  }

  #gone(client: Client, seat: number, reason: CloseReason): void {
    this.#clients.delete(client);
    if (this.#players.get(seat)?.client !== client) return;
    this.#players.delete(seat);
    this.#match.log(
      seat,
      reason === "not-reading"
        ? "Disconnected because it was not reading its messages"
        : "The bot closed its connection",
    );
    this.#hungUp.set(
      seat,
      setTimeout(() => this.#order({ seat, leave: true }), HANG_UP_GRACE_MS),
    );
  }

  #order(order: Order): void {
    this.#match.order(order);
    this.stepped();
  }
}

/** A match can also end by its turn limit, or with one player left. The protocol cannot express a draw. */
function soleLeader(step: Step<State>): number | undefined {
  const ranks = step.status === "complete" ? (step.ranks ?? []) : [];
  return ranks.filter((rank) => rank === 1).length === 1 ? ranks.indexOf(1) : undefined;
}

export const tcp: RealTimeProtocol<Options, State, Order> = {
  pace: "real-time",
  network: { serve: { game: 4000 } },
  startUp(_info, ports) {
    const [host, port] = ["127.0.0.1", String(ports.game)];
    return { placeholders: { host, port }, args: [host, port] };
  },
  tickSeconds: (options) => options.millis / 1000,
  serve: (match) => new MatchServer(match),
};
