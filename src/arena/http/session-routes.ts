import * as z from "zod";
import { TimeAllowance } from "../play/time-allowance.ts";
import type { RouteContext } from "./router.ts";

const names: z.ZodType = z.array(z.string());

const sessionInfo = z.object({
  id: z.string(),
  game: z.object({ name: z.string(), min_players: z.int(), max_players: z.int() }),
  status: z.enum(["initialized", "await_turn", "complete"]),
  turn_number: z.int(),
  players: names,
  players_turn: names,
  winners: names,
  losers: names,
});

const tableView = sessionInfo.extend({
  seat: z.int(),
  seats: names,
  options: z.unknown(),
  state: z.object({ private: z.null(), public: z.unknown(), players: z.record(z.string(), z.unknown()) }),
  game_stuff: z.unknown().describe("What a bot in this seat would be sent"),
  scores: z.array(z.number().nullable()),
  logs: z.array(z.object({ channel: z.string().optional(), text: z.string() })),
  scene: z.unknown().describe("The scene that this seat sees, with its controls"),
  match: z.string().nullable().describe("The match in which a game against bots is recorded"),
});

const newSession = z.strictObject({
  game: z.string(),
  options: z.unknown().optional().describe("Default: the arena's options"),
  listed: z.boolean().default(false).describe("Whether all users can see the session while it waits for players"),
  against: z
    .array(z.int())
    .min(1)
    .max(63)
    .optional()
    .describe("Bots to play against. The game then starts automatically"),
  seat: z.int().min(0).optional().describe("Your seat in a game against bots. Default: any"),
});

export function sessionRoutes({ route, arena: { tables }, contest, limits }: RouteContext): void {
  const access = "user";
  const allowance = new TimeAllowance(contest.config.quotas["session-time"]);
  const moveSchema = z.strictObject({ move: z.unknown() });

  route(
    "GET /api/sessions",
    { summary: "Your sessions, and listed ones that are waiting for players", access, answer: z.array(sessionInfo) },
    ({ user }) => tables.list(user),
  );
  route(
    "POST /api/sessions",
    { summary: "Create a session", access, body: newSession, answer: z.object({ id: z.string() }) },
    async ({ user, body, reply }) => {
      if (body.against) await limits.challenges(reply);
      return { id: await allowance.spend(user.id, () => tables.create(user, body)) };
    },
  );
  route("GET /api/sessions/:id", { summary: "Your view of a session", access, answer: tableView }, ({ user, params }) =>
    allowance.spend(user.id, () => tables.view(params.id, user.name)),
  );
  route(
    "GET /api/sessions/:id/events",
    { summary: "Your view after every change, as server-sent events", access, type: "text/event-stream" },
    ({ user, params, reply }) =>
      allowance.spend(user.id, () => tables.feed(params.id, user)).join(reply.request, reply),
  );
  const calls = [
    ["join", "Take a seat"],
    ["leave", "Give up your seat"],
    ["start", "Start the game"],
  ] as const;
  for (const [call, summary] of calls) {
    route(`POST /api/sessions/:id/${call}`, { summary, access }, ({ user, params }) =>
      allowance.spend(user.id, () => tables[call](params.id, user)),
    );
  }
  route("POST /api/sessions/:id/turn", { summary: "Make a move", access, body: moveSchema }, ({ user, params, body }) =>
    allowance.spend(user.id, () => tables.turn(params.id, user, body.move)),
  );
}
