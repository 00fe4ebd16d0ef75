import { GameError, MachineError } from "../../base/errors.ts";
import { plural } from "../../base/text.ts";
import type { MatchFile } from "../../match/config/match-file.ts";
import { keepHeapSmall } from "../../runner/local/heap.ts";
import type { Extension } from "../../tournament/extension/extend.ts";
import { readPlan } from "../../tournament/folder.ts";
import type { TournamentReport } from "../../tournament/report-types.ts";
import { type ResumeOptions, resumeForReport, runForReport } from "../../tournament/run-tournament.ts";
import { interruption } from "../interruption.ts";
import { notice } from "../output.ts";
import { pasteable, printReport } from "./print.ts";
import { leadersOf, ProgressDisplay } from "./progress.ts";

export interface TournamentFlags {
  json?: boolean;
  jobs?: number;
  queue?: string;
  skipLost?: boolean;
}

async function show(
  flags: TournamentFlags,
  play: (options: ResumeOptions) => Promise<TournamentReport>,
): Promise<void> {
  // The command line may hold a password, and anyone on the machine can read it.
  if (flags.queue !== undefined) process.title = "sky tournament";
  const display = new ProgressDisplay(process.stderr);
  let folder: string | undefined;
  let report: TournamentReport;
  try {
    report = await play({
      jobs: flags.jobs,
      queue: flags.queue,
      skipLost: flags.skipLost,
      signal: interruption(),
      onNotice: (text) => display.notice(text),
      onProgress(progress) {
        if (folder !== undefined) return;
        folder = progress.folder;
        keepHeapSmall();
        display.notice(`Tournament in ${pasteable(folder)}`);
        display.start(progress, leadersOf(progress));
      },
    });
  } catch (error) {
    display.stop();
    if (folder !== undefined)
      display.notice(`The results so far are saved. Resume with: sky resume ${pasteable(folder)}`);
    throw error;
  }
  display.stop();
  printReport(report, flags.json);
  if (flags.json) for (const warning of report.warnings) display.notice(`Warning: ${warning}`);
  const { count, lost, examples } = report.failed;
  if (count === 0) return;
  const failure = `${plural(count, "match", "matches")} could not be finished. ${examples[0]?.error}`;
  if (lost === 0) throw new GameError(failure);
  throw new MachineError(
    `${failure}\nRetry the matches that failed because of the machine with: sky resume ${pasteable(report.folder)}`,
  );
}

export function runTournamentCommand(file: MatchFile, flags: TournamentFlags): Promise<void> {
  return show(flags, (options) => runForReport(file, options));
}

export function resumeCommand(folder: string, flags: TournamentFlags & Extension): Promise<void> {
  if (readPlan(folder).settings.sandbox === false)
    notice("The sandbox is off: these bots can do anything that your user account can.");
  const { games, add, drop } = flags;
  return show(flags, (options) => resumeForReport(folder, { ...options, games, add, drop }));
}
