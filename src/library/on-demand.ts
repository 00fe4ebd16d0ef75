// These need SQLite, Redis or a web server, which a program that only plays matches should not wait for.
import type { SubmitOptions, SubmitResult } from "../arena/client/submit-bot.ts";
import type { RunningArena, ServeOptions } from "../arena/serve.ts";
import { InputError } from "../base/errors.ts";
import { loadMatchFile, type MatchFile, type MatchFileOverrides } from "../match/config/match-file.ts";
import type { MatchDescription } from "../match/config/match-schema.ts";
import type { WorkerOptions } from "../runner/queue/worker.ts";
import type { Extension } from "../tournament/extension/extend.ts";
import type { TournamentSummary } from "../tournament/report-types.ts";
import type { ResumeOptions } from "../tournament/run-tournament.ts";
import type { TuneSummary } from "../tuning/report-types.ts";
import type { TuneOptions } from "../tuning/run-tune.ts";
import type { ExportOptions } from "../viewer/export-html.ts";
import type { ViewOptions } from "../viewer/serve-view.ts";

export type TournamentOptions = Omit<ResumeOptions, "runner">;

export interface RunningServer {
  url: string;
  close(): Promise<void>;
}

export async function runLoadedTournament(file: MatchFile, options: TournamentOptions): Promise<TournamentSummary> {
  if (file.tune) throw new InputError("This match file has a `tune:` section. Call runTune.");
  for (const warning of file.warnings) options.onNotice?.(warning);
  return await (await import("../tournament/run-tournament.ts")).runTournament(file, options);
}

/**
 * `sky run` for a tournament. Takes a match file's path, or an object with its keys, whose paths are relative to the
 * current folder.
 */
export async function runTournament(
  match: string | MatchDescription,
  options: MatchFileOverrides & TournamentOptions = {},
): Promise<TournamentSummary> {
  const described = typeof match === "string" ? match : { tournament: {}, ...match };
  return await runLoadedTournament(
    await loadMatchFile(described, options, { queued: options.queue !== undefined }),
    options,
  );
}

/** `sky resume`: resumes a tournament. `games`, `add` and `drop` extend a round robin or a gauntlet first. */
export async function resumeTournament(
  folder: string,
  options: TournamentOptions & Extension = {},
): Promise<TournamentSummary> {
  return await (await import("../tournament/run-tournament.ts")).resumeTournament(folder, options);
}

/** `sky standings`: reads the standings of a tournament, finished or not. */
export async function readStandings(folder: string): Promise<TournamentSummary> {
  return await (await import("../tournament/report.ts")).readStandings(folder);
}

/** `sky run` for a match file, or its keys, with a `tune:` section. */
export async function runTune(
  match: string | MatchDescription,
  options: MatchFileOverrides & TuneOptions = {},
): Promise<TuneSummary> {
  const file = await loadMatchFile(match, options, { queued: options.queue !== undefined });
  return await (await import("../tuning/run-tune.ts")).runTune(file, options);
}

/** `sky resume` for a tuning run. */
export async function resumeTune(folder: string, options: TuneOptions = {}): Promise<TuneSummary> {
  return await (await import("../tuning/run-tune.ts")).resumeTune(folder, options);
}

/** `sky standings` for a tuning run, finished or not. */
export async function readTune(folder: string): Promise<TuneSummary> {
  return new (await import("../tuning/report.ts")).TuneReader(folder).summary();
}

/** `sky worker`: plays matches from a queue until `signal` is aborted. */
export async function runWorker(options: WorkerOptions): Promise<void> {
  await (await import("../runner/queue/worker.ts")).runWorker(options);
}

/** `sky view`: starts the viewer's web server. */
export async function serveView(options: ViewOptions): Promise<RunningServer> {
  return await (await import("../viewer/serve-view.ts")).serveView(options);
}

/** `sky replay --html`: writes a match as one self-contained web page. */
export async function exportReplayHtml(folder: string, file: string, options: ExportOptions = {}): Promise<void> {
  await (await import("../viewer/export-html.ts")).exportReplayHtml(folder, file, options);
}

/** `sky serve`: starts an arena. */
export async function serveArena(options: ServeOptions): Promise<RunningArena> {
  return await (await import("../arena/serve.ts")).serveArena(options);
}

/** `sky submit`: submits a bot to an arena. */
export async function submitBot(options: SubmitOptions): Promise<SubmitResult> {
  return await (await import("../arena/client/submit-bot.ts")).submitBot(options);
}
