// Node's HTTP server would parse thousands of pipelined requests in one go, and times out only sockets that it
// accepted itself. One request head is all that a WebSocket needs.
import type { IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import { type ServerOptions, type WebSocket, WebSocketServer } from "ws";

const MAX_HEAD_BYTES: number = 8 * 1024;
const HEAD_TIMEOUT_MS: number = 10_000;

export interface Request {
  query: URLSearchParams;
  /** Completes the handshake, or answers a request that is none with an HTTP error. */
  upgrade(maxMessageBytes: number, onOpen: (socket: WebSocket) => void): void;
}

function upgraderFor(maxPayload: number): WebSocketServer {
  const options: ServerOptions & { maxFragments: number; closeTimeout: number } = {
    noServer: true,
    clientTracking: false,
    maxPayload,
    maxFragments: 1024,
    closeTimeout: 5000,
    // One message for each pass of the event loop, so that no backlog keeps a tick waiting.
    allowSynchronousEvents: false,
  };
  return new WebSocketServer(options);
}

function parseRequest(socket: Socket, head: string, rest: Buffer): Request {
  const [first = "", ...lines] = head.split("\r\n");
  const [method, url = ""] = first.split(" ");
  const headers = Object.fromEntries(
    lines.map((line) => {
      const colon = line.indexOf(":");
      return [line.slice(0, colon).toLowerCase(), line.slice(colon + 1).trim()];
    }),
  );
  return {
    query: new URLSearchParams(url.slice(url.indexOf("?") + 1)),
    upgrade: (maxMessageBytes, onOpen) =>
      upgraderFor(maxMessageBytes).handleUpgrade({ method, url, headers } as IncomingMessage, socket, rest, onOpen),
  };
}

/** Waits for a client's opening request. One that is too long or too slow is dropped. */
export function readRequest(socket: Socket, onRequest: (request: Request) => void): void {
  let received: Buffer = Buffer.alloc(0);
  const drop = (): void => void socket.destroy();
  const timer = setTimeout(drop, HEAD_TIMEOUT_MS).unref();
  function onData(chunk: Buffer): void {
    received = Buffer.concat([received, chunk]);
    const end = received.subarray(0, MAX_HEAD_BYTES).indexOf("\r\n\r\n");
    if (end < 0) {
      if (received.length >= MAX_HEAD_BYTES) drop();
      return;
    }
    clearTimeout(timer);
    socket.off("data", onData).off("end", drop);
    onRequest(parseRequest(socket, received.toString("latin1", 0, end), received.subarray(end + 4)));
  }
  socket.on("error", drop).on("end", drop).on("data", onData);
  socket.once("close", () => clearTimeout(timer));
  socket.resume();
}
