import { GameError, InputError } from "../../base/errors.ts";
import { plural } from "../../base/text.ts";
import type { MatchFile } from "../../match/config/match-file.ts";
import { keepHeapSmall } from "../../runner/local/heap.ts";
import { NothingToTune } from "../../tuning/driver.ts";
import { readTunePlan } from "../../tuning/folder.ts";
import type { TuneSummary } from "../../tuning/report-types.ts";
import { resumeTune, runTune, type TuneOptions } from "../../tuning/run-tune.ts";
import { interruption } from "../interruption.ts";
import { notice } from "../output.ts";
import { pasteable } from "../tournament/print.ts";
import { ProgressDisplay } from "../tournament/progress.ts";
import { printTune, valuesTable } from "./print.ts";

interface TuneFlags {
  json?: boolean;
  jobs?: number;
  queue?: string;
}

async function show(flags: TuneFlags, play: (options: TuneOptions) => Promise<TuneSummary>): Promise<void> {
  // The command line may hold a password, and anyone on the machine can read it.
  if (flags.queue !== undefined) process.title = "sky tune";
  const display = new ProgressDisplay(process.stderr);
  const printed = new Set<string>();
  let folder: string | undefined;
  let summary: TuneSummary;
  try {
    summary = await play({
      jobs: flags.jobs,
      queue: flags.queue,
      signal: interruption(),
      onNotice(text) {
        printed.add(text);
        display.notice(text);
      },
      onProgress(progress) {
        if (folder !== undefined) return;
        folder = progress.folder;
        keepHeapSmall();
        display.notice(`Tuning run in ${pasteable(folder)}`);
        display.start(progress, (look) => valuesTable(progress.summary(), look));
      },
    });
  } catch (error) {
    display.stop();
    if (folder !== undefined && !(error instanceof NothingToTune)) {
      display.notice(`The results so far are saved. Resume with: sky resume ${pasteable(folder)}`);
    }
    throw error;
  }
  display.stop();
  printTune(summary, flags);
  const unprinted = summary.warnings.map((warning) => `Warning: ${warning}`).filter((text) => !printed.has(text));
  if (flags.json) for (const text of unprinted) display.notice(text);
  const { count, error } = summary.failed;
  if (count > 0) throw new GameError(`${plural(count, "match", "matches")} could not be finished. ${error}`);
}

export function runTuneCommand(
  file: MatchFile,
  flags: TuneFlags & { watch?: boolean; keepFiles?: boolean },
): Promise<void> {
  if (flags.watch) throw new InputError("--watch shows a single match. To follow a tuning run, run: sky view");
  if (flags.keepFiles) throw new InputError("--keep-files cannot be used when tuning.");
  return show(flags, (options) => runTune(file, options));
}

export function resumeTuneCommand(folder: string, flags: TuneFlags): Promise<void> {
  const unfit = Object.keys(flags).find((flag) => !["json", "jobs", "queue"].includes(flag));
  if (unfit) {
    const flag = `--${unfit.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    throw new InputError(
      `${flag} is only for tournaments. A tuning run cannot be changed once it has started, because each step depends on its total length and on all earlier steps.`,
    );
  }
  if (readTunePlan(folder).settings.sandbox === false)
    notice("The sandbox is off: these bots can do anything that your user account can.");
  return show(flags, (options) => resumeTune(folder, options));
}
