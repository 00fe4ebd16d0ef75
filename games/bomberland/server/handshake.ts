// Node's HTTP server would parse thousands of pipelined requests in one go, and times out only sockets that it
// accepted itself. One request head is all that a WebSocket needs.
import type { IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import { acknowledgePromptly } from "sky-arena/host";
import { type ServerOptions, type WebSocket, WebSocketServer } from "ws";

const MAX_HEAD_BYTES: number = 8 * 1024;
const HEAD_END: string = "\r\n\r\n";
const HEAD_TIMEOUT_MS: number = 10_000;

export interface Request {
  /** Everything that was read from the socket. */
  bytes: Buffer;
  query: URLSearchParams;
  /** Completes the handshake, or answers a request that is not a WebSocket upgrade with an HTTP error. */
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

/** `bytes` begins with a whole head. */
export function parseHead(socket: Socket, bytes: Buffer): Request {
  const end = bytes.indexOf(HEAD_END);
  const rest = bytes.subarray(end + HEAD_END.length);
  const [first = "", ...lines] = bytes.toString("latin1", 0, end).split("\r\n");
  const [method, url = ""] = first.split(" ");
  const headers = Object.fromEntries(
    lines.map((line) => {
      const colon = line.indexOf(":");
      return [line.slice(0, colon).toLowerCase(), line.slice(colon + 1).trim()];
    }),
  );
  return {
    bytes,
    query: new URLSearchParams(url.slice(url.indexOf("?") + 1)),
    upgrade(maxMessageBytes, onOpen): void {
      upgraderFor(maxMessageBytes).handleUpgrade(
        { method, url, headers } as IncomingMessage,
        socket,
        rest,
        (opened) => {
          acknowledgePromptly(socket);
          onOpen(opened);
        },
      );
    },
  };
}

/** Waits for a client's opening request. One that is too long or too slow is dropped. */
export function readRequest(socket: Socket, onRequest: (request: Request) => void): void {
  let received: Buffer = Buffer.alloc(0);
  const drop = (): void => void socket.destroy();
  const timer = setTimeout(drop, HEAD_TIMEOUT_MS).unref();
  function onData(chunk: Buffer): void {
    received = Buffer.concat([received, chunk]);
    if (!received.subarray(0, MAX_HEAD_BYTES).includes(HEAD_END)) {
      if (received.length >= MAX_HEAD_BYTES) drop();
      return;
    }
    clearTimeout(timer);
    socket.off("data", onData).off("end", drop);
    onRequest(parseHead(socket, received));
  }
  socket.on("error", drop).on("end", drop).on("data", onData);
  socket.once("close", () => clearTimeout(timer));
  socket.resume();
}
