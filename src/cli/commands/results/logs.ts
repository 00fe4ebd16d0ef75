import type { Command } from "commander";
import { wholeNumber } from "../../arguments.ts";
import type { LogFilter } from "../../match/logs.ts";

export function define(command: Command): void {
  command
    .description("Print a bot's log")
    .argument("[folder]", "the folder of a match or a tournament (default: the newest in logs)")
    .argument("[number]", "the number of a match in the tournament")
    .argument("[bot]", "a bot's name (default: every bot)")
    .option("--turn <number>", "show only this turn", wholeNumber(0))
    .option("--channel <name>", "show only this channel, such as stderr or move-errors")
    .addHelpText("after", "\nExample:\n  sky logs greedy --turn 12 --channel stderr\n  sky logs logs/FOLDER 37 greedy")
    .action(async () => (await import("../../match/logs.ts")).printLogs(command.args, command.opts<LogFilter>()));
}
