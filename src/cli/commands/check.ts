import type { Command } from "commander";
import { timeArgument } from "../arguments.ts";
import type { CheckFlags } from "../match/check.ts";

export function define(command: Command): void {
  command
    .description("Try bots in every seat, and say in plain words what they get wrong; with no bot, try a game")
    .argument("[bots...]", "names, files, folders or archives; or a folder of bots (default: those of --match)")
    .option("--game <name>", "the game to try them in (default: that of --match)")
    .option("--protocol <name>", "in place of sky, or of what a bot.yaml says")
    .option("--match <file>", "try them under this match file's options and limits")
    .option("--time <time>", "for all the games of one bot (default: 20s), or of a game (10s)", timeArgument)
    .option("--json", "print the findings as JSON")
    .option("--no-sandbox", "run them unprotected: only for bots that you trust")
    .addHelpText(
      "after",
      "\nExample:\n  sky check bots/mine.py --game snake\n  sky check submissions/ --game snake\n  sky check --game my-game",
    )
    .action(async (bots: string[], flags: CheckFlags) => (await import("../match/check.ts")).check(bots, flags));
}
