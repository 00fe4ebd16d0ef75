import { type Command, Option } from "commander";

export function define(command: Command): void {
  command
    .description("Print the standings of a tournament or the values of a tuning run, even if it is unfinished")
    .argument("[folder]", "the run's folder, or a folder of runs (default: the newest in logs)")
    .option("--json", "print it as JSON")
    .addOption(new Option("--csv", "print it as CSV, for a spreadsheet").conflicts("json"))
    .addHelpText("after", "\nExample:\n  sky standings --csv > standings.csv")
    .action(async (folder: string | undefined, flags: { json?: boolean; csv?: boolean }) => {
      const { standingsCommand } = await import("../../tournament/standings.ts");
      await standingsCommand(folder, flags);
    });
}
