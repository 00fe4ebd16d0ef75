import { isLoopback } from "../viewer/http/local-server.ts";
import { listen } from "../viewer/http/server.ts";
import { Arena } from "./arena.ts";
import { loadConfig } from "./config/config.ts";
import { createArenaServer } from "./http/server.ts";
import { newToken } from "./secrets.ts";

export interface ServeOptions {
  /** The folder for the database and the matches. It is made if it is missing. */
  data: string;
  /** The path of a configuration file. */
  config?: string | undefined;
  /** The games to offer, if the configuration lists none. Default: all. */
  games?: readonly string[] | undefined;
  /** 0 picks a free port. */
  port?: number | undefined;
  /** Default: loopback. */
  address?: string | undefined;
  /** Matches at once on this machine. Default: one for each core. */
  jobs?: number | undefined;
  /** A `redis://` URL. The ladder's and the finals' matches then go to `sky worker`s. */
  queue?: string | undefined;
  /** Creates an `adminLink` even if there is already an admin. */
  adminLink?: boolean | undefined;
  /** Called with problems that are not any team's fault. */
  onNotice?: ((text: string) => void) | undefined;
}

export interface RunningArena {
  /** Where it listens. */
  url: string;
  /** A one-time link that creates an admin. Set if the arena has no admin yet. */
  adminLink: string | undefined;
  close(): Promise<void>;
}

/** Starts an arena: accounts, submissions, a ladder and live games. */
export async function serveArena(options: ServeOptions): Promise<RunningArena> {
  const { data, port, address, jobs, queue, onNotice } = options;
  const config = await loadConfig(options.config, options.games);
  const arena = await Arena.open(config, data, { jobs, queue, onNotice });
  try {
    const adminToken = options.adminLink || arena.contest.store.users.count(true) === 0 ? newToken() : undefined;
    const server = await listen(await createArenaServer(arena, { address, adminToken }), { port, address });
    if (!isLoopback(address) && !config.url?.startsWith("https:")) {
      onNotice?.(
        "Passwords are sent over the network unencrypted. Unless you trust the network, put a TLS proxy in front of the arena.",
      );
    }
    let closing: Promise<void> | undefined;
    return {
      url: server.url,
      // A URL fragment never appears in a proxy's log.
      adminLink: adminToken && `${new URL(config.url ?? server.url).origin}${config.base}/setup#${adminToken}`,
      close: () => (closing ??= server.close().then(() => arena.close())),
    };
  } catch (error) {
    await arena.close();
    throw error;
  }
}
