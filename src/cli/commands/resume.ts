import type { Command } from "commander";
import { wholeNumber } from "../arguments.ts";
import type { TournamentFlags } from "../tournament/run.ts";

export function define(command: Command): void {
  command
    .description("Go on with an interrupted tournament")
    .argument("<folder>", "the tournament's folder")
    .option("--json", "print the result as JSON")
    .option("--jobs <n>", "matches at once (default: one for each core)", wholeNumber(1))
    .option("--queue <url>", "hand the matches to workers through this Redis")
    .option("--skip-lost", "let a round end without the matches that the machine loses")
    .addHelpText("after", "\nExample:\n  sky resume logs/FOLDER --jobs 4")
    .action(async (folder: string, flags: TournamentFlags) => {
      const { resumeCommand } = await import("../tournament/run.ts");
      await resumeCommand(folder, flags);
    });
}
