import type { Command } from "commander";
import { repeated, wholeNumber } from "../arguments.ts";
import type { TournamentFlags } from "../tournament/run.ts";

export function define(command: Command): void {
  command
    .description("Go on with a tournament or a tune, or extend a round robin or gauntlet")
    .argument("<folder>", "its folder")
    .option("--games <n>", "raise the matches for each pairing to so many", wholeNumber(1))
    .option("--add <bot>", "a name, a path, a pattern or NAME=BOT; give it once for each", repeated)
    .option("--drop <name>", "take a bot and its matches out; give it once for each", repeated)
    .option("--json", "print the result as JSON")
    .option("--jobs <n>", "matches at once (default: one for each core)", wholeNumber(1))
    .option("--queue <url>", "hand the matches to workers through this Redis")
    .option("--skip-lost", "let a round end without the matches that the machine loses")
    .addHelpText(
      "after",
      "\nExample:\n  sky resume logs/FOLDER --jobs 4\n  sky resume logs/FOLDER --games 200 --add ./bots/late --drop cheater",
    )
    .action(async (folder: string, flags: TournamentFlags) => {
      const { isTuneFolder } = await import("../../tuning/folder.ts");
      if (isTuneFolder(folder)) return (await import("../tuning/run.ts")).resumeTuneCommand(folder, flags);
      const { resumeCommand } = await import("../tournament/run.ts");
      await resumeCommand(folder, flags);
    });
}
