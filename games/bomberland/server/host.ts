// `sky host bomberland`: a replacement for the original server.
import { randomUUID } from "node:crypto";
import { createServer } from "node:net";
import { createRandom, type HostCommand, type HostContext, InvalidOptions } from "sky-arena/game";
import { excerpt, InputError, listen, readFlags } from "sky-arena/host";
import type { WebSocket } from "ws";
import { MAX_SIDE } from "../options.ts";
import { agentOf } from "../packets.ts";
import type { Bomberland } from "../play.ts";
import { AdminDesk } from "./admin.ts";
import { MAX_PACKET_BYTES, refuse } from "./client.ts";
import { maxRequestBytes } from "./evaluator.ts";
import { type HostSettings, readSettings } from "./flags.ts";
import { GameLoop } from "./game-loop.ts";
import { readRequest } from "./handshake.ts";

const MAX_CONNECTIONS: number = 256;

const HELP: string = `Usage: sky host bomberland [--rules 2021|v4] [--host ADDRESS] [--logs DIR] [--seed N]

Serves Bomberland over WebSocket. Everything else is set by the original's environment variables,
such as PORT (3000), WORLD_SEED, PRNG_SEED, TICK_RATE_HZ and TRAINING_MODE_ENABLED.
games/bomberland/README.md lists them.

Example:
  WORLD_SEED=1234 sky host bomberland --rules v4`;

/** Returns the reason if the client is refused. */
function join(
  socket: WebSocket,
  query: URLSearchParams,
  { loop, desk, settings, say }: { loop: GameLoop; desk: AdminDesk; settings: HostSettings; say(line: string): void },
): string | undefined {
  const role = query.get("role") ?? "agent";
  if (role === "spectator") loop.room.watch(socket, role);
  else if (role === "admin") {
    if (!settings.adminEnabled) return "the admin role is turned off";
    desk.admit(socket);
  } else if (role === "agent") {
    const seat = settings.seats.get(query.get("agentId") ?? "");
    if (seat === undefined) return "unknown agentId";
    if (loop.room.isTaken(seat)) return "this seat is taken";
    const name = excerpt(query.get("name") || agentOf(seat), 40);
    loop.names[seat] = name;
    loop.room.seat(socket, seat);
    say(`Agent ${agentOf(seat)} has connected: ${name}`);
    loop.startIfFull();
  } else return "the role must be agent, spectator or admin";
  return undefined;
}

async function serve(game: Bomberland, context: HostContext, settings: HostSettings): Promise<void> {
  let onDone = (): void => {};
  let onFailure = (_error: unknown): void => {};
  const done = new Promise<void>((resolve, reject) => {
    [onDone, onFailure] = [resolve, reject];
  });
  const say = (line: string): void => (settings.verbose ? context.print(line) : undefined);
  const loop = new GameLoop(settings, {
    open: (options, names) => context.openGame(game, { options, names }),
    print: (line) => context.print(line),
    warn: (line) => context.warn(line),
    say,
    onDone,
    onFailure,
  });
  const desk = new AdminDesk(loop, settings.options, onFailure);
  let isOpen = true;
  const server = createServer((socket) =>
    readRequest(socket, ({ query, upgrade }) => {
      const isAdmin = settings.adminEnabled && query.get("role") === "admin";
      upgrade(isAdmin ? maxRequestBytes(MAX_SIDE ** 2) : MAX_PACKET_BYTES, (opened) => {
        const reason = isOpen ? join(opened, query, { loop, desk, settings, say }) : "the server is stopping";
        if (reason) refuse(opened, reason);
      });
    }),
  );
  const listening = listen(server, { port: settings.port, address: context.address, maxConnections: MAX_CONNECTIONS });
  try {
    const { rules, world_seed, prng_seed } = settings.options;
    const { endpoint } = await listening;
    say(`Bomberland (${rules}) is at ws://${endpoint}/ with WORLD_SEED=${world_seed} PRNG_SEED=${prng_seed}`);
    context.signal.addEventListener("abort", () => onDone(), { once: true });
    if (!context.signal.aborted) await done;
  } finally {
    isOpen = false;
    desk.close();
    try {
      loop.close();
    } finally {
      await (await listening).close();
    }
  }
}

async function host(game: Bomberland, context: HostContext): Promise<number> {
  const { flags, words } = readFlags(context.args, { "--rules": "value", "--help": "switch", "-h": "switch" });
  if (flags["--help"] || flags["-h"]) {
    context.print(HELP);
    return 0;
  }
  if (words[0] !== undefined) {
    throw new InputError(`Unexpected "${excerpt(words[0], 40)}". Set Bomberland's flags as environment variables.`);
  }
  const random = createRandom(context.seed ?? randomUUID());
  const settings = readSettings(context.env, flags["--rules"] ?? "2021", () => random.int(1_000_000));
  try {
    await serve(game, context, settings);
  } catch (error) {
    throw error instanceof InvalidOptions ? new InputError(`Cannot generate the map: ${error.message}.`) : error;
  }
  context.signal.throwIfAborted();
  return 0;
}

export function hostCommand(game: Bomberland): HostCommand {
  return (context) => host(game, context);
}
