import { createServer } from "node:net";
import type { HostCommand, HostContext } from "sky-arena/game";
import { InputError, listen, MachineError } from "sky-arena/host";
import type { ZappyGame } from "../game-type.ts";
import { HOST_USAGE, type HostSettings, readHostFlags } from "./host-flags.ts";
import { ZappyServer } from "./server.ts";

/** The original server's one status for failure. */
const FAILURE: number = 84;
const MAX_CONNECTIONS: number = 4000;

async function serve(zappy: ZappyGame, context: HostContext, settings: HostSettings): Promise<void> {
  const door = createServer();
  const listener = await listen(door, {
    port: settings.port,
    address: context.address,
    maxConnections: MAX_CONNECTIONS,
  });
  let server: ZappyServer | undefined;
  try {
    await new Promise<void>((quit) => {
      server = new ZappyServer(zappy, context, settings, quit);
      door.on("connection", (socket) => server?.accept(socket));
      context.print(`Zappy is listening on ${listener.endpoint}`);
      context.signal.addEventListener("abort", () => quit());
      if (context.signal.aborted) quit();
    });
  } finally {
    server?.close();
    await listener.close();
  }
}

async function host(zappy: ZappyGame, context: HostContext): Promise<number> {
  let settings: HostSettings | undefined;
  try {
    settings = readHostFlags(context.args, context.env);
    if (settings) await serve(zappy, context, settings);
    else context.print(HOST_USAGE);
    context.signal.throwIfAborted();
    return 0;
  } catch (error) {
    if (!(error instanceof InputError || error instanceof MachineError)) throw error;
    context.warn(settings ? error.message : `${error.message}\n\n${HOST_USAGE}`);
    return FAILURE;
  }
}

export function hostOf(zappy: ZappyGame): HostCommand {
  return (context) => host(zappy, context);
}
