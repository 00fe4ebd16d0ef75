import type { Command } from "commander";

export function define(command: Command): void {
  command
    .description("List your bots in ./bots, and the examples that come with Sky")
    .option("--game <name>", "list only the bots that can play this game")
    .option("--json", "print the list as JSON")
    .addHelpText("after", "\nExample:\n  sky bots --game snake")
    .action(async (flags: { game?: string; json?: boolean }) => (await import("../match/lists.ts")).printBots(flags));
}
