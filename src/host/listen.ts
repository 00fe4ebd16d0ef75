import { once } from "node:events";
import { type AddressInfo, isIPv6, type Server, type Socket } from "node:net";
import { codeOf, MachineError, messageOf } from "../base/errors.ts";
import { excerpt } from "../base/text.ts";

export interface ListenOptions {
  /** 0 picks a free port. */
  port: number;
  /** Default: loopback. */
  address?: string | undefined;
  /** The maximum number of connections. Further ones are closed immediately. Default: 1000. */
  maxConnections?: number;
}

export interface Listener {
  readonly port: number;
  /** As in `127.0.0.1:4242`. */
  readonly endpoint: string;
  /** Stops accepting connections, gives open ones a moment to finish, and then destroys them. */
  close(): Promise<void>;
}

const CLOSE_GRACE_MS: number = 500;

const CAUSES: Record<string, string> = {
  EADDRINUSE: "the port is in use. Stop the program that is using it, or choose another port.",
  EACCES: "permission denied. Ports below 1024 need privileges.",
  EADDRNOTAVAIL: "that is not an address of this machine.",
  ENOTFOUND: "that host name could not be resolved.",
  EAI_AGAIN: "that host name could not be resolved.",
};

const endpointOf = (address: string, port: number): string => `${isIPv6(address) ? `[${address}]` : address}:${port}`;

/** Explanations of why a server could not start, by error code. */
export function listenProblem(error: unknown, address: string, port: number): string {
  return `Cannot listen on ${excerpt(endpointOf(address, port))}: ${CAUSES[codeOf(error) ?? ""] ?? messageOf(error)}`;
}

/** Starts a `net` or `http` server. Rejects with a `MachineError` that names the cause. */
export async function listen(server: Server, options: ListenOptions): Promise<Listener> {
  const address = options.address || "127.0.0.1";
  const sockets = new Set<Socket>();
  server.maxConnections = options.maxConnections ?? 1000;
  server.on("connection", (socket) => {
    sockets.add(socket);
    socket.once("close", () => sockets.delete(socket));
  });
  try {
    await once(server.listen({ port: options.port, host: address }), "listening");
  } catch (error) {
    throw new MachineError(listenProblem(error, address, options.port));
  }
  // A failed accept, for example when file descriptors run out, affects only that one client.
  server.on("error", () => {});

  const bound = server.address() as AddressInfo;
  return {
    port: bound.port,
    endpoint: endpointOf(bound.address, bound.port),
    async close(): Promise<void> {
      const grace = setTimeout(() => {
        for (const socket of sockets) socket.destroy();
      }, CLOSE_GRACE_MS);
      await new Promise((resolve) => server.close(resolve));
      clearTimeout(grace);
    },
  };
}
