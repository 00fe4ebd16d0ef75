import { type Command, Option } from "commander";
import { wholeNumber } from "../../arguments.ts";
import type { ReplayFlags } from "../../match/replay.ts";

export function define(command: Command): void {
  command
    .description("Show a match in the terminal")
    .argument("[folder]", "a match's folder (default: the newest in logs)")
    .option("--turn <number>", "start at this turn; when piped, print it alone", wholeNumber(0))
    .addOption(new Option("--verify", "play the moves again, and name the first turn that differs").conflicts("html"))
    .option("--game <path>", "with --verify or --html: your own game, if it is not in ./games")
    .option("--html <file>", "write one self-contained web page instead")
    .option("--bot <name>", "with --html: the bot whose log the page holds")
    .addHelpText("after", "\nExample:\n  sky replay --turn 40\n  sky replay --html match.html --bot greedy")
    .action(async (folder: string | undefined, flags: ReplayFlags) => {
      await (await import("../../match/replay.ts")).replay(folder, flags);
    });
}
