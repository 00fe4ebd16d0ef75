import type { Command } from "commander";
import { seedArgument, wholeNumber } from "./arguments.ts";

/** The flags that `sky run` and `sky play` share. */
export function withRunFlags(command: Command): Command {
  return command
    .option("--json", "print the summary as JSON")
    .option(
      "--seed <seed>",
      "the random seed: a number or a string, from which all randomness is derived",
      seedArgument,
    )
    .option(
      "--jobs <number>",
      "how many tournament matches to play at once (default: one per core)",
      wholeNumber(1, 1024),
    )
    .option("--logs <folder>", "the folder to save the results in")
    .option("--watch", "show the match in the terminal as it is played")
    .option("--keep-files", "save the files that each bot wrote, under files/ in the match's folder")
    .option("--no-sandbox", "run the bots without the sandbox; use this only for bots that you trust")
    .option("--queue <url>", "send a tournament's matches to workers through this Redis server");
}
