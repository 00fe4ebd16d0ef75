import type { Command } from "commander";
import { suggest } from "../completion/suggested.ts";

export function define(command: Command): void {
  command
    .description("Generate types, a starter bot and I/O code from an interface file")
    .argument("<file>", "a .game file")
    .requiredOption("--lang <language>", "python, cpp or typescript for a bot; game for the game's own types")
    .option(
      "--out <folder>",
      "the folder to write to (default: the current folder, or for --lang game the file's folder)",
    )
    .addHelpText("after", "\nExample:\n  sky generate auction.game --lang python --out bots/mine")
    .action(async (file: string, { lang, out }: { lang: string; out?: string }) => {
      const { writeGenerated } = await import("../../interface/write-files.ts");
      const { printable } = await import("../../base/text.ts");
      for (const { path, kept } of writeGenerated(file, lang, out)) {
        console.log(printable(kept ? `Kept your ${path}` : `Wrote ${path}`));
      }
    });
  suggest(command, "--lang", async () => (await import("../../interface/write-files.ts")).TARGETS);
}
