import { once } from "node:events";
import { createServer } from "node:net";
import { devNull } from "node:os";
import type { Game, HostCommand, HostContext } from "sky-arena/game";
import { InputError, listen, MachineError, readFlags, readPort, startTicker } from "sky-arena/host";
import { MAX_SEATS, type Options } from "../options.ts";
import type { Order, State } from "../rules.ts";
import type { Spectacle, View } from "../views.ts";
import { acceptClient, type Client, type ClientHandler } from "./client.ts";
import { parseConfig } from "./config.ts";
import { Lobby } from "./lobby.ts";

type MiniRts = Game<Options, State, string[], View, Spectacle, Order>;

const USAGE: string = "Usage: sky host mini-rts PORT [CONFIG] [--host ADDRESS] [--seed N] [--logs FOLDER] [--web]";
const HELP: string = `${USAGE}

Serves mini-RTS until Ctrl-C. Port 0 picks a free one. CONFIG is a file of settings such as "millis 100".

Example:
  sky host mini-rts 4000 config.txt`;

/** As in the original, a wrong call, file or port gives status 1, and Ctrl-C gives 0. */
export function hostOf(game: MiniRts): HostCommand {
  return async (context) => {
    try {
      await serve(game, context);
      return 0;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof MachineError)) throw error;
      context.warn(error.message);
      return 1;
    }
  };
}

async function serve(game: MiniRts, context: HostContext): Promise<void> {
  const { flags, words } = readFlags(context.args, { "--help": "switch", "-h": "switch" });
  if (flags["--help"] || flags["-h"]) return context.print(HELP);
  const [portText, path = devNull] = words;
  if (portText === undefined || words.length > 2) throw new InputError(USAGE);
  const port = readPort("The port", portText);
  const settings = parseConfig(path === devNull ? "" : context.readFile(path), path);

  const options = { ...settings, hosted: true, ticks: Number.MAX_SAFE_INTEGER };
  const lobby = new Lobby(settings, {
    openGame: (names) => context.openGame(game, { options, names }),
    log: (line) => context.print(line),
  });
  // A failure inside an event, such as a replay that cannot be written, ends the server like Ctrl-C and is then thrown.
  const failure = new AbortController();
  const guarded = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      failure.abort(error);
    }
  };
  const clients = new Set<Client>();
  const handler: ClientHandler = {
    request: (client, request) => guarded(() => lobby.request(client, request)),
    gone(client, reason): void {
      clients.delete(client);
      guarded(() => lobby.gone(client, reason));
    },
  };
  const server = createServer((socket) => clients.add(acceptClient(socket, settings, handler)));
  const listener = await listen(server, { port, address: context.address, maxConnections: MAX_SEATS });
  const ticker = startTicker(settings.millis / 1000, () => guarded(() => lobby.tick()));
  context.print(`mini-RTS is listening on ${listener.endpoint}`);

  if (!context.signal.aborted) await Promise.race([once(context.signal, "abort"), once(failure.signal, "abort")]);
  ticker.stop();
  guarded(() => lobby.close());
  for (const client of clients) client.close();
  await listener.close();
  failure.signal.throwIfAborted();
}
