import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { status } from "@grpc/grpc-js";
import type { HostContext } from "sky-arena/game";
import { excerpt, listen } from "sky-arena/host";
import { type Admit, openJoinDesk } from "../grpc/join-desk.ts";
import type { HostConfig } from "./config.ts";

export interface Entrant {
  name: string;
  /** `HOST:PORT`, where it serves. */
  address: string;
}

const MAX_NAME_LENGTH: number = 64;
const ADDRESS: RegExp = /^([\w.-]*|\[[\da-f:.]+\]):(\d{1,5})$/i;

/**
 * Only a host and a port are accepted. If a bot gives a wildcard address, Sky uses the address that it connected from.
 */
function addressOf(named: string, peer: string): string | undefined {
  const [, host, port] = ADDRESS.exec(named.trim()) ?? [];
  if (host === undefined || Number(port) < 1 || Number(port) > 65535) return undefined;
  if (!["", "0.0.0.0", "[::]"].includes(host)) return `${host}:${port}`;
  const caller = peer.slice(0, peer.lastIndexOf(":"));
  return `${caller.includes(":") ? `[${caller}]` : caller}:${port}`;
}

/** Keeps the join window open, and returns the bots that joined, in order. */
export async function gatherEntrants(
  config: HostConfig,
  seats: number,
  context: Pick<HostContext, "signal" | "print">,
): Promise<Entrant[]> {
  const entrants: Entrant[] = [];
  const complete = new AbortController();
  const admit: Admit = (player, peer) => {
    const address = addressOf(player.serverAddress, peer);
    if (!address) return { code: status.INVALID_ARGUMENT, details: "serverAddress must be HOST:PORT" };
    const name = excerpt(player.name.trim(), MAX_NAME_LENGTH) || "unnamed";
    // A bot calls again if the answer took over a second.
    const known = entrants.findIndex((entrant) => entrant.address === address && entrant.name === name);
    if (known !== -1) return known;
    if (entrants.length === seats) return { code: status.RESOURCE_EXHAUSTED, details: "the game is full" };
    entrants.push({ name, address });
    context.print(`Player ${entrants.length} is ${name}, at ${address}.`);
    if (entrants.length === config.players) complete.abort();
    return entrants.length - 1;
  };

  const desk = openJoinDesk(admit);
  const listener = await listen(createServer({ noDelay: true }, desk.accept), config);
  context.print(`Listening on ${listener.endpoint}. Bots may join for ${config.joinTimeout} s.`);
  const signal = AbortSignal.any([context.signal, complete.signal]);
  await sleep(config.joinTimeout * 1000, undefined, { signal }).catch(() => {});
  desk.close();
  await listener.close();
  context.signal.throwIfAborted();
  return entrants;
}
