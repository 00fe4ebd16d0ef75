import { plural, printable } from "../../base/text.ts";
import { botFinder, describeBot } from "../../bot/find-bot.ts";
import { readyOptions } from "../../game/set-up.ts";
import { resolveSettings } from "../../game/settings.ts";
import { findGame, loadGame } from "../../match/game-source.ts";
import { tryBot } from "../../match/try-bot.ts";
import { interruption } from "../interruption.ts";
import { printJson, writeLines } from "../output.ts";

export interface CheckFlags {
  game: string;
  protocol?: string;
  json?: boolean;
  sandbox: boolean;
}

export async function check(wanted: string, flags: CheckFlags): Promise<void> {
  const source = await findGame(flags.game, process.cwd());
  const game = await loadGame(source);
  const bot = describeBot(botFinder(process.cwd(), game.name)(wanted).path, { protocol: flags.protocol });
  const settings = resolveSettings(game.defaults, { sandbox: flags.sandbox });
  const trial = await tryBot(bot, { game: source, options: readyOptions(game, {}), settings, signal: interruption() });
  if (flags.json) return printJson({ bot: bot.name, game: game.name, ...trial });
  const headline = trial.ok
    ? `${bot.name} works: it played ${plural(trial.turns, "turn")} of ${game.name} without a fault.`
    : `${bot.name} has ${plural(trial.problems.length, "problem")} in ${game.name}.`;
  const findings = [...trial.problems, ...trial.notes.map((note) => `Note: ${note}`)];
  await writeLines([headline, ...findings.flatMap((text) => ["", text])].map(printable));
}
