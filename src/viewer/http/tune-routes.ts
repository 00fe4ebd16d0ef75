import { relative } from "node:path";
import type { FastifyInstance } from "fastify";
import { InputError, MachineError } from "../../base/errors.ts";
import type { TuneReader } from "../../tuning/report.ts";
import type { TuneInfo } from "../api.ts";
import type { LogsFolder } from "../runs/logs-folder.ts";
import { Recent } from "../runs/recent.ts";
import { HttpError } from "./http-error.ts";

const TUNE_SCHEMA: object = { summary: "A tuning run: its values and their history", tags: ["tunes"] };

/** Adds `/api/tunes/:id`, which only a trusted caller may use. Returns a function that opens a folder's reader. */
export function addTuneRoutes(
  app: FastifyInstance,
  logs: LogsFolder,
  trusted: boolean,
): (folder: string) => Promise<TuneReader> {
  const readers = new Recent<TuneReader>({ spare: 25, close: () => {} });
  app.addHook("onClose", async () => readers.close());
  // SQLite is loaded only once there is a tuning run to read.
  const readerOf = (folder: string): Promise<TuneReader> =>
    readers.get(folder, async () => new (await import("../../tuning/report.ts")).TuneReader(folder));

  app.get<{ Params: { id: string } }>("/api/tunes/:id", { schema: TUNE_SCHEMA }, async (request): Promise<TuneInfo> => {
    const run = trusted ? await logs.find(request.params.id) : undefined;
    if (run?.kind !== "tune") throw new HttpError(404, "not_found", "There is no such tuning run.");
    try {
      const { folder, entry: _entry, test: _test, faults, ...rest } = (await readerOf(run.folder)).report();
      const kept = faults.example?.folder;
      return { ...rest, faults: { ...faults, example: kept ? `${run.id}/${relative(folder, kept)}` : null } };
    } catch (error) {
      if (!(error instanceof InputError || error instanceof MachineError)) throw error;
      throw new HttpError(422, "unreadable", error.message);
    }
  });
  return readerOf;
}
