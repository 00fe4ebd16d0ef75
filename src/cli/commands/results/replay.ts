import { type Command, Option } from "commander";
import { wholeNumber } from "../../arguments.ts";
import type { ReplayFlags } from "../../match/replay.ts";

export function define(command: Command): void {
  command
    .description("Show a match in the terminal")
    .argument("[folder]", "a match's or a tournament's folder (default: the newest in logs)")
    .argument("[number]", "which of a tournament's matches")
    .option("--turn <number>", "start at this turn; when piped, print it alone", wholeNumber(0))
    .addOption(new Option("--verify", "play the moves again, and name the first turn that differs").conflicts("html"))
    .addOption(
      new Option("--input <bot>", "print exactly what that bot was sent").conflicts(["html", "verify", "turn"]),
    )
    .option("--game <path>", "with --verify, --input or --html: your own game, if it is not in ./games")
    .option("--html <file>", "write one self-contained web page instead")
    .option("--bot <name>", "with --html: the bot whose log the page holds")
    .addHelpText(
      "after",
      "\nExample:\n  sky replay --turn 40\n  sky replay logs/FOLDER 37 --input mine | ./bot\n  sky replay --html match.html --bot greedy",
    )
    .action(async (folder: string | undefined, number: string | undefined, flags: ReplayFlags) => {
      await (await import("../../match/replay.ts")).replay(folder, number, flags);
    });
}
