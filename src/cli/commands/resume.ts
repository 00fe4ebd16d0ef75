import type { Command } from "commander";
import { InputError } from "../../base/errors.ts";
import { repeated, wholeNumber } from "../arguments.ts";
import type { TournamentFlags } from "../tournament/run.ts";

export function define(command: Command): void {
  command
    .description("Resume a tournament or a tuning run, or extend a round robin or gauntlet")
    .argument("[folder]", "the folder of the tournament or the tuning run (default: the newest in logs)")
    .option("--games <n>", "raise the number of matches for each pairing to this total", wholeNumber(1))
    .option("--add <bot>", "add a bot: a name, a path, a pattern or NAME=BOT; may be repeated", repeated)
    .option("--drop <name>", "remove a bot and its matches; may be repeated", repeated)
    .option("--json", "print the result as JSON")
    .option("--jobs <n>", "how many matches to play at once (default: one per core)", wholeNumber(1))
    .option("--queue <url>", "send the matches to workers through this Redis server")
    .option("--skip-lost", "let a round end without the matches that fail because of a problem with the machine")
    .addHelpText(
      "after",
      "\nExample:\n  sky resume --jobs 4\n  sky resume logs/FOLDER --games 200 --add ./bots/late --drop cheater",
    )
    .action(async (given: string | undefined, flags: TournamentFlags & { drop?: string[] }) => {
      if (given === undefined && flags.drop)
        throw new InputError("--drop cannot be undone, so name the tournament: sky resume logs/FOLDER --drop NAME");
      const folder = given ?? (await import("../../library/find-match.ts")).findTournamentOrTune();
      const { isTuneFolder } = await import("../../tuning/folder.ts");
      if (isTuneFolder(folder)) return (await import("../tuning/run.ts")).resumeTuneCommand(folder, flags);
      const { resumeCommand } = await import("../tournament/run.ts");
      await resumeCommand(folder, flags);
    });
}
