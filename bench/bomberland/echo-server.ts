import { createServer, type Server } from "node:http";
import { WebSocketServer } from "ws";

/** Answers each message with a fixed one of the given size, and looks at neither. */
export function createEchoServer(answerBytes: number): Server {
  const answer = Buffer.alloc(answerBytes, "x");
  const server = createServer();
  new WebSocketServer({ server }).on("connection", (socket) => {
    socket.send("hello");
    socket.on("message", () => socket.send(answer, { binary: false }));
  });
  return server;
}
