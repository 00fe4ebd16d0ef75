import type { Command } from "commander";
import { repeated, wholeNumber } from "../arguments.ts";
import type { PlayFlags } from "../match/play.ts";
import { withRunFlags } from "../run-flags.ts";

export function define(command: Command): void {
  command
    .description("Play a match or a tournament with no file")
    .argument("<game>", "a game's name, or the path of its module")
    .argument("<bots...>", "names, paths or patterns; BOT@REV is that bot at a git revision")
    .option("--games <number>", "play a round robin with so many matches for each pairing", wholeNumber(1))
    .option("--sprt", "test whether the first of two bots is stronger; --games is then the cap")
    .option("--reuse", "keep each bot's process for its next match")
    .option("--no-reuse", "start each bot afresh, even where the game reuses them")
    .option("--tc <control>", "each bot's time bank and increment in seconds, such as 10+0.1")
    .option("--openings <file>", "play a round robin from this book; without --games, all of it")
    .option("--option <key=value>", "one of the game's options; give it once for each", repeated);
  withRunFlags(command)
    .addHelpText(
      "after",
      "\nExample:\n  sky play snake greedy random --watch\n  sky play snake ./bot ./bot@HEAD --sprt\n" +
        "  sky play chess ./new ./old --tc 10+0.1 --openings book.epd --sprt",
    )
    .action(async (game: string, bots: string[], flags: PlayFlags) => {
      await (await import("../match/play.ts")).play(game, bots, flags);
    });
}
