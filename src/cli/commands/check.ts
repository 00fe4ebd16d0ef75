import type { Command } from "commander";
import type { CheckFlags } from "../match/check.ts";

export function define(command: Command): void {
  command
    .description("Try one bot, and say in plain words what it gets wrong")
    .argument("<bot>", "a bot's name, file or folder")
    .requiredOption("--game <name>", "the game to try it in")
    .option("--protocol <name>", "in place of sky, or of what its bot.yaml says")
    .option("--match <file>", "try it under this match file's options and limits")
    .option("--json", "print the findings as JSON")
    .option("--no-sandbox", "run it unprotected: only for a bot that you trust")
    .addHelpText("after", "\nExample:\n  sky check bots/mine.py --game snake")
    .action(async (bot: string, flags: CheckFlags) => (await import("../match/check.ts")).check(bot, flags));
}
