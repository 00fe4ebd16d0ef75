import type { Command } from "commander";
import { repeated } from "../../arguments.ts";
import type { RerunFlags } from "../../match/rerun.ts";

export function define(command: Command): void {
  command
    .description("Play one match again, and report the first turn that differs")
    .argument("[folder]", "the folder of a match or a tournament (default: the newest in logs)")
    .argument("[number]", "the number of a match in the tournament")
    .option("--with <name=path>", "replace that bot with another version; may be repeated", repeated)
    .option("--json", "print the summary as JSON")
    .option("--logs <folder>", "the folder to save the match in (default: next to the original)")
    .option("--watch", "show the match in the terminal as it is played")
    .option("--keep-files", "save the files that each bot wrote, under files/ in the match's folder")
    .option("--no-sandbox", "run the bots without the sandbox; use this only for bots that you trust")
    .addHelpText("after", "\nExample:\n  sky rerun logs/FOLDER 37 --with mine=./bot")
    .action(async (folder: string | undefined, number: string | undefined, flags: RerunFlags) => {
      await (await import("../../match/rerun.ts")).rerun(folder, number, flags);
    });
}
