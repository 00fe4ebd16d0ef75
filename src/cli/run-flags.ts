import type { Command } from "commander";
import { seedArgument, wholeNumber } from "./arguments.ts";

/** The flags that `sky run` and `sky play` share. */
export function withRunFlags(command: Command): Command {
  return command
    .option("--json", "print the summary as JSON")
    .option("--seed <seed>", "a number or a text, from which all chance is derived", seedArgument)
    .option("--jobs <number>", "a tournament's matches at once (default: one for each core)", wholeNumber(1, 1024))
    .option("--logs <folder>", "where the run lands")
    .option("--watch", "draw the match in the terminal as it is played")
    .option("--keep-files", "save the files that each bot wrote, under files/ in the match's folder")
    .option("--no-sandbox", "run the bots unprotected: only for bots that you trust")
    .option("--queue <url>", "hand a tournament's matches to workers, through Redis");
}
