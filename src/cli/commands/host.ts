import type { Command } from "commander";
import { suggest } from "../completion/suggested.ts";

const HELP: string = `
Sky's own flags, anywhere after the game:
  --host ADDRESS   the address to listen on (default: loopback)
  --logs FOLDER    the folder to save replays in (default: logs)
  --seed SEED      the random seed: a number or a string
  --web[=PORT]     show the games in the browser

All other arguments are those of the original server: see sky host GAME --help.

Example:
  sky host zappy -p 4242 -x 10 -y 10 -n red blue -c 3 -f 100 --web`;

export function define(command: Command): void {
  command
    .description("Host a game over its own network protocol, replacing its original server")
    .argument("<game>", "lighthouses, bomberland, zappy, mini-rts, or your own")
    .argument("[arguments...]")
    .passThroughOptions()
    .addHelpText("after", HELP)
    .action(async (game: string, args: string[]) => (await import("../match/hosting.ts")).host(game, args));
  suggest(command, "game", async () => (await import("../match/hosting.ts")).gamesThatOffer("host"));
}
