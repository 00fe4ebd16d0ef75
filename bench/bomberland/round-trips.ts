import { once } from "node:events";
import { WebSocket } from "ws";
import { timed } from "../measure.ts";

/** Many short rounds, of which the median escapes a busy machine's pauses. */
export const ROUNDS: number = 61;

/** Waits for the server's greeting. */
export async function connect(url: string): Promise<WebSocket> {
  const socket = new WebSocket(url);
  await once(socket, "message");
  return socket;
}

/** One request at a time. The client does no work of its own, which would flatter the slower server. */
export async function roundTripsPerSecond(socket: WebSocket, requests: readonly Buffer[]): Promise<number> {
  const seconds = await timed(
    () =>
      new Promise<void>((resolve) => {
        let sent = 0;
        const send = (): void => socket.send(requests[sent++] as Buffer, { binary: false });
        socket.on("message", (answer: Buffer) => {
          if (answer.length < 1000) return; // A tick, or the server's `info` of every second.
          if (sent < requests.length) send();
          else resolve();
        });
        send();
      }),
  );
  socket.removeAllListeners("message");
  return requests.length / seconds;
}
