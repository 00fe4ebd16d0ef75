import { findTournamentOrTune } from "../../library/find-match.ts";
import { readReport } from "../../tournament/report.ts";
import { isTuneFolder } from "../../tuning/folder.ts";
import { TuneReader } from "../../tuning/report.ts";
import { printTune } from "../tuning/print.ts";
import { standingsCsv } from "./csv.ts";
import { printReport } from "./print.ts";

export async function standingsCommand(
  given: string = "logs",
  flags: { json?: boolean; csv?: boolean },
): Promise<void> {
  const folder = findTournamentOrTune(given);
  if (isTuneFolder(folder)) return printTune(new TuneReader(folder).summary(), flags);
  const report = await readReport(folder);
  if (flags.csv) process.stdout.write(standingsCsv(report.standings));
  else printReport(report, flags.json);
}
