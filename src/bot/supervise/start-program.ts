import type { Protocol, SeatInfo, StartUp } from "../../game/protocol.ts";
import type { MatchSettings } from "../../game/settings.ts";
import { launch } from "../../sandbox/launch/launch.ts";
import { hiddenAmong } from "../../sandbox/launch/paths.ts";
import type { Exit, Program, ProgramEvents } from "../../sandbox/program.ts";
import type { Runnable } from "../build/prepare.ts";
import { fillIn, paramTexts } from "../params.ts";
import type { BotSpec } from "../spec.ts";
import { ErrorStream } from "./error-stream.ts";
import { refusalsOf, verdictOfExit } from "./exit-verdict.ts";
import { joinAdvice } from "./join-advice.ts";
import type { Journal } from "./occupant.ts";
import type { Verdict } from "./status.ts";

/** Everything needed to start a program for one seat. */
export interface BotSetUp<Spoken extends Protocol = Protocol> {
  spec: BotSpec;
  runnable: Runnable;
  protocol: Spoken;
  info: SeatInfo;
  settings: MatchSettings;
  hidden: string[];
  journal: Journal;
  /** Makes a folder for the files that one program writes. Default: they are thrown away. */
  newKeepFolder?: (() => string | undefined) | undefined;
}

export interface StartedProgram {
  program: Program;
  /** The verdict is the one that applies if the program should not have ended. */
  ended: Promise<{ exit: Exit; verdict: Verdict }>;
  errors: ErrorStream;
  /** For a bot on a network protocol that has not joined. */
  joinAdvice(): string | undefined;
}

function withoutProtocolVariables(own: Runnable["ownEnv"], taken: object, journal: Journal): Runnable["ownEnv"] {
  const clashes = Object.keys(own).filter((name) => Object.hasOwn(taken, name));
  for (const name of clashes) journal.add("build", `Its protocol sets ${name}, so the value in \`env\` is ignored.`);
  return Object.fromEntries(Object.entries(own).filter(([name]) => !clashes.includes(name)));
}

/** A worker may start one bot's runnable many times a second, and resolving paths is slow. */
const knownHidden: WeakMap<Runnable, { hidden: string[]; among: string[] }> = new WeakMap();

function hiddenFrom({ spec, runnable, hidden }: BotSetUp): string[] {
  const known = knownHidden.get(runnable);
  if (known?.hidden === hidden) return known.among;
  const among = hiddenAmong(runnable.readable, hidden, [spec.path, ...(spec.read ?? [])]);
  knownHidden.set(runnable, { hidden, among });
  return among;
}

/** Starts a bot's program in the sandbox, with its standard error going to its log. */
export async function startProgram(setUp: BotSetUp, events: Partial<ProgramEvents> = {}): Promise<StartedProgram> {
  const { spec, runnable, protocol, settings } = setUp;
  const processes = settings.limits.processes ?? Math.max(runnable.processes, protocol.processes ?? 1);
  const limits = { ...settings.limits, processes };
  const transport = protocol.network ? "none" : spec.transport;
  const errors = new ErrorStream(setUp.journal);
  let startUp: StartUp = {};
  const program = await launch(
    {
      command(ports) {
        startUp = protocol.startUp?.(setUp.info, ports) ?? {};
        const args = spec.args.length > 0 ? spec.args : (startUp.args ?? []);
        const [executable = "", ...rest] = [...runnable.argv, ...args];
        // Output that is still in Python's buffer would be missing from the log of a bot that is killed.
        const unbuffered: Record<string, string> = transport === "stdio" ? {} : { PYTHONUNBUFFERED: "1" };
        const params = paramTexts(spec.params);
        const placeholders = { ...params, ...startUp.placeholders };
        const ownEnv = Object.entries(runnable.ownEnv).map(([name, value]) => [name, fillIn(value, params)]);
        return {
          argv: [executable, ...rest.map((argument) => fillIn(argument, placeholders))],
          env: { ...unbuffered, ...runnable.env, ...startUp.env },
          ownEnv: withoutProtocolVariables(Object.fromEntries(ownEnv), startUp.env ?? {}, setUp.journal),
        };
      },
      cwd: runnable.cwd,
      readable: runnable.readable,
      hidden: hiddenFrom(setUp),
      own: runnable.cwd ?? spec.path,
      keep: setUp.newKeepFolder?.(),
      limits,
      sandbox: settings.sandbox,
      transport,
      network: protocol.network,
    },
    {
      onData: events.onData ?? (() => {}),
      onClose: events.onClose ?? (() => {}),
      onLog(bytes) {
        errors.push(bytes);
        events.onLog?.(bytes);
      },
    },
  );
  const advice = (): string | undefined =>
    protocol.network && program.network && joinAdvice(protocol.network, program.network, startUp);
  const ended = program.exited.then((exit) => {
    errors.end();
    for (const refusal of refusalsOf(exit, limits)) setUp.journal.add("sky", refusal);
    for (const note of exit.notes ?? []) setUp.journal.add("sky", note);
    const neverCalled = program.network?.wasCalled === false && !exit.notStarted ? advice() : undefined;
    return { exit, verdict: verdictOfExit(exit, errors.lastWords, limits, neverCalled) };
  });
  return { program, ended, errors, joinAdvice: advice };
}
