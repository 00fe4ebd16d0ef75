import type { Socket } from "node:net";
import { type handleUnaryCall, Server, ServerCredentials, type StatusObject } from "@grpc/grpc-js";
import { wireId } from "./messages.ts";
import { type NewPlayer, SERVICE } from "./service.ts";

const MAX_JOIN_BYTES: number = 4096;
const DRAIN_MS: number = 500;

/** Returns the player's seat, or why it gets none. */
export type Admit = (player: NewPlayer, peer: string) => number | Pick<StatusObject, "code" | "details">;

/** The engine's half of the service, on connections that the caller supplies. */
export interface JoinDesk {
  accept(socket: Socket): void;
  /** Answers that are on their way still arrive. */
  close(): void;
}

export function openJoinDesk(admit: Admit): JoinDesk {
  const server = new Server({
    "grpc.enable_channelz": 0,
    "grpc.max_receive_message_length": MAX_JOIN_BYTES,
    "grpc.max_concurrent_streams": 16,
    "grpc-node.max_session_memory": 1,
  });
  const join: handleUnaryCall<NewPlayer, { PlayerID: number }> = (call, reply) => {
    const seat = admit(call.request, call.getPeer());
    if (typeof seat === "number") reply(null, { PlayerID: wireId(seat) });
    else reply(seat);
  };
  server.addService({ Join: SERVICE.Join }, { Join: join });
  const injector = server.createConnectionInjector(ServerCredentials.createInsecure());
  let open = true;
  return {
    accept(socket: Socket): void {
      socket.on("error", () => {});
      if (open) injector.injectConnection(socket);
      else socket.destroy();
    },
    close(): void {
      if (!open) return;
      open = false;
      server.tryShutdown(() => {});
      setTimeout(() => server.forceShutdown(), DRAIN_MS).unref();
    },
  };
}
