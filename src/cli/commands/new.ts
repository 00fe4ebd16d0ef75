import type { Command } from "commander";
import { STARTER_LANGUAGES } from "../../starters/languages.ts";
import { reportWritten } from "../../starters/report.ts";
import { suggest } from "../completion/suggested.ts";

interface BotFlags {
  game: string;
  lang?: string;
  protocol?: string;
}

export function define(command: Command): void {
  const [botExample, gameExample] = ["sky new bot mine --game snake --lang cpp", "sky new game race --lang python"];
  command
    .description("Create a starter bot or game that runs without changes")
    .addHelpText("after", `\nExample:\n  ${botExample}\n  ${gameExample}`);
  const bot = command
    .command("bot")
    .description("Create a bot that plays legal moves, in bots/GAME/")
    .argument("<name>", "the bot's name")
    .requiredOption("--game <name>", "the game that it plays")
    .option("--lang <language>", `${STARTER_LANGUAGES.map(({ id }) => id).join(", ")} (default: python)`)
    .option("--protocol <name>", "use one of the game's other protocols, such as typed, instead of sky")
    .addHelpText("after", `\nExample:\n  ${botExample}`)
    .action(async (name: string, { game, lang, protocol }: BotFlags) => {
      const { newBot } = await import("../../starters/new-bot.ts");
      console.log(reportWritten(await newBot(process.cwd(), name, { game, language: lang, protocol })));
    });
  const game = command
    .command("game")
    .description("Create a small game in games/NAME/, with its rules page, a bot and a match file")
    .argument("<name>", "the game's name")
    .option("--lang <language>", "javascript, typescript, python (default: javascript)")
    .addHelpText("after", `\nExample:\n  ${gameExample}`)
    .action(async (name: string, { lang }: { lang?: string }) => {
      const { newGame } = await import("../../starters/new-game.ts");
      console.log(reportWritten(await newGame(process.cwd(), name, lang)));
    });
  suggest(bot, "--lang", () => STARTER_LANGUAGES.map(({ id }) => id));
  suggest(game, "--lang", async () => (await import("../../starters/new-game.ts")).GAME_LANGUAGES);
}
