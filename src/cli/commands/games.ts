import { type Command, Option } from "commander";
import { InputError } from "../../base/errors.ts";
import type { GamePageFlags } from "../match/game-page.ts";

export function define(command: Command): void {
  command
    .description("List the built-in games and yours in ./games, or print one game's rules and options")
    .argument("[game]", "a game's name or path (default: list them all)")
    .addOption(new Option("--options", "print only that game's options").conflicts("json"))
    .option("--json", "print the list, or the game, as JSON")
    .addHelpText("after", "\nExample:\n  sky games\n  sky games snake | less\n  sky games chess --options")
    .action(async (game: string | undefined, flags: GamePageFlags) => {
      if (game !== undefined) return (await import("../match/game-page.ts")).printGame(game, flags);
      if (flags.options) throw new InputError("--options needs a game, as in: sky games snake --options");
      await (await import("../match/lists.ts")).printGames(flags);
    });
}
