import { type Command, Option } from "commander";
import { repeated } from "../../arguments.ts";
import type { MatchesFlags } from "../../tournament/matches.ts";

export function define(command: Command): void {
  command
    .description("List a tournament's matches")
    .argument("[folder]", "the tournament's folder (default: the newest in logs)")
    .option("--bot <name>", "only this bot's; give it twice for those of a pairing", repeated)
    .option("--lost", "only those that the bot lost")
    .option("--faults", "only those with a fault or a disqualification")
    .option("--json", "print them as JSON")
    .addOption(new Option("--pgn", "print the games of chess as PGN").conflicts("json"))
    .addHelpText("after", "\nExample:\n  sky matches --bot mine --lost")
    .action(async (folder: string | undefined, flags: MatchesFlags) => {
      await (await import("../../tournament/matches.ts")).printMatches(folder, flags);
    });
}
