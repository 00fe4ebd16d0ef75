import type { YamlFile } from "../../base/yaml-file.ts";
import type { BotSpec } from "../../bot/spec.ts";
import type { ChosenTimeouts, MatchSettings } from "../../game/settings.ts";

/** Refuses an increment that has no bank, and applies the file's `move` limit to bots with their own bank too. */
export function settleTimeOdds(
  file: YamlFile,
  written: ChosenTimeouts = {},
  settings: MatchSettings,
  bots: BotSpec[],
): void {
  const hasBank = ({ timeouts }: BotSpec): boolean => typeof (timeouts?.bank ?? settings.timeouts.bank) === "number";
  if (written.increment !== undefined && settings.timeouts.bank === undefined) {
    throw file.problem(
      ["timeouts", "increment"],
      "an increment needs a time bank to be added to. Set `timeouts.bank` too.",
    );
  }
  for (const bot of bots) {
    if (bot.timeouts?.increment !== undefined && !hasBank(bot)) {
      throw file.problem(
        ["bots"],
        `${bot.name} has an increment, but no time bank to add it to. Set \`timeouts.bank\` too.`,
      );
    }
    if (bot.timeouts && written.move !== undefined) bot.timeouts = { move: written.move, ...bot.timeouts };
  }
}
