import { findTournament } from "../../library/find-match.ts";
import { newestRun } from "../../match/output/run-folder.ts";
import { PLAN_FILE } from "../../tournament/folder.ts";
import { readReport } from "../../tournament/report.ts";
import { isTuneFolder, TUNE_FILE } from "../../tuning/folder.ts";
import { TuneReader } from "../../tuning/report.ts";
import { printTune } from "../tuning/print.ts";
import { standingsCsv } from "./csv.ts";
import { printReport } from "./print.ts";

export async function standingsCommand(
  given: string = "logs",
  flags: { json?: boolean; csv?: boolean },
): Promise<void> {
  const newest = isTuneFolder(given) ? given : newestRun(given, PLAN_FILE, TUNE_FILE);
  if (newest !== undefined && isTuneFolder(newest)) return printTune(new TuneReader(newest).summary(), flags);
  const report = await readReport(findTournament(given));
  if (flags.csv) process.stdout.write(standingsCsv(report.standings));
  else printReport(report, flags.json);
}
