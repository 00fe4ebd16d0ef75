import { setTimeout as sleep } from "node:timers/promises";
import * as z from "zod";
import { HttpError } from "../../viewer/http/http-error.ts";
import { runEntry, runSchema } from "../workbench/run-api.ts";
import { uploadLimit } from "./bot-routes.ts";
import { actsFor } from "./caller.ts";
import type { RouteContext } from "./router.ts";

const runQuery = z.object({
  wait: z.coerce.number<number>().min(0).max(30).default(0).describe("How many seconds to wait for it to finish"),
});

export function runRoutes({ route, arena: { runs }, contest, limits }: RouteContext): void {
  route(
    "POST /api/runs",
    {
      summary: "Start a test run: a private, unrated match between a draft and a bot",
      access: "user",
      body: runSchema,
      answer: runEntry,
      bodyLimit: uploadLimit(contest),
    },
    async ({ user, body, reply }) => (await runs.start(user, body, () => limits.runs(reply))).entry,
  );

  route(
    "GET /api/runs/:id",
    { summary: "One of your recent test runs", access: "user", query: runQuery, answer: runEntry },
    async ({ user, params, query }) => {
      const run = runs.find(params.id);
      if (!run || !actsFor(user, run.user))
        throw new HttpError(404, "not_found", "There is no such test run. It may have expired.");
      await Promise.race([run.done, sleep(1000 * query.wait, undefined, { ref: false })]);
      return run.entry;
    },
  );
}
