import { existsSync } from "node:fs";
import { type Command, Option } from "commander";
import type { Accepted, VersionStatus } from "../../arena/api.ts";
import type { RunEntry } from "../../arena/workbench/run-api.ts";
import { outcomeOf } from "../../arena/workbench/run-status.ts";
import { InputError } from "../../base/errors.ts";
import { plural, printable } from "../../base/text.ts";
import type { Seed } from "../../game/random.ts";
import { seedArgument, wholeNumber } from "../arguments.ts";
import { interruption } from "../interruption.ts";
import { notice, printJson } from "../output.ts";

interface Flags {
  arena?: string;
  user?: string;
  game?: string;
  name?: string;
  protocol?: string;
  try?: string;
  seed?: Seed;
  seat?: number;
  json?: boolean;
}

const VERDICTS: Record<VersionStatus, string> = {
  checking: "is being checked",
  ok: "is on the ladder",
  "compile-error": "does not build",
  "runtime-error": "failed its trial match",
  "arena-error": "could not be checked",
};

function printParagraphs(parts: readonly (string | null | undefined)[]): void {
  console.log(
    printable(
      parts
        .map((part) => part?.trimEnd())
        .filter(Boolean)
        .join("\n\n"),
    ),
  );
}

function printRun(name: string, run: RunEntry & { url: string | null }): void {
  const { result, seed, report, stderr, url } = run;
  const course = result ? ` after ${plural(result.turns, "turn")}, on seed ${seed}` : "";
  const scores = result?.seats.map((seat) => `  ${seat.rank}. ${seat.name}: ${seat.score}`).sort();
  const isQuoted = stderr.split("\n").every((line) => report.includes(line.trim()));
  const log = isQuoted ? "" : `Its standard error:\n${stderr}`;
  printParagraphs([`${name} ${outcomeOf(run)}${course}. It was not submitted.`, scores?.join("\n"), report, log, url]);
}

async function submit(bot: string, flags: Flags): Promise<void> {
  if (flags.try === undefined && (flags.seed ?? flags.seat) !== undefined)
    throw new InputError("--seed and --seat can only be used with --try.");
  const { botFinder } = await import("../../bot/find/find-bot.ts");
  const { openBot } = await import("../../bot/find/describe-bot.ts");
  const { signInAtTerminal } = await import("../../arena/client/sign-in.ts");
  const { submitBot, tryBotAt } = await import("../../arena/client/submit-bot.ts");
  const { game, protocol } = flags;
  const found = existsSync(bot) || game === undefined ? bot : botFinder(".", game)(bot).path;
  // Report a missing bot before asking for a password.
  const { name, path } = await openBot(found, { name: flags.name });
  const signal = interruption();
  const { arena, user, token } = await signInAtTerminal(flags, signal);
  const sent = { arena, token, path, game, name, protocol, signal };
  if (flags.try !== undefined) {
    const run = await tryBotAt({ ...sent, against: flags.try, seed: flags.seed, seat: flags.seat });
    return flags.json ? printJson(run) : printRun(name, run);
  }
  const onAccepted = ({ known, version }: Accepted): void =>
    notice(
      `Sent to ${arena} as ${user}. ${known ? `It is the same as version ${version}.` : "It is being built and tested…"}`,
    );
  const result = await submitBot({ ...sent, onAccepted });
  if (flags.json) return printJson(result);
  const headline = `${result.name}, version ${result.version}, ${VERDICTS[result.status]}.`;
  printParagraphs([headline, result.report.trim(), result.url]);
}

export function define(command: Command): void {
  command
    .description("Submit a bot to an arena, and show the results of its build and trial match")
    .argument("<bot>", "a source file, a folder with a bot.yaml, or with --game a bot's name")
    .addOption(new Option("--arena <url>", "the arena's address (default: the one used last)").env("SKY_ARENA"))
    .option("--user <name>", "your team's name; the password is asked for once, or read from SKY_PASSWORD")
    .option("--game <name>", "the game, if the arena has several")
    .option(
      "--name <name>",
      "the bot's name; reusing a name creates a new version of that bot (default: the file's name)",
    )
    .option("--protocol <name>", "sky, or another protocol that the game offers")
    .option(
      "--try <opponent>",
      "instead of submitting, play one unrated match against NAME, TEAM/NAME, or your own NAME@VERSION",
    )
    .option("--seed <seed>", "with --try, the random seed: a number or a string (default: a new one)", seedArgument)
    .option("--seat <number>", "with --try, your bot's seat (default: 0)", wholeNumber(0, 63))
    .option("--json", "print the result as JSON")
    .addHelpText(
      "after",
      "\nExample:\n  sky submit greedy.py --arena https://arena.example.org --user owls\n  sky submit greedy.py --try random --seed 7",
    )
    .action(submit);
}
