import { dirname } from "node:path";
import { MachineError } from "../../base/errors.ts";
import { excerpt, formatBytes, formatSeconds } from "../../base/text.ts";
import type { MatchSettings } from "../../game/settings.ts";
import { launch, launcherFor } from "../../sandbox/launch/launch.ts";
import { hiddenAmong } from "../../sandbox/launch/paths.ts";
import type { Exit } from "../../sandbox/program.ts";
import { CallClock } from "../supervise/clock.ts";
import type { Command } from "./command.ts";
import { DiskWatch } from "./disk-watch.ts";
import { toolSettings } from "./projects.ts";

const MEGABYTE: number = 2 ** 20;
const DEFAULT_SECONDS: number = 60;
const DISK_BYTES: number = 512 * MEGABYTE;
const MAX_MESSAGE_BYTES: number = 4 * MEGABYTE;
const KEPT_MESSAGE_BYTES: number = 64 * 1024;
const QUOTED_LINES: number = 8;

/** Errors that a build prints when the sandbox blocks it, with advice for each. */
const ADVICE: readonly [RegExp, string][] = [
  [
    /offline mode|--offline was specified|using offline/,
    "Builds have no network access: run `cargo vendor` in the bot's folder, and submit the vendor folder with the bot.",
  ],
  [
    /GOPROXY=off|missing go\.sum entry/,
    "Builds have no network access: run `go mod vendor` in the bot's folder, and submit the vendor folder with the bot.",
  ],
  [
    /EAI_AGAIN|ENOTFOUND|Could not resolve host|failure in name resolution|UnknownHostException|Unknown host/,
    "Builds have no network access: put the files that it downloads into the bot's folder.",
  ],
];

export const buildMemory = (settings: MatchSettings): number => Math.max(1024 * MEGABYTE, settings.limits.memory);

export interface BuildResult {
  /** What the compiler said. */
  log: string;
  failure?: string;
}

function failureOf({ violation, notStarted, signal, code }: Exit): string | undefined {
  if (violation) return `The build was stopped (${violation.reason}): ${violation.detail}.`;
  if (notStarted) return `The build could not be started: ${notStarted}.`;
  if (signal) return `The build was killed by ${signal}.`;
  return code === 0 ? undefined : `The build exited with code ${code}.`;
}

function quoteCompiler(log: string): string {
  const lines = log.split("\n").filter((line) => line.trim() !== "");
  const first = Math.max(
    0,
    lines.findIndex((line) => /\berror\b(?![-.])/i.test(line)),
  );
  return lines
    .slice(first, first + QUOTED_LINES)
    .map((line) => `\n  ${excerpt(line, 200)}`)
    .join("");
}

/** Paths that a build must not read, and the exceptions that were granted to the bot. */
type Secrets = { hidden: readonly string[]; own: readonly string[] };

async function runToEnd(
  folder: string,
  command: Command,
  settings: MatchSettings,
  { hidden, own }: Secrets,
): Promise<BuildResult & { exit: Exit }> {
  const kept: Buffer[] = [];
  let messageBytes = 0;
  let stopped: string | undefined;
  function stop(why: string): void {
    stopped ??= why;
    program.kill();
  }
  const program = await launch(
    {
      command: () => ({ ...command, env: { ...command.env, ...toolSettings(folder) } }),
      cwd: folder,
      readable: command.readable,
      hidden: hiddenAmong(command.readable, hidden, own),
      writable: { folder, bytes: DISK_BYTES },
      limits: { memory: buildMemory(settings), processes: 64, threads: 512, reply: MEGABYTE },
      sandbox: settings.sandbox,
      transport: "none",
    },
    {
      onData: () => {},
      onClose: () => {},
      onLog(bytes): void {
        if (messageBytes < KEPT_MESSAGE_BYTES) kept.push(Buffer.from(bytes.subarray(0, KEPT_MESSAGE_BYTES)));
        messageBytes += bytes.length;
        if (messageBytes > MAX_MESSAGE_BYTES) {
          setImmediate(stop, `The build printed more than ${formatBytes(MAX_MESSAGE_BYTES)}.`);
        }
      },
    },
  );
  const seconds = settings.timeouts.build ?? DEFAULT_SECONDS;
  const tooSlow = `The build took more than ${formatSeconds(seconds)}. Raise \`timeouts.build\` to allow more.`;
  const clock = new CallClock(program, () => stop(tooSlow));
  clock.start("fair", seconds, true);
  const exit = await program.exited;
  clock.close();
  if (exit.failure) throw exit.failure;
  const log = Buffer.concat(kept).toString("utf8", 0, KEPT_MESSAGE_BYTES).replaceAll(`${folder}/`, "");
  const cut = messageBytes > KEPT_MESSAGE_BYTES ? "\nThe rest of the output was truncated." : "";
  return { log: log + cut, failure: stopped ?? failureOf(exit), exit };
}

/** Runs a build in the sandbox, with `folder` as the only place that it may change. A full disk is a `MachineError`. */
export async function runBuild(
  folder: string,
  command: Command,
  settings: MatchSettings,
  secrets: Secrets,
): Promise<BuildResult> {
  const { machine } = await launcherFor(settings.sandbox);
  // With namespaces the scratch folder is in memory, and filling it is the build's own fault.
  const disks = new DiskWatch([dirname(folder), ...(machine.namespaces ? [] : [machine.folder])]);
  const { log, failure, exit } = await runToEnd(folder, command, settings, secrets).finally(() => disks.close());
  // Even a successful build may have left truncated files.
  const full = exit.violation ? undefined : disks.fullFolder(log);
  if (full !== undefined) {
    const setting = full === machine.folder ? "TMPDIR" : "SKY_CACHE";
    throw new MachineError(
      `the disk that holds ${full} filled up during its build. Free some space, or set ${setting} to a folder on another disk.`,
    );
  }
  if (failure === undefined) return { log: [log, ...command.notes].filter(Boolean).join("\n") };
  const advice = ADVICE.find(([words]) => words.test(log))?.[1];
  return { log, failure: [failure, advice, ...command.notes].filter(Boolean).join(" ") + quoteCompiler(log) };
}
