import type { Command } from "commander";
import { suggest } from "../completion/suggested.ts";

export function define(command: Command): void {
  command
    .description("Watch a game on any Zappy server, by connecting as a GUI client")
    .argument("<game>", "zappy")
    .argument("[arguments...]", "-p PORT and -h HOST; --web[=PORT] shows it in the browser")
    .passThroughOptions()
    .addHelpText("after", "\nExample:\n  sky watch zappy -p 4242 -h localhost")
    .action(async (game: string, args: string[]) => (await import("../match/hosting.ts")).watch(game, args));
  suggest(command, "game", async () => (await import("../match/hosting.ts")).gamesThatOffer("watch"));
}
