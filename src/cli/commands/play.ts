import type { Command } from "commander";
import { numberArgument, repeated, wholeNumber } from "../arguments.ts";
import type { PlayFlags } from "../match/play.ts";
import { withRunFlags } from "../run-flags.ts";

export function define(command: Command): void {
  command
    .description("Play a match or a tournament without a match file")
    .argument("<game>", "a game's name, or the path of its module")
    .argument("<bots...>", "names, paths or patterns; BOT@REV is that bot at a git revision")
    .option("--games <number>", "play a round robin with this many matches for each pairing", wholeNumber(1))
    .option("--sprt", "test whether the first of two bots is stronger; --games then sets the maximum")
    .option("--elo0 <elo>", "with --sprt: the gain to reject, in normalized Elo (default: 0)", numberArgument)
    .option("--elo1 <elo>", "with --sprt: the gain to look for; a larger one ends sooner (default: 5)", numberArgument)
    .option("--reuse", "keep each bot's process running for its next match")
    .option("--no-reuse", "start a new process for every match, even if the game reuses bots by default")
    .option("--tc <control>", "each bot's time bank and increment in seconds, such as 10+0.1")
    .option("--openings <file>", "play a round robin from this opening book; without --games, every opening is played")
    .option("--option <key=value>", "set one of the game's options; may be repeated", repeated);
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
