import type { Command } from "commander";

export function define(command: Command): void {
  command
    .description("List the built-in games, and yours in ./games")
    .option("--json", "print the list as JSON")
    .addHelpText("after", "\nExample:\n  sky games")
    .action(async (flags: { json?: boolean }) => (await import("../match/lists.ts")).printGames(flags));
}
