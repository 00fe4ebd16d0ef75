import type { Command } from "commander";
import { seedArgument, wholeNumber } from "../arguments.ts";
import type { RunFlags } from "../match/run.ts";

export function define(command: Command): void {
  command
    .description("Play the match, or the tournament, that a file describes")
    .argument("<file>", "a match file")
    .option("--json", "print the summary as JSON")
    .option("--seed <seed>", "a number or a text, in place of the file's", seedArgument)
    .option("--jobs <number>", "a tournament's matches at once (default: one for each core)", wholeNumber(1, 1024))
    .option("--logs <folder>", "where the run lands, in place of the file's")
    .option("--watch", "draw the match in the terminal as it is played")
    .option("--keep-files", "save the files that each bot wrote, under files/ in the match's folder")
    .option("--no-sandbox", "run the bots unprotected: only for bots that you trust")
    .option("--queue <url>", "hand a tournament's matches to workers, through Redis")
    .addHelpText("after", "\nExample:\n  sky run match.yaml --seed 42 --watch")
    .action(async (file: string, flags: RunFlags) => (await import("../match/run.ts")).run(file, flags));
}
