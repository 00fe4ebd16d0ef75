// What `sky view` and `--web` share: a server with no accounts, over one folder.
import { isIP } from "node:net";
import { hostname } from "node:os";
import { dirname } from "node:path";
import type { FastifyInstance } from "fastify";
import type { TournamentReader } from "../../tournament/report.ts";
import type { TuneReader } from "../../tuning/report.ts";
import type { RunEntry, RunList, Site } from "../api.ts";
import type { LogsFolder, Run } from "../runs/logs-folder.ts";
import { Recent } from "../runs/recent.ts";
import { matchDetails, runEntry, tournamentDetails, tuneDetails } from "../runs/run-entry.ts";
import type { AccessPolicy } from "./access.ts";
import { HttpError } from "./http-error.ts";
import { viewerRoutes } from "./routes.ts";
import { createServer } from "./server.ts";
import { openReader } from "./tournament-routes.ts";
import { addTuneRoutes } from "./tune-routes.ts";

export interface LocalOptions {
  logs: LogsFolder;
  site: Site;
  /** The address that it will listen on. */
  address: string | undefined;
  /** Whether callers see seeds, logs and the bots' own views. */
  trusted: boolean;
  rules?: AccessPolicy["rules"];
}

const LIST_SCHEMA: object = {
  querystring: {
    type: "object",
    properties: {
      offset: { type: "integer", minimum: 0, default: 0 },
      limit: { type: "integer", minimum: 1, maximum: 100, default: 25 },
    },
  },
};

export const isLoopback = (host: string = "localhost"): boolean =>
  host === "localhost" || host === "::1" || (isIP(host) === 4 && host.startsWith("127."));

/**
 * Another site could point its own name at this machine and then read its answers. An IP address cannot be abused in
 * that way.
 */
function isOwnName(hostHeader: string | undefined, address: string | undefined): boolean {
  const host = /^(?:\[(.+)\]|([^:]+))(?::\d+)?$/.exec(hostHeader?.toLowerCase() ?? "");
  const name = host?.[1] ?? host?.[2] ?? "";
  if (isLoopback(name)) return true;
  const own = hostname().toLowerCase();
  return !isLoopback(address) && (isIP(name) !== 0 || [address?.toLowerCase(), own, `${own}.local`].includes(name));
}

function folderPolicy({ logs, trusted, rules }: LocalOptions): AccessPolicy {
  return {
    async match(id) {
      const run = await logs.find(id);
      if (run?.kind !== "match") return undefined;
      const parent = await logs.find(dirname(dirname(id)));
      const tournament = parent?.kind === "tournament" ? parent.id : undefined;
      return {
        folder: run.folder,
        seats: trusted ? "all" : [],
        seed: trusted,
        live: true,
        download: trusted,
        tournament,
      };
    },
    async tournament(id) {
      const run = await logs.find(id);
      if (run?.kind !== "tournament") return undefined;
      return { folder: run.folder, seed: trusted, errors: trusted, matchId: (path) => `${id}/${path}` };
    },
    rules,
  };
}

function addRunList(app: FastifyInstance, logs: LogsFolder, tuneIn: (folder: string) => Promise<TuneReader>): void {
  const readers = new Recent<TournamentReader>({ spare: 25, close: (reader) => reader.close() });
  app.addHook("onClose", async () => readers.close());
  const finished = new WeakMap<Run, RunEntry>();
  async function entryOf(run: Run): Promise<RunEntry> {
    const entry =
      finished.get(run) ??
      (await runEntry(run, async ({ kind, folder }) => {
        if (kind === "match") return matchDetails(folder);
        if (kind === "tune") return tuneDetails((await tuneIn(folder)).summary());
        return tournamentDetails((await readers.get(folder, () => openReader(folder))).report());
      }));
    if (entry.state === "over" && !entry.problem) finished.set(run, entry);
    return entry;
  }
  app.get<{ Querystring: { offset: number; limit: number } }>(
    "/api/runs",
    { schema: LIST_SCHEMA },
    async ({ query: { offset, limit } }): Promise<RunList> => {
      const runs = await logs.list();
      return { total: runs.length, runs: await Promise.all(runs.slice(offset, offset + limit).map(entryOf)) };
    },
  );
}

export async function createLocalServer(options: LocalOptions): Promise<FastifyInstance> {
  const app = await createServer({
    site: options.site,
    async onRequest({ headers }) {
      if (isOwnName(headers.host, options.address)) return;
      throw new HttpError(
        421,
        "wrong_host",
        "This server does not accept that host name. Use the address that Sky printed.",
      );
    },
  });
  await app.register(viewerRoutes, { policy: folderPolicy(options) });
  addRunList(app, options.logs, addTuneRoutes(app, options.logs, options.trusted));
  return app;
}
