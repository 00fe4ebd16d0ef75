import type { Command } from "commander";
import { wholeNumber } from "../arguments.ts";
import { interruption } from "../interruption.ts";
import { notice } from "../output.ts";

export function define(command: Command): void {
  command
    .description("Play matches on this machine for a tournament or arena that runs elsewhere")
    .requiredOption(
      "--queue <url>",
      "the Redis server to take matches from; its password can be given in SKY_QUEUE_PASSWORD",
    )
    .option("--jobs <n>", "how many matches to play at once (default: one per core)", wholeNumber(1))
    .option("--no-sandbox", "also play matches that turn the sandbox off or replace it")
    .addHelpText("after", "\nExample:\n  sky worker --queue redis://localhost:6379 --jobs 8")
    .action(async ({ queue, jobs, sandbox }: { queue: string; jobs?: number; sandbox: boolean }) => {
      // The command line may hold a password, and anyone on the machine can read it.
      process.title = "sky worker";
      const { runWorker } = await import("../../runner/queue/worker.ts");
      (await import("../../runner/local/heap.ts")).keepHeapSmall();
      const signal = interruption();
      await runWorker({ queue, jobs, allowUnsandboxed: !sandbox, signal, onNotice: notice });
      throw signal.reason;
    });
}
