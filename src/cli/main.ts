import { Command, CommanderError } from "commander";
import { codeOf, explainSystemError, GameError, InputError, MachineError } from "../base/errors.ts";
import { exit, forbidExit } from "../base/exit.ts";
import { skyVersion } from "../base/package.ts";
import { printable } from "../base/text.ts";
import { Interrupted, outliveHangUp } from "./interruption.ts";

type Define = (command: Command, wholeProgram: () => Promise<Command>) => void;

/** In the order of `sky --help`. */
const COMMANDS: Record<string, () => Promise<{ define: Define }>> = {
  run: () => import("./commands/run.ts"),
  play: () => import("./commands/play.ts"),
  resume: () => import("./commands/resume.ts"),
  standings: () => import("./commands/results/standings.ts"),
  matches: () => import("./commands/results/matches.ts"),
  replay: () => import("./commands/results/replay.ts"),
  logs: () => import("./commands/results/logs.ts"),
  rerun: () => import("./commands/results/rerun.ts"),
  view: () => import("./commands/view.ts"),
  check: () => import("./commands/check.ts"),
  doctor: () => import("./commands/doctor.ts"),
  init: () => import("./commands/init.ts"),
  new: () => import("./commands/new.ts"),
  link: () => import("./commands/link.ts"),
  generate: () => import("./commands/generate.ts"),
  games: () => import("./commands/games.ts"),
  bots: () => import("./commands/bots.ts"),
  host: () => import("./commands/host.ts"),
  watch: () => import("./commands/watch.ts"),
  serve: () => import("./commands/serve.ts"),
  submit: () => import("./commands/submit.ts"),
  worker: () => import("./commands/worker.ts"),
  completion: () => import("./commands/completion.ts"),
};

async function createProgram(wanted?: string): Promise<Command> {
  const program = new Command("sky")
    .description("Runs game-playing programs against each other: sandboxed, fairly timed, with replays and ratings.")
    .version(skyVersion())
    .enablePositionalOptions()
    .showSuggestionAfterError()
    .configureOutput({ outputError: (text, write) => write(printable(text)) })
    .exitOverride()
    // With each command's arguments in the list too, its descriptions would not fit in 80 columns.
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText("after", "\nExample:\n  sky init && sky run match.yaml");
  // Loading only the requested command keeps start-up fast.
  const all = Object.entries(COMMANDS);
  const named = all.filter(([name]) => name === wanted);
  for (const [name, load] of named.length > 0 ? named : all)
    (await load()).define(program.command(name), createProgram);
  return program;
}

/** Says what went wrong, and returns the exit status. Only a bug in Sky gets a stack trace. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof Interrupted) {
    console.error(error.message);
    return error.exitCode;
  }
  const expected = error instanceof InputError || error instanceof MachineError || error instanceof GameError;
  const isSystemError = error instanceof Error && "syscall" in error;
  const own = error instanceof Error ? error.stack : String(error);
  const text = expected ? error.message : isSystemError ? explainSystemError(error) : own;
  console.error(printable(`sky: ${text}`));
  return error instanceof InputError ? 2 : 1;
}

forbidExit();
outliveHangUp();
// A game's timer may throw, or its promise never settle, which Node would treat as a normal exit.
process.on("uncaughtException", (error) => exit(explain(error)));
process.on("beforeExit", () =>
  exit(explain(new GameError("The command is stuck: it is waiting for something that can never happen."))),
);
// A reader that closes the pipe early, such as `head`, is not an error. If standard error is closed, the command
// carries on.
process.stdout.on("error", (error) => exit(codeOf(error) === "EPIPE" ? 0 : explain(error)));
process.stderr.on("error", () => {});

createProgram(process.argv[2])
  .then((program) => program.parseAsync())
  .catch((error) => {
    process.exitCode = explain(error);
  })
  // A timer that a game left, or a build that was interrupted, must not keep Sky alive.
  .then(() => process.stderr.write("", () => process.stdout.write("", () => exit())));
