import cookie from "@fastify/cookie";
import swagger from "@fastify/swagger";
import type { FastifyInstance } from "fastify";
import * as z from "zod";
import { skyVersion } from "../../base/package.ts";
import { HttpError } from "../../viewer/http/http-error.ts";
import { viewerRoutes } from "../../viewer/http/routes.ts";
import { createServer } from "../../viewer/http/server.ts";
import type { Arena } from "../arena.ts";
import { accountRoutes } from "./account-routes.ts";
import { adminRoutes } from "./admin-routes.ts";
import { adminUserRoutes } from "./admin-user-routes.ts";
import { botRoutes } from "./bot-routes.ts";
import { callerOf, LOGIN_COOKIE } from "./caller.ts";
import { finalRoutes } from "./final-routes.ts";
import { isInside, requireOwnHost, requireSameSite, takeJsonOnly } from "./guards.ts";
import { createLimits } from "./limits.ts";
import { organiserRoutes } from "./organiser-routes.ts";
import { arenaPolicy } from "./policy.ts";
import { publicRoutes } from "./public-routes.ts";
import { createRouter, type RouteContext } from "./router.ts";
import { runRoutes } from "./run-routes.ts";
import { sessionRoutes } from "./session-routes.ts";

/** For everything but a submission. */
const BODY_BYTES: number = 64 * 1024;
/** For a request to arrive. An answer, such as a stream of events, may take any time. */
const REQUEST_MS: number = 120_000;

interface ServerSetUp {
  /** The address that it will listen on. */
  address: string | undefined;
  adminToken: string | undefined;
}

export async function createArenaServer(arena: Arena, { address, adminToken }: ServerSetUp): Promise<FastifyInstance> {
  const { contest } = arena;
  const { title, url, base, proxies } = contest.config;
  const app = await createServer({
    site: { kind: "arena", title },
    base,
    fastify: { bodyLimit: BODY_BYTES, requestTimeout: REQUEST_MS, trustProxy: (_address, hop) => hop < proxies },
    async onRequest(request) {
      requireOwnHost(request, address, url);
      requireSameSite(request, url);
    },
  });
  takeJsonOnly(app);
  await app.register(cookie);
  await app.register(swagger, {
    stripBasePath: false,
    openapi: {
      info: { title: "Sky's arena", version: skyVersion() },
      ...(base && { servers: [{ url: base }] }),
      components: {
        securitySchemes: {
          token: { type: "http", scheme: "bearer" },
          cookie: { type: "apiKey", in: "cookie", name: LOGIN_COOKIE },
        },
      },
    },
  });
  const limits = await createLimits(app, contest);
  app.addHook("onRequest", async (request, reply) => {
    await limits.requests(reply);
    if (contest.terms.private && isInside(request) && !callerOf(contest, request)) {
      throw new HttpError(401, "user_session_not_found", "This arena is private. Sign in first.");
    }
    if (request.routeOptions.url?.endsWith("/events")) await limits.streams(reply);
  });
  const tagged = (tag: string): RouteContext => ({ route: createRouter(app, contest, tag), arena, contest, limits });
  publicRoutes(tagged("contest"));
  accountRoutes(tagged("accounts"), adminToken);
  botRoutes(tagged("bots"));
  runRoutes(tagged("bots"));
  finalRoutes(tagged("finals"));
  organiserRoutes(tagged("admin"));
  sessionRoutes(tagged("sessions"));
  adminRoutes(tagged("admin"));
  adminUserRoutes(tagged("admin"));
  const description = { summary: "This OpenAPI description", access: "anyone", answer: z.looseObject({}) } as const;
  tagged("contest").route("GET /api/openapi.json", description, () => app.swagger());
  await app.register(viewerRoutes, { policy: arenaPolicy(arena) });
  return app;
}
