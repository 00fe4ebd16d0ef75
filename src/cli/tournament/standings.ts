import { findTournament } from "../../library/find-match.ts";
import { readReport } from "../../tournament/report.ts";
import { standingsCsv } from "./csv.ts";
import { printReport } from "./print.ts";

export async function standingsCommand(
  given: string = "logs",
  flags: { json?: boolean; csv?: boolean },
): Promise<void> {
  const report = await readReport(findTournament(given));
  if (flags.csv) process.stdout.write(standingsCsv(report.standings));
  else printReport(report, flags.json);
}
