import type { FastifyRequest } from "fastify";
import type { Game } from "../../game/game.ts";
import type { ReplayHeader } from "../../match/replay/replay-format.ts";

type Answer<Value> = Value | undefined | Promise<Value | undefined>;

/** What one caller may see of one match. The board, scores, moves and faults of a finished match go with any access. */
export interface MatchAccess {
  folder: string;
  /** The seats whose logs, verdict details and own views may be seen. */
  seats: "all" | readonly number[];
  /** The seed, and the options, which may hold seeds of their own. */
  seed: boolean;
  /** Whether it may be watched before it has a summary. */
  live: boolean;
  /** The replay file and the summary. The replay holds the seed, so this counts only together with `seed`. */
  download: boolean;
  /** The id of the tournament that it is part of. */
  tournament?: string;
  /** Rewrites the text of logs and verdicts before it is shown. */
  redact?(text: string): string;
}

export interface TournamentAccess {
  folder: string;
  seed: boolean;
  /** Whether to show why a match failed. Sky's message may contain paths. Default: false. */
  errors?: boolean;
  /** The id of the match whose folder has this path inside the tournament's. */
  matchId(path: string): string;
}

/** Asked on every request. Returning nothing gives a 404; throw an `HttpError` for any other refusal. */
export interface AccessPolicy {
  match(id: string, request: FastifyRequest): Answer<MatchAccess>;
  tournament(id: string, request: FastifyRequest): Answer<TournamentAccess>;
  /** The rules of a game that is not built in, to rebuild a bot's view. A replay may name any path: do not trust it. */
  rules?(header: ReplayHeader): Answer<Game>;
}
