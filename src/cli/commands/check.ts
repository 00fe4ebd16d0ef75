import type { Command } from "commander";
import { timeArgument } from "../arguments.ts";
import type { CheckFlags } from "../match/check.ts";

export function define(command: Command): void {
  command
    .description("Test bots in every seat and explain any problems; without a bot, test the game itself")
    .argument("[bots...]", "bot names, files, folders or archives, or a folder of bots (default: the bots in --match)")
    .option("--game <name>", "the game to test them in (default: the game in --match)")
    .option("--protocol <name>", "the protocol to use, instead of sky or the one in a bot.yaml")
    .option("--match <file>", "test them with this match file's options and limits")
    .option(
      "--time <time>",
      "the time allowed for testing each bot (default: 20s) or a game (default: 10s)",
      timeArgument,
    )
    .option("--json", "print the findings as JSON")
    .option("--no-sandbox", "run the bots without the sandbox; use this only for bots that you trust")
    .addHelpText(
      "after",
      "\nExample:\n  sky check bots/mine.py --game snake\n  sky check submissions/ --game snake\n  sky check --game my-game",
    )
    .action(async (bots: string[], flags: CheckFlags) => (await import("../match/check.ts")).check(bots, flags));
}
