import { type Command, Option } from "commander";

export function define(command: Command): void {
  command
    .description("Print a tournament's table or a tune's values, finished or not")
    .argument("[folder]", "its folder, or one that holds some (default: the newest in logs)")
    .option("--json", "print it as JSON")
    .addOption(new Option("--csv", "print it for a spreadsheet").conflicts("json"))
    .addHelpText("after", "\nExample:\n  sky standings --csv > standings.csv")
    .action(async (folder: string | undefined, flags: { json?: boolean; csv?: boolean }) => {
      const { standingsCommand } = await import("../../tournament/standings.ts");
      await standingsCommand(folder, flags);
    });
}
