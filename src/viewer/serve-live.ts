import { once } from "node:events";
import type { ServerResponse } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { SUMMARY_FILE } from "../match/output/summary.ts";
import type { Showing } from "./api.ts";
import type { Listening } from "./http/listening.ts";
import { createLocalServer, isLoopback } from "./http/local-server.ts";
import { listen } from "./http/server.ts";
import { type DrawableGame, type WatchedFrame, WatchedGame } from "./live/watched-game.ts";
import { LogsFolder, type Run } from "./runs/logs-folder.ts";
import { projectRules } from "./runs/project-rules.ts";
import { statRunFile } from "./runs/run-files.ts";

const RESULT_SHOWN_MS: number = 4000;
const STREAMS_END_MS: number = 5000;
const RESULT_FETCH_MS: number = 700;
/** As a folder it holds no runs, and never will. */
const NO_LOGS: string = "/dev/null";

export interface LiveOptions {
  /** The folder in which games save their replays. If it is omitted, only what is passed to `show` is served. */
  logs?: string;
  /** Default: the usual port, or a free one if that is taken. */
  port?: number;
  /**
   * Default: loopback. On any other address, seeds, logs and the bots' own views are not served, since players can
   * connect too.
   */
  address?: string;
  signal?: AbortSignal;
}

export interface LiveServer extends Listening {
  /** Shows a game that has no replay. Call it whenever the game changes. */
  show(game: DrawableGame, frame: WatchedFrame): void;
}

/** The newest of the matches that have no summary yet, or else the newest of all. */
async function newestRunning(matches: readonly Run[]): Promise<Run | undefined> {
  for (const run of matches.slice(0, 100)) if (!(await statRunFile(run.folder, SUMMARY_FILE))) return run;
  return matches[0];
}

/** What `--web` does: a page that follows the games of a host, or one that is only watched. */
export async function serveLive(options: LiveOptions): Promise<LiveServer> {
  const { address } = options;
  const logs = await LogsFolder.open(options.logs ?? NO_LOGS);
  const earlier = new Set((await logs.list()).map(({ id }) => id));
  const watched = new WatchedGame();
  const site = { kind: "live", title: "Sky" } as const;
  const app = await createLocalServer({
    logs,
    site,
    address,
    trusted: isLoopback(address),
    rules: await projectRules(),
  });
  watched.addRoutes(app);
  const streams = new Set<ServerResponse>();
  let hadSpectators = false;
  app.server.on("request", (request, response) => {
    if (!request.url?.endsWith("/events")) return;
    hadSpectators = true;
    streams.add(response.on("close", () => streams.delete(response)));
  });
  app.get<{ Querystring: { current?: unknown } }>("/api/showing", async ({ query }): Promise<Showing> => {
    if (watched.hasBegun) return { watched: watched.started, match: null };
    const matches = (await logs.list()).filter(({ id, kind }) => kind === "match" && !earlier.has(id));
    // Nobody is taken away from a game before its end, however many others begin.
    const current = matches.find(({ id }) => id === query.current);
    const ended = current && (await statRunFile(current.folder, SUMMARY_FILE));
    const stays = current && (!ended || Date.now() - ended.mtimeMs < RESULT_SHOWN_MS);
    return { watched: null, match: (stays ? current : await newestRunning(matches))?.id ?? null };
  });
  const { url, close: stop } = await listen(app, { port: options.port, address });
  async function close(): Promise<void> {
    // A host exits with its game. Its spectators need a moment more, to be told how that ended.
    const ending = [...streams].map((stream) => once(stream, "close"));
    watched.publish("over");
    await Promise.race([Promise.allSettled(ending), sleep(STREAMS_END_MS, undefined, { ref: false })]);
    if (hadSpectators) await sleep(RESULT_FETCH_MS);
    await stop();
  }
  if (options.signal?.aborted) await close();
  else options.signal?.addEventListener("abort", close, { once: true });
  return { url, close, show: (game, frame) => watched.show(game, frame) };
}
