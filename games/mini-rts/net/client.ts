import type { Socket } from "node:net";
import { type CloseReason, Connection } from "sky-arena/host";
import type { Settings } from "../options.ts";
import { makeGreeting } from "./messages.ts";
import { type Request, RequestReader } from "./requests.ts";

export interface Client {
  /** Empty until it has one. */
  name: string;
  send(text: string): void;
  /** Sends a snapshot, and counts the work against the client's rate. */
  admit(snapshot: string): void;
  close(): void;
}

export interface ClientHandler {
  request(client: Client, request: Request): void;
  gone(client: Client, reason: CloseReason): void;
}

/** Twice the largest snapshot of resources. */
const MAX_UNSENT_BYTES: number = 6 * 1024 * 1024;
/** Joining may start a game, so one client does it no more often than this, and less often on a crowded board. */
const JOINS_PER_SECOND: number = 20;
const SNAPSHOT_BYTES_PER_SECOND: number = 500_000;

/** Room for two orders a tick to every unit of a winning army, within reason. */
function linesPerSecond({ unitsToWin, millis }: Settings): number {
  return Math.min(Math.max((2 * unitsToWin * 1000) / millis, 5000), 50_000);
}

export function isAllowedName(name: string, { allowedNameCharacters }: Settings): boolean {
  return name !== "" && [...name].every((character) => allowedNameCharacters.includes(character));
}

/** Greets a new connection, and passes on its requests. */
export function acceptClient(socket: Socket, settings: Settings, handler: ClientHandler): Client {
  const rate = linesPerSecond(settings);
  const requests = new RequestReader((request) => handler.request(client, request));
  const connection = new Connection(socket, {
    linesPerSecond: rate,
    maxUnsentBytes: MAX_UNSENT_BYTES,
    messageEnds: "\njq",
    onBytes: (bytes) => requests.push(bytes.toString("latin1")),
    onClose: (reason) => handler.gone(client, reason),
  });
  const client: Client = {
    name: "",
    send: (text) => connection.send(text),
    admit(snapshot: string): void {
      connection.send(snapshot);
      connection.charge(rate * (1 / JOINS_PER_SECOND + snapshot.length / SNAPSHOT_BYTES_PER_SECOND));
    },
    close: () => connection.close(),
  };
  client.send(makeGreeting(settings));
  return client;
}
