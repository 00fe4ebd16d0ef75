import * as z from "zod";
import { HttpError } from "../../viewer/http/http-error.ts";
import type { Contest } from "../contest.ts";
import { type FinalPreview, finalId, finalPreview, finalSchema, finalShow } from "../finals/final-api.ts";
import type { Final } from "../store/finals.ts";
import { findFinal } from "./policy.ts";
import type { RouteContext } from "./router.ts";

/** Room for a map. */
const FINAL_BYTES: number = 2 ** 20;

const finalChanges = z.strictObject({
  running: z.boolean().optional(),
  revealed: z
    .int()
    .min(0)
    .nullable()
    .optional()
    .describe("Makes this many rounds public. Null makes all rounds public, including future ones"),
});

const showQuery = z.object({
  round: z.coerce.number<number>().int().min(0).optional().describe("Default: the latest public round"),
});

export function requireFinal(contest: Contest, id: string): Final {
  const final = findFinal(contest, id);
  if (final) return final;
  throw new HttpError(404, "not_found", "There is no such final.");
}

export function finalRoutes({ route, arena, contest }: RouteContext): void {
  const access = "admin";
  const planning = { access, body: finalSchema, bodyLimit: FINAL_BYTES } as const;
  function unchecked(game: string | undefined): number {
    const { name } = contest.game(game);
    return arena.submissions.pending().filter(({ bot }) => bot.game === name).length;
  }

  route(
    "GET /api/finals/:id",
    {
      summary: "A final with its teams, up to the last revealed round",
      access: "anyone",
      query: showQuery,
      answer: finalShow,
    },
    ({ params, query }) => arena.ceremony.show(requireFinal(contest, params.id), query.round),
  );
  route(
    "POST /api/admin/finals/preview",
    {
      summary: "Preview a final: which bots would enter, which would not, and how long it would take",
      ...planning,
      answer: finalPreview,
    },
    async ({ body }): Promise<FinalPreview> => ({
      ...(await arena.finals.preview(body)),
      checking: unchecked(body.game),
    }),
  );
  route(
    "POST /api/admin/finals",
    { summary: "Freeze a game's submissions and start its final", ...planning, answer: z.object({ id: z.string() }) },
    async ({ body }) => {
      if (unchecked(body.game) > 0) {
        throw new HttpError(
          409,
          "still_checking",
          "Submissions are still being checked. Freeze submissions, and try again soon.",
        );
      }
      const id = await arena.finals.start(body);
      await arena.ladder.interrupt();
      return { id: finalId(id) };
    },
  );
  route(
    "PATCH /api/admin/finals/:id",
    { summary: "Stop a final, resume it, or reveal more of its rounds", access, body: finalChanges },
    async ({ params, body }) => {
      const final = requireFinal(contest, params.id);
      if (body.revealed !== undefined) await arena.ceremony.reveal(final, body.revealed);
      if (body.running !== undefined) await arena.finals[body.running ? "resume" : "stop"](final.id);
    },
  );
  route("DELETE /api/admin/finals/:id", { summary: "Delete a final and its matches", access }, ({ params }) =>
    arena.finals.remove(requireFinal(contest, params.id).id),
  );
  route("PUT /api/admin/frozen-games/:name", { summary: "Freeze one game's submissions", access }, ({ params }) =>
    contest.freeze(contest.game(params.name).name, true),
  );
  route("DELETE /api/admin/frozen-games/:name", { summary: "Unfreeze one game", access }, ({ params }) =>
    contest.freeze(contest.game(params.name).name, false),
  );
}
