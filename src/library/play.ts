import { loadMatchFile, type MatchFile } from "../match/config/match-file.ts";
import { parseTimeControl } from "../match/config/time-control.ts";
import { refuseCheckedGame } from "../match/config/untrusted-game.ts";
import type { Summary } from "../match/output/summary.ts";
import type { TournamentSummary } from "../tournament/report-types.ts";
import { type MatchOptions, runLoadedMatch } from "./matches.ts";
import { runLoadedTournament, type TournamentOptions } from "./on-demand.ts";

/** The gains that a sequential test decides between, in normalized Elo. */
interface Bounds {
  elo0?: number;
  elo1?: number;
}

export interface PlayGameOptions extends MatchOptions, TournamentOptions {
  /** The game's options. */
  options?: Record<string, unknown>;
  /** Matches for each pairing of a round robin. Without this or `sprt`, one match is played. */
  games?: number;
  /** Tests whether the first of two bots is stronger. `true` uses the bounds 0 and 5. */
  sprt?: boolean | Bounds;
  /** Keeps each bot's process for its next match. */
  reuse?: boolean;
  /** A time bank in seconds, with its increment: `10+0.1`. */
  tc?: string;
  /** An opening book. It makes the run a tournament, which plays every opening unless `games` is given. */
  openings?: string;
}

/** The match file that is equivalent to a `sky play` command. */
export async function loadPlay(game: string, bots: readonly string[], given: PlayGameOptions): Promise<MatchFile> {
  const { options, games, sprt, reuse, queue, tc, openings } = given;
  refuseCheckedGame(game, bots);
  const isTournament = games !== undefined || sprt || openings !== undefined;
  const tournament = isTournament ? { games, openings, ...(sprt && { sprt: sprt === true ? {} : sprt }) } : undefined;
  const timeouts = tc === undefined ? undefined : parseTimeControl(tc);
  const loadContext = { queued: queue !== undefined, fromFlags: true };
  return await loadMatchFile({ game, bots: [...bots], options, timeouts, reuse, tournament }, given, loadContext);
}

/**
 * `sky play`: one match, or with `games`, `sprt` or `openings` a tournament. Paths are relative to the current folder.
 */
export function playGame(
  game: string,
  bots: readonly string[],
  options: PlayGameOptions & ({ games: number } | { sprt: true | Bounds } | { openings: string }),
): Promise<TournamentSummary>;
export function playGame(
  game: string,
  bots: readonly string[],
  options?: PlayGameOptions & { games?: undefined; sprt?: false; openings?: undefined },
): Promise<Summary>;
export async function playGame(
  game: string,
  bots: readonly string[],
  options: PlayGameOptions = {},
): Promise<Summary | TournamentSummary> {
  const file = await loadPlay(game, bots, options);
  return await (file.tournament ? runLoadedTournament(file, options) : runLoadedMatch(file, options));
}
