import type { FastifyInstance, FastifyReply, FastifyRequest, FastifySchema, HTTPMethods } from "fastify";
import * as z from "zod";
import { GameError, InputError } from "../../base/errors.ts";
import { nearestIssue, plainIssues } from "../../base/schema-shape.ts";
import { excerpt } from "../../base/text.ts";
import { SessionError, type SessionErrorCode } from "../../game/sessions/session-error.ts";
import { HttpError } from "../../viewer/http/http-error.ts";
import type { Arena } from "../arena.ts";
import type { Contest } from "../contest.ts";
import { Refusal, type RefusalCode } from "../refusal.ts";
import type { User } from "../store/users.ts";
import { callerOf } from "./caller.ts";
import type { Limits } from "./limits.ts";

/**
 * Every route declares its access level. What a user may do to one bot or session is checked where that is looked up.
 */
type Access = "anyone" | "user" | "admin";

interface RouteSpec<Who extends Access, Body, Query> {
  summary: string;
  access: Who;
  body?: z.ZodType<Body>;
  query?: z.ZodType<Query>;
  /** The schema of the answer, for OpenAPI. Default: `{ "ok": true }`. */
  answer?: z.ZodType;
  /** The content type of an answer that is not JSON. */
  type?: string;
  /** Bytes. */
  bodyLimit?: number;
}

interface Call<Who extends Access, Body, Query> {
  user: Who extends "anyone" ? User | undefined : User;
  body: Body;
  query: Query;
  params: Record<"id" | "name" | "number" | "file", string>;
  reply: FastifyReply;
}

export type Route = <Who extends Access, Body = undefined, Query = undefined>(
  /** Such as `GET /api/bots/:id`. */
  address: string,
  spec: RouteSpec<Who, Body, Query>,
  handle: (call: Call<Who, Body, Query>) => unknown,
) => void;

/** What a file of routes is given. */
export interface RouteContext {
  route: Route;
  arena: Arena;
  contest: Contest;
  limits: Limits;
}

const REFUSAL_STATUSES: Record<RefusalCode, number> = {
  invalid_name: 400,
  weak_password: 400,
  frozen: 403,
  not_open: 403,
  deadline_passed: 403,
  bot_not_found: 404,
  game_not_found: 404,
  user_not_found: 404,
  final_running: 409,
  last_admin: 409,
  name_taken: 409,
  no_free_slot: 409,
  too_few_bots: 409,
  version_not_ok: 409,
  too_large: 413,
  too_many_requests: 429,
};

/** Any other refusal of a session conflicts with its state. */
const SESSION_STATUSES: Partial<Record<SessionErrorCode, number>> = {
  game_not_found: 404,
  game_session_not_found: 404,
  invalid_game_name: 400,
  invalid_options: 400,
  invalid_turn: 400,
  user_not_in_game: 403,
  too_many_sessions: 429,
};

const OK: z.ZodType = z.object({ ok: z.literal(true) });
const REFUSAL: z.ZodType = z.object({ error: z.object({ code: z.string(), message: z.string() }) });

/** A row's id from a path. An invalid id becomes 0, which no row has. */
export const idOf = (text: string | undefined): number => (/^[1-9]\d{0,14}$/.test(text ?? "") ? Number(text) : 0);

function parse<Value>(schema: z.ZodType<Value> | undefined, given: unknown): Value {
  const result = schema?.safeParse(given ?? {}, plainIssues);
  if (!result || result.success) return result?.data as Value;
  const { path, message } = nearestIssue(result.error.issues[0] as z.core.$ZodIssue);
  throw new InputError(excerpt(`${path.length > 0 ? path.join(".") : "The request"}: ${message}`, 300));
}

function describe(spec: RouteSpec<Access, unknown, unknown>, tag: string): FastifySchema {
  const json = (schema: z.ZodType): object => z.toJSONSchema(schema, { io: "input", target: "openapi-3.0" });
  const { summary, access, body, query, answer = OK, type } = spec;
  const success = type ? { content: { [type]: { schema: { type: "string" } } } } : json(answer);
  return {
    summary,
    description: `For ${{ anyone: "anyone", user: "signed-in users", admin: "admins" }[access]}.`,
    tags: [tag],
    security: access === "anyone" ? [] : [{ token: [] }, { cookie: [] }],
    ...(body && { body: json(body) }),
    ...(query && { querystring: json(query) }),
    response: { 200: { ...success, description: "Done" }, "4xx": { ...json(REFUSAL), description: "Refused" } },
  };
}

function admit(contest: Contest, access: Access, request: FastifyRequest): User | undefined {
  const user = callerOf(contest, request);
  if (access !== "anyone" && !user) throw new HttpError(401, "user_session_not_found", "Sign in first.");
  if (access === "admin" && !user?.admin) throw new HttpError(403, "forbidden", "Only an admin may do this.");
  return user;
}

function explain(contest: Contest, error: unknown): unknown {
  if (error instanceof Refusal) return new HttpError(REFUSAL_STATUSES[error.code], error.code, error.message);
  if (error instanceof SessionError)
    return new HttpError(SESSION_STATUSES[error.code] ?? 409, error.code, error.message);
  if (!(error instanceof GameError)) return error;
  // Its message may quote the game's hidden state.
  contest.notice(error.message);
  return new HttpError(500, "game_failed", "The game's code failed. The error has been reported to the organiser.");
}

/** The one way to add a route to the arena, so that none can lack a check of its caller or of its input. */
export function createRouter(app: FastifyInstance, contest: Contest, tag: string): Route {
  return <Who extends Access, Body, Query>(
    address: string,
    spec: RouteSpec<Who, Body, Query>,
    handle: (call: Call<Who, Body, Query>) => unknown,
  ): void => {
    const [method, url] = address.split(" ") as [HTTPMethods, string];
    app.route({
      method,
      url,
      schema: describe(spec, tag),
      ...(spec.bodyLimit && { bodyLimit: spec.bodyLimit }),
      // The JSON schemas only describe: zod checks.
      validatorCompiler: () => () => true,
      serializerCompiler: () => (value) => JSON.stringify(value),
      // Also before the body is read, so that an unauthorised caller cannot make the arena read a large one.
      onRequest: async (request) => void (spec.access !== "anyone" && admit(contest, spec.access, request)),
      async handler(request, reply) {
        const user = admit(contest, spec.access, request);
        const [body, query] = [parse(spec.body, request.body), parse(spec.query, request.query)];
        try {
          const answer = await handle({ user, body, query, params: request.params, reply } as Call<Who, Body, Query>);
          return reply.sent ? reply : (answer ?? { ok: true });
        } catch (error) {
          throw explain(contest, error);
        }
      },
    });
  };
}
