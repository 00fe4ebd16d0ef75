import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Server, type Socket } from "node:net";
import type { BotNetwork, NetworkRequest } from "../../game/protocol.ts";

/** For each port. The keeper's relay has a bound of its own. */
const MOST_CONNECTIONS: number = 128;
const LOOPBACK: string = "127.0.0.1";

/**
 * Sky's side of one program's network. In Sky's own sandbox, the keeper relays each port to a Unix socket in
 * `folder`. Outside it, the program gets free ports on the machine's loopback.
 */
export class ProgramNetwork implements BotNetwork {
  readonly ports: Record<string, number> = {};
  /** Whether the program has ever connected to Sky. */
  wasCalled: boolean = false;
  readonly #folder: string;
  readonly #servers: Server[] = [];
  readonly #handlers: Map<string, (socket: Socket) => void> = new Map();
  /** Connections that came before their handler. */
  readonly #early: Map<Socket, string> = new Map();

  static async open(request: NetworkRequest, folder: string, isPrivate: boolean): Promise<ProgramNetwork> {
    const network = new ProgramNetwork(folder);
    try {
      for (const [name, port] of Object.entries(request.serve)) await network.#serve(name, isPrivate ? port : 0);
      for (const [name, port] of Object.entries(request.call ?? {})) {
        if (isPrivate) network.ports[name] = port;
        else await network.#forward(name);
      }
    } catch (error) {
      network.close();
      throw error;
    }
    return network;
  }

  private constructor(folder: string) {
    this.#folder = folder;
  }

  onConnection(port: string, handler: (socket: Socket) => void): void {
    this.#handlers.set(port, handler);
    for (const [socket, name] of this.#early) {
      if (name === port && this.#early.delete(socket)) queueMicrotask(() => handler(socket));
    }
  }

  socketPath(port: string): string {
    return `${this.#folder}/${this.ports[port]}`;
  }

  /** Accepted connections are their handlers' to read to the end. */
  close(): void {
    for (const server of this.#servers) server.close();
    for (const socket of this.#early.keys()) socket.destroy();
  }

  /** Listens on the Unix socket for `port`, or with 0 on a free port. Returns the port. */
  async #listen(port: number, onConnection: (socket: Socket) => void): Promise<number> {
    const server = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => {
      onConnection(socket.on("error", () => {}));
    });
    server.maxConnections = MOST_CONNECTIONS;
    this.#servers.push(server);
    await once(server.listen(port === 0 ? { host: LOOPBACK, port } : { path: `${this.#folder}/${port}` }), "listening");
    server.on("error", () => {});
    return port || (server.address() as AddressInfo).port;
  }

  async #serve(name: string, port: number): Promise<void> {
    this.ports[name] = await this.#listen(port, (socket) => {
      socket.allowHalfOpen = false;
      this.wasCalled = true;
      const handler = this.#handlers.get(name);
      if (handler) handler(socket);
      else
        this.#early.set(
          socket.once("close", () => this.#early.delete(socket)),
          name,
        );
    });
  }

  async #forward(name: string): Promise<void> {
    const port = await this.#listen(0, (socket) => socket.destroy());
    this.#servers.pop()?.close();
    this.ports[name] = await this.#listen(port, (caller) => {
      const callee = connect({ host: LOOPBACK, port, noDelay: true, allowHalfOpen: true });
      callee.on("error", () => caller.destroy());
      caller.on("close", () => callee.destroy());
      caller.pipe(callee).pipe(caller);
    });
  }
}
