import { existsSync } from "node:fs";
import { InputError } from "../../base/errors.ts";
import { newestRun } from "../../match/output/run-folder.ts";
import { isTournamentFolder, PLAN_FILE } from "../../tournament/folder.ts";
import { readReport } from "../../tournament/report.ts";
import { standingsCsv } from "./csv.ts";
import { printReport } from "./print.ts";

function findTournament(given: string): string {
  const folder = isTournamentFolder(given) ? given : newestRun(given, PLAN_FILE);
  if (folder !== undefined) return folder;
  if (existsSync(given))
    throw new InputError(`There is no tournament in ${given}. Name a folder that holds ${PLAN_FILE}.`);
  throw new InputError(`${given} does not exist. Play a tournament first, or name the folder of one.`);
}

export async function standingsCommand(
  given: string = "logs",
  flags: { json?: boolean; csv?: boolean },
): Promise<void> {
  const report = await readReport(findTournament(given));
  if (flags.csv) process.stdout.write(standingsCsv(report.standings));
  else printReport(report, flags.json);
}
