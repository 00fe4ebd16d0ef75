import type { FastifyInstance } from "fastify";
import type { AccessPolicy } from "./access.ts";
import { matchRoutes } from "./match-routes.ts";
import { tournamentRoutes } from "./tournament-routes.ts";

/** A Fastify plugin with all that the match and tournament pages ask for. It only reads. */
export async function viewerRoutes(app: FastifyInstance, { policy }: { policy: AccessPolicy }): Promise<void> {
  await app.register(matchRoutes, { policy });
  await app.register(tournamentRoutes, { policy });
}
