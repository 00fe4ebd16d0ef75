import { existsSync } from "node:fs";
import { type Command, Option } from "commander";
import type { VersionStatus } from "../../arena/api.ts";
import { printable } from "../../base/text.ts";
import { interruption } from "../interruption.ts";
import { notice, printJson } from "../output.ts";

interface Flags {
  arena?: string;
  user?: string;
  game?: string;
  name?: string;
  protocol?: string;
  json?: boolean;
}

const VERDICTS: Record<VersionStatus, string> = {
  checking: "is being checked",
  ok: "is on the ladder",
  "compile-error": "does not build",
  "runtime-error": "failed its trial",
  "arena-error": "could not be checked",
};

async function submit(bot: string, flags: Flags): Promise<void> {
  const { botFinder } = await import("../../bot/find/find-bot.ts");
  const { openBot } = await import("../../bot/find/describe-bot.ts");
  const { signInAtTerminal } = await import("../../arena/client/sign-in.ts");
  const { submitBot } = await import("../../arena/client/submit-bot.ts");
  const { game, protocol } = flags;
  const found = existsSync(bot) || game === undefined ? bot : botFinder(".", game)(bot).path;
  // A bot that is not there is said so before a password is asked for.
  const { name, path } = await openBot(found, { name: flags.name });
  const signal = interruption();
  const { arena, user, token } = await signInAtTerminal(flags, signal);
  const onAccepted = (): void => notice(`Sent to ${arena} as ${user}. It is being built and tried…`);
  const result = await submitBot({ arena, token, path, game, name, protocol, signal, onAccepted });
  if (flags.json) return printJson(result);
  const headline = `${result.name}, version ${result.version}, ${VERDICTS[result.status]}.`;
  console.log(printable([headline, result.report.trim(), result.url].filter(Boolean).join("\n\n")));
}

export function define(command: Command): void {
  command
    .description("Send a bot to an arena, and show what its build and trial say")
    .argument("<bot>", "a source file, a folder with a bot.yaml, or with --game a bot's name")
    .addOption(new Option("--arena <url>", "the arena's address (default: the one used last)").env("SKY_ARENA"))
    .option("--user <name>", "your team; the password is asked for once, or read from SKY_PASSWORD")
    .option("--game <name>", "the game, where the arena has several")
    .option("--name <name>", "the bot's name; one of yours makes a new version (default: the file's)")
    .option("--protocol <name>", "sky, or one that the game offers")
    .option("--json", "print the verdict as JSON")
    .addHelpText("after", "\nExample:\n  sky submit greedy.py --arena https://arena.example.org --user owls")
    .action(submit);
}
