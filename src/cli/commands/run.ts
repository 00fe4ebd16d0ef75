import type { Command } from "commander";
import type { RunFlags } from "../match/run.ts";
import { withRunFlags } from "../run-flags.ts";

export function define(command: Command): void {
  withRunFlags(command)
    .description("Play the match, the tournament or the tuning run that a file describes")
    .argument("<file>", "a match file; flags override its keys")
    .addHelpText("after", "\nExample:\n  sky run match.yaml --seed 42 --watch")
    .action(async (file: string, flags: RunFlags) => (await import("../match/run.ts")).run(file, flags));
}
