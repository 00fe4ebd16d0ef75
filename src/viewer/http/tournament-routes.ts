import { relative } from "node:path";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { InputError, MachineError } from "../../base/errors.ts";
import type { TournamentReader } from "../../tournament/report.ts";
import type { MatchRow, TournamentReport } from "../../tournament/report-types.ts";
import type { TournamentInfo, TournamentMatch, TournamentMatches } from "../api.ts";
import { Recent } from "../runs/recent.ts";
import type { AccessPolicy, TournamentAccess } from "./access.ts";
import { HttpError } from "./http-error.ts";

interface MatchesQuery {
  bot?: string[];
  faults?: boolean;
  offset?: number;
  limit?: number;
}

const REPORT_SCHEMA: object = {
  summary: "A tournament: its standings, cross-table and bracket",
  tags: ["tournaments"],
};

const MATCHES_SCHEMA: object = {
  summary: "A tournament's matches, in the order of its schedule",
  tags: ["tournaments"],
  querystring: {
    type: "object",
    properties: {
      bot: {
        type: "array",
        items: { type: "string" },
        maxItems: 64,
        description: "Only matches in which all of these bots played",
      },
      faults: { type: "boolean", description: "Only matches with a fault" },
      offset: { type: "integer", minimum: 0 },
      limit: { type: "integer", minimum: 1, maximum: 1000 },
    },
  },
};

/** SQLite is loaded only once there is a tournament to read. */
export async function openReader(folder: string): Promise<TournamentReader> {
  return (await import("../../tournament/report.ts")).openTournament(folder);
}

const idOf = (access: TournamentAccess, folder: string | null): string | null =>
  folder === null ? null : access.matchId(relative(access.folder, folder));

function visibleReport(report: TournamentReport, access: TournamentAccess): TournamentInfo {
  const { seed, folder: _folder, faults, failed, skipped, ...rest } = report;
  return {
    ...rest,
    seed: access.seed ? seed : null,
    faults: faults.map((bot) => ({ ...bot, example: idOf(access, bot.example.folder) })),
    failed: failed.count,
    skipped: skipped.map(({ name, reason }) => ({ name, reason: access.errors ? reason : "It cannot be started." })),
  };
}

function visibleMatch({ seed: _seed, folder, error, ...rest }: MatchRow, access: TournamentAccess): TournamentMatch {
  const shownError = error === null || access.errors ? error : "It could not be finished.";
  return { ...rest, id: idOf(access, folder), error: shownError };
}

/** `/api/tournaments/:id` and its matches. */
export async function tournamentRoutes(app: FastifyInstance, { policy }: { policy: AccessPolicy }): Promise<void> {
  const readers = new Recent<TournamentReader>({ spare: 8, close: (reader) => reader.close() });
  app.addHook("onClose", async () => readers.close());

  async function open(
    request: FastifyRequest<{ Params: { id: string } }>,
  ): Promise<{ access: TournamentAccess; reader: TournamentReader; report: TournamentReport }> {
    const access = await policy.tournament(request.params.id, request);
    if (!access) throw new HttpError(404, "not_found", "There is no such tournament.");
    try {
      const reader = await readers.get(access.folder, () => openReader(access.folder));
      return { access, reader, report: reader.report() };
    } catch (error) {
      if (!(error instanceof InputError || error instanceof MachineError)) throw error;
      throw new HttpError(422, "unreadable", access.errors ? error.message : "This tournament cannot be read.");
    }
  }

  app.get<{ Params: { id: string } }>("/api/tournaments/:id", { schema: REPORT_SCHEMA }, async (request) => {
    const { access, report } = await open(request);
    return visibleReport(report, access);
  });
  app.get<{ Params: { id: string }; Querystring: MatchesQuery }>(
    "/api/tournaments/:id/matches",
    { schema: MATCHES_SCHEMA },
    async (request): Promise<TournamentMatches> => {
      const { access, reader } = await open(request);
      const { bot: bots, faults, offset, limit } = request.query;
      const { total, matches } = reader.matches({ bots, faults, offset, limit });
      return { total, matches: matches.map((match) => visibleMatch(match, access)) };
    },
  );
}
