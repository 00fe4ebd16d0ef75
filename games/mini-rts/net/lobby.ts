import type { HostedGame } from "sky-arena/game";
import type { CloseReason } from "sky-arena/host";
import { cellCount, type Place } from "../board.ts";
import { type Command, makeCommand } from "../command.ts";
import { MAX_SEATS, type Options, type Settings } from "../options.ts";
import type { Order, State } from "../rules.ts";
import { type Client, type ClientHandler, isAllowedName } from "./client.ts";
import { ACCEPTED, makeEvents, makeSnapshot, type NameOf, QUEUED, REFUSED } from "./messages.ts";
import type { Request } from "./requests.ts";

export type RoomGame = HostedGame<Options, State, Order>;

export interface LobbyServices {
  /** By seat, with "" for one that nobody is about to take. */
  openGame(names: string[]): RoomGame;
  log(line: string): void;
}

/** A hosted server's names, room and queue. A seat is a place in the room, and passes from player to player. */
export class Lobby implements ClientHandler {
  readonly #settings: Settings;
  readonly #services: LobbyServices;
  readonly #seatCount: number;
  readonly #names: Set<string> = new Set();
  readonly #queue: Set<Client> = new Set();
  readonly #room: Map<Client, number> = new Map();
  #game: RoomGame | undefined;

  constructor(settings: Settings, services: LobbyServices) {
    this.#settings = settings;
    this.#services = services;
    this.#seatCount = Math.min(settings.maxPlayers, cellCount(settings), MAX_SEATS);
  }

  request(client: Client, request: Request): void {
    if (request.kind === "name") client.send(this.#rename(client, request.name) ? ACCEPTED : REFUSED);
    else if (request.kind === "join") this.#join(client);
    else if (request.kind === "quit") this.#quit(client);
    else this.#command(client, request);
  }

  gone(client: Client, reason: CloseReason): void {
    if (reason === "not-reading")
      this.#services.log(`Dropped ${client.name || "a client"}, which was not reading its messages`);
    this.#quit(client);
    this.#names.delete(client.name);
  }

  tick(): void {
    if (!this.#game) return;
    this.#game.tick();
    this.#announce(this.#game);
  }

  /** Ends the game with no winner, and tells nobody. */
  close(): void {
    this.#queue.clear();
    this.#endGame();
  }

  #rename(client: Client, name: string): boolean {
    if (!isAllowedName(name, this.#settings)) return false;
    if (name === client.name) return true;
    if (this.#names.has(name) || this.#room.has(client)) return false;
    this.#names.delete(client.name);
    this.#names.add(name);
    client.name = name;
    return true;
  }

  #join(client: Client): void {
    if (client.name === "" || this.#queue.has(client) || this.#room.has(client)) {
      client.send(REFUSED);
      return;
    }
    this.#queue.add(client);
    this.#fillRoom();
    if (this.#queue.has(client)) client.send(QUEUED);
  }

  #quit(client: Client): void {
    this.#queue.delete(client);
    const seat = this.#room.get(client);
    if (seat === undefined || !this.#game) return;
    this.#room.delete(client);
    this.#services.log(`${client.name} left`);
    this.#order(this.#game, { seat, leave: true });
    this.#fillRoom();
  }

  #command(client: Client, command: Command): void {
    const [game, seat] = [this.#game, this.#room.get(client)];
    // Orders that would have no effect stay out of the replay, so that a flood cannot fill the disk.
    if (!game || seat === undefined || game.step.state.public.refusal(seat, command)) return;
    this.#order(game, { seat, command: makeCommand(command) });
    const { events, winner, armies } = game.step.state.public;
    if (winner !== undefined) {
      this.#services.log(`${client.name} won`);
      this.#endGame();
      this.#fillRoom();
    } else if (events[0]?.kind === "attacked" && events[0].hp === 0) {
      for (const [player, held] of this.#room) {
        if (armies.has(held)) continue;
        this.#room.delete(player);
        this.#services.log(`${player.name} was eliminated`);
      }
      this.#fillRoom(events[0].at);
    }
  }

  /** Lets queued players in while there are free seats and cells, and ends a game that has no players left. */
  #fillRoom(avoid?: Place): void {
    for (const client of this.#queue) {
      if (this.#room.size >= this.#seatCount) break;
      this.#game ??= this.#openGame();
      const world = this.#game.step.state.public;
      if (world.freeCells === 0) break;
      let seat = 0;
      while (world.armies.has(seat)) seat++;
      this.#order(this.#game, { seat, enter: client.name, ...(avoid && { avoid }) });
      this.#game.rename(seat, client.name);
      this.#queue.delete(client);
      this.#room.set(client, seat);
      client.admit(makeSnapshot(world, namesIn(this.#game)));
      this.#services.log(`${client.name} entered`);
    }
    if (this.#room.size === 0) this.#endGame();
  }

  #openGame(): RoomGame {
    const first = [...this.#queue];
    return this.#services.openGame(Array.from({ length: this.#seatCount }, (_, seat) => first[seat]?.name ?? ""));
  }

  #order(game: RoomGame, order: Order): void {
    game.order(order);
    this.#announce(game);
  }

  #announce(game: RoomGame): void {
    const { events } = game.step.state.public;
    const nameOf = namesIn(game);
    const sameForAll = !events.some(({ kind }) => kind === "left" || kind === "won");
    const common = sameForAll ? makeEvents(events, -1, nameOf) : undefined;
    for (const [client, seat] of this.#room) client.send(common ?? makeEvents(events, seat, nameOf));
  }

  #endGame(): void {
    const game = this.#game;
    this.#game = undefined;
    this.#room.clear();
    if (!game) return;
    game.close();
    const recorded = game.turn > 0 || game.step.status === "complete";
    this.#services.log(recorded ? `Game over. Its replay is in ${game.folder}` : "Game over before its first tick");
  }
}

function namesIn(game: RoomGame): NameOf {
  return (seat) => game.step.state.players[seat]?.name ?? "";
}
