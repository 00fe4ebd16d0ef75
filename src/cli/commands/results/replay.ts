import { type Command, Option } from "commander";
import { wholeNumber } from "../../arguments.ts";
import type { ReplayFlags } from "../../match/replay.ts";

export function define(command: Command): void {
  command
    .description("Show a match in the terminal")
    .argument("[folder]", "the folder of a match or a tournament (default: the newest in logs)")
    .argument("[number]", "the number of a match in the tournament")
    .option("--turn <number>", "start at this turn; if the output is piped, print only this turn", wholeNumber(0))
    .addOption(
      new Option(
        "--verify",
        "replay the moves through the game's rules, and report the first turn that differs",
      ).conflicts("html"),
    )
    .addOption(
      new Option("--input <bot>", "print the exact input that this bot was sent").conflicts(["html", "verify", "turn"]),
    )
    .option("--game <path>", "with --verify, --input or --html: your own game, if it is not in ./games")
    .option("--html <file>", "write the replay as a self-contained web page instead")
    .option("--bot <name>", "with --html: include this bot's log in the page")
    .addHelpText(
      "after",
      "\nExample:\n  sky replay --turn 40\n  sky replay logs/FOLDER 37 --input mine | ./bot\n  sky replay --html match.html --bot greedy",
    )
    .action(async (folder: string | undefined, number: string | undefined, flags: ReplayFlags) => {
      await (await import("../../match/replay.ts")).replay(folder, number, flags);
    });
}
