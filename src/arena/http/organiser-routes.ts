import type { FastifyReply } from "fastify";
import * as z from "zod";
import { termsSchema } from "../config/terms.ts";
import { finalCsv, ladderCsv, sourcesZip } from "../organiser/exports.ts";
import { importRoster, rosterResult, rosterSchema } from "../organiser/roster.ts";
import { requireFinal } from "./final-routes.ts";
import { idOf, type RouteContext } from "./router.ts";

const ROSTER_BYTES: number = 2 ** 20;
const CSV: string = "text/csv";

function attach(reply: FastifyReply, name: string, type: string): void {
  reply.type(type === CSV ? `${CSV}; charset=utf-8` : type);
  reply.header("content-disposition", `attachment; filename="${name.replace(/[^\w.-]/g, "_")}"`);
}

export function organiserRoutes({ route, contest }: RouteContext): void {
  const { store } = contest;
  const access = "admin";

  route(
    "GET /api/admin/terms",
    { summary: "The contest's times, join code, privacy, disk limit and welcome text", access, answer: termsSchema },
    () => contest.terms,
  );
  route(
    "PATCH /api/admin/terms",
    { summary: "Change the contest's settings; null clears a setting", access, body: termsSchema },
    async ({ body }) => {
      contest.amendTerms(body);
      await contest.trimMatches();
    },
  );

  route(
    "POST /api/admin/announcements",
    {
      summary: "Post an announcement, in Markdown",
      access,
      body: z.strictObject({ text: z.string().trim().min(1).max(2000) }),
      answer: z.object({ id: z.int() }),
    },
    ({ body }) => ({ id: store.messages.add(null, body.text) }),
  );
  route("DELETE /api/admin/announcements/:id", { summary: "Remove an announcement", access }, ({ params }) =>
    store.messages.remove(null, idOf(params.id)),
  );

  route(
    "POST /api/admin/roster",
    {
      summary: "Add teams from a CSV file, with passwords that are shown only once",
      access,
      body: rosterSchema,
      answer: rosterResult,
      bodyLimit: ROSTER_BYTES,
    },
    ({ body }) => importRoster(store, body),
  );

  route(
    "GET /api/admin/games/:name/ladder.csv",
    { summary: "A ladder, with its teams", access, type: CSV },
    ({ params, reply }) => {
      const { name } = contest.game(params.name);
      attach(reply, `${name}-ladder.csv`, CSV);
      return ladderCsv(contest, name);
    },
  );
  route(
    "GET /api/admin/finals/:id/standings.csv",
    { summary: "A final's standings, with its teams", access, type: CSV },
    async ({ params, reply }) => {
      const final = requireFinal(contest, params.id);
      const csv = await finalCsv(contest, final);
      attach(reply, `${final.game}-${params.id}.csv`, CSV);
      return csv;
    },
  );
  route(
    "GET /api/admin/sources.zip",
    { summary: "Every version of every team's bots", access, type: "application/zip" },
    ({ reply }) => {
      attach(reply, "sources.zip", "application/zip");
      return sourcesZip(store);
    },
  );
}
