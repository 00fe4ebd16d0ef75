import { statSync } from "node:fs";
import { dirname } from "node:path";
import type { Listening } from "./http/listening.ts";
import { createLocalServer } from "./http/local-server.ts";
import { listen } from "./http/server.ts";
import { LogsFolder } from "./runs/logs-folder.ts";
import { projectRules } from "./runs/project-rules.ts";

export interface ViewOptions {
  /** A folder of runs, or one run. It need not exist yet. */
  folder: string;
  /** Default: the usual port, or a free one if that is taken. */
  port?: number;
  /** Default: loopback. */
  address?: string;
  /** A user's game that is not in `./games`, to rebuild what its bots saw. */
  game?: string;
  signal?: AbortSignal;
}

/** What `sky view` does: shows all that a folder holds to whoever can reach the port. */
export async function serveView(options: ViewOptions): Promise<Listening> {
  const { folder, address } = options;
  const rules = await projectRules(options.game);
  const isFile = statSync(folder, { throwIfNoEntry: false })?.isFile();
  const logs = await LogsFolder.open(isFile ? dirname(folder) : folder);
  const { only } = logs;
  const home = only && `/${only.kind === "match" ? "matches" : `${only.kind}s`}/${encodeURIComponent(only.id)}`;
  const site = { kind: "viewer", title: "Sky", home } as const;
  return listen(await createLocalServer({ logs, site, address, trusted: true, rules }), options);
}
