import type { Command } from "commander";
import { repeated } from "../../arguments.ts";
import type { RerunFlags } from "../../match/rerun.ts";

export function define(command: Command): void {
  command
    .description("Play one match again, and name the first turn that differs")
    .argument("[folder]", "a match's or a tournament's folder (default: the newest in logs)")
    .argument("[number]", "which of a tournament's matches")
    .option("--with <name=path>", "a new version in that bot's place; give it once for each", repeated)
    .option("--json", "print the summary as JSON")
    .option("--logs <folder>", "where the match lands (default: beside the first)")
    .option("--watch", "draw the match in the terminal as it is played")
    .option("--keep-files", "save the files that each bot wrote, under files/ in the match's folder")
    .option("--no-sandbox", "run the bots unprotected: only for bots that you trust")
    .addHelpText("after", "\nExample:\n  sky rerun logs/FOLDER 37 --with mine=./bot")
    .action(async (folder: string | undefined, number: string | undefined, flags: RerunFlags) => {
      await (await import("../../match/rerun.ts")).rerun(folder, number, flags);
    });
}
