import type { Command } from "commander";
import { suggest } from "../completion/suggested.ts";

export function define(command: Command): void {
  command
    .description("Write a match file and two bots, ready to run")
    .argument("[folder]", "the folder to write them to; it is created if needed", ".")
    .option("--game <name>", "the game that they play", "connect-four")
    .option(
      "--lang <language>",
      "the language of both bots, as for `sky new bot` (default: one Python, one JavaScript)",
    )
    .addHelpText("after", "\nExample:\n  sky init my-bots --game snake")
    .action(async (folder: string, { game, lang }: { game: string; lang?: string }) => {
      const { newProject } = await import("../../starters/new-project.ts");
      const { reportWritten } = await import("../../starters/report.ts");
      console.log(reportWritten(await newProject(folder, { game, language: lang })));
    });
  suggest(command, "--lang", async () =>
    (await import("../../starters/languages.ts")).STARTER_LANGUAGES.map(({ id }) => id),
  );
}
