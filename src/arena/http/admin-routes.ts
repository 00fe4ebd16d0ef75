import * as z from "zod";
import { botEntry, type Health, health, switches } from "../api.ts";
import { describeBotEntry } from "../describe-bots.ts";
import { requireBot } from "./bot-routes.ts";
import type { RouteContext } from "./router.ts";

export function adminRoutes({ route, arena, contest }: RouteContext): void {
  const { store, config } = contest;
  const access = "admin";

  route(
    "GET /api/admin/health",
    { summary: "What the arena is working on, and its recent problems", access, answer: health },
    (): Health => ({
      playing: arena.ladder.playing,
      slots: arena.runner.slots,
      checking: arena.submissions.pending().length,
      notices: contest.notices,
    }),
  );
  route(
    "PATCH /api/admin/switches",
    {
      summary: "Open or close registration, pause the ladder, freeze submissions",
      access,
      body: switches.partial().strict(),
    },
    ({ body }) => contest.flip(body),
  );

  route("GET /api/admin/bots", { summary: "Every bot", access, answer: z.array(botEntry) }, () =>
    store.bots.all().flatMap((bot) => (config.games.has(bot.game) ? describeBotEntry(contest, bot) : [])),
  );
  route(
    "PATCH /api/admin/bots/:id",
    { summary: "Take a bot off the ladder, or put it back", access, body: z.strictObject({ disabled: z.boolean() }) },
    ({ params, body }) => store.bots.setDisabled(requireBot(contest, params.id).id, body.disabled),
  );

  route(
    "PUT /api/admin/session-games/:name",
    { summary: "Register one of the arena's games for sessions", access },
    ({ params }) => arena.tables.offer(params.name, true),
  );
  route(
    "DELETE /api/admin/session-games/:name",
    { summary: "Unregister a game; sessions in progress continue", access },
    ({ params }) => arena.tables.offer(params.name, false),
  );

  route("DELETE /api/admin/ratings", { summary: "Reset every rating", access }, () => store.bots.resetRatings());
  route("DELETE /api/admin/bots", { summary: "Delete every team's bots", access }, async () => {
    arena.removeAllBots();
    await arena.sweep();
  });
  route(
    "DELETE /api/admin/everything",
    { summary: "Delete all teams, bots, matches and finals; admins stay", access },
    () => arena.removeEverything(),
  );
  route(
    "DELETE /api/admin/unused-files",
    { summary: "Remove unused files", access, answer: z.object({ removed: z.int() }) },
    async () => ({ removed: await arena.sweep() }),
  );
}
