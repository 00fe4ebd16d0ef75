import { type Command, Option } from "commander";
import { repeated } from "../../arguments.ts";
import type { MatchesFlags } from "../../tournament/matches.ts";

export function define(command: Command): void {
  command
    .description("List the matches of a tournament or a tuning run")
    .argument("[folder]", "the run's folder (default: the newest in logs)")
    .option("--bot <name>", "list only this bot's matches; give it twice for the matches between two bots", repeated)
    .option("--lost", "list only the matches that the bot lost")
    .option("--faults", "list only matches with a fault or a disqualification")
    .option("--json", "print them as JSON")
    .addOption(new Option("--pgn", "print chess games as PGN").conflicts("json"))
    .addHelpText("after", "\nExample:\n  sky matches --bot mine --lost")
    .action(async (folder: string | undefined, flags: MatchesFlags) => {
      await (await import("../../tournament/matches.ts")).printMatches(folder, flags);
    });
}
