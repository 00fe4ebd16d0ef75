import type { Command } from "commander";
import { printable } from "../../base/text.ts";
import { linkSky } from "../../starters/link.ts";

export function define(command: Command): void {
  command
    .description("Let this folder's scripts, tests and editor import Sky")
    .addHelpText(
      "after",
      "\nIt makes node_modules/sky-arena a link to this Sky, and downloads nothing. Playing a game needs no link." +
        "\nnpm install removes the link, so run this again afterwards." +
        "\n\nExample:\n  sky link && node --test games/race/rules.test.mjs",
    )
    .action(() => console.log(printable(linkSky(process.cwd()))));
}
