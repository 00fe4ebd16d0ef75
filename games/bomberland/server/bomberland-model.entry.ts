// The process behind a `ModelEndpoint`. It answers forward-model requests, and ignores every other message.
import type { Socket } from "node:net";
import type { WebSocket } from "ws";
import { createServerModel, type ForwardModel } from "../forward-model.ts";
import { Client, MAX_BOT_CONNECTIONS, parsePacket } from "./client.ts";
import { answerEvaluation, isEvaluation } from "./evaluation.ts";
import { maxRequestBytes } from "./evaluator.ts";
import { parseHead } from "./handshake.ts";
import type { FromModel, ModelSettings, ToModel } from "./model-endpoint.ts";
import { parseRequest } from "./request-json.ts";

const EVALUATIONS_PER_SECOND: number = 20_000;
/** Time for clients to read their close frame. */
const LINGER_MS: number = 250;

const clients: Set<Client> = new Set();
const arriving: (Socket | undefined)[] = [];
const sockets: Set<Socket> = new Set();
let setUp: (ModelSettings & { model: ForwardModel }) | undefined;

/** Sky may have exited, which is not an error. */
const tell = (message: FromModel): void => void process.send?.(message, () => {});

function admit(socket: WebSocket, model: ForwardModel, greeting: string): void {
  const client: Client = new Client(socket, EVALUATIONS_PER_SECOND, {
    onMessage(message: Buffer): undefined {
      const packet = client.isOpen ? parsePacket(message, parseRequest) : undefined;
      if (isEvaluation(packet)) client.send(answerEvaluation(model, packet));
    },
    onClose(problem: string | undefined): void {
      clients.delete(client);
      if (problem) tell({ kind: "dropped", problem });
    },
  });
  clients.add(client);
  client.send(greeting);
}

function serve(socket: Socket, request: Buffer): void {
  if (!setUp || socket.destroyed || sockets.size >= MAX_BOT_CONNECTIONS) {
    socket.destroy();
    return;
  }
  const { options, model, greeting } = setUp;
  sockets.add(socket.once("close", () => sockets.delete(socket)));
  const limit = maxRequestBytes(options.map_width * options.map_height);
  parseHead(socket, request).upgrade(limit, (opened) => admit(opened, model, greeting));
}

process.on("message", (message: ToModel, handle: unknown) => {
  if (message.kind === "set-up") setUp = { ...message.settings, model: createServerModel(message.settings.options) };
  else if (message.kind === "take") {
    // There is none if the connection closed on the way.
    arriving.push((handle as Socket | undefined)?.on("error", () => {}));
    tell({ kind: "taken" });
  } else {
    const socket = arriving.shift();
    if (socket) serve(socket, Buffer.from(message.request, "latin1"));
  }
});

process.on("disconnect", () => {
  for (const client of clients) client.close();
  setTimeout(() => process.exit(), LINGER_MS).unref();
});
