import { formatBytes, formatSeconds } from "../../base/text.ts";
import type { MatchSettings } from "../../game/settings.ts";
import { launch } from "../../sandbox/launch/launch.ts";
import type { Exit } from "../../sandbox/program.ts";
import { CallClock } from "../supervise/clock.ts";
import type { Command } from "./command.ts";

const MEGABYTE: number = 2 ** 20;
const DEFAULT_SECONDS: number = 60;
const DISK_BYTES: number = 512 * MEGABYTE;
const MAX_MESSAGE_BYTES: number = 4 * MEGABYTE;
const KEPT_MESSAGE_BYTES: number = 64 * 1024;

export const buildMemory = (settings: MatchSettings): number => Math.max(1024 * MEGABYTE, settings.limits.memory);

export interface BuildResult {
  /** What the compiler said. */
  log: string;
  failure?: string;
}

function failureOf({ violation, notStarted, signal, code }: Exit): string | undefined {
  if (violation) return `The build was stopped (${violation.reason}): ${violation.detail}.`;
  if (notStarted) return `The build could not be started: ${notStarted}.`;
  if (signal) return `The build was ended by ${signal}.`;
  return code === 0 ? undefined : `The build exited with code ${code}.`;
}

/** Runs a build in the sandbox, with `folder` as the only place that it may change. */
export async function runBuild(folder: string, command: Command, settings: MatchSettings): Promise<BuildResult> {
  const kept: Buffer[] = [];
  let messageBytes = 0;
  let stopped: string | undefined;
  function stop(why: string): void {
    stopped ??= why;
    program.kill();
  }
  const program = await launch(
    {
      command: () => command,
      cwd: folder,
      readable: command.readable,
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
  const tooSlow = `The build took more than ${formatSeconds(seconds)}. \`timeouts.build\` allows more.`;
  const clock = new CallClock(program, () => stop(tooSlow));
  clock.start("fair", seconds, true);
  const exit = await program.exited;
  clock.close();
  const log = Buffer.concat(kept).toString("utf8", 0, KEPT_MESSAGE_BYTES).replaceAll(`${folder}/`, "");
  const cut = messageBytes > KEPT_MESSAGE_BYTES ? "\nThe rest was cut." : "";
  return { log: log + cut, failure: stopped ?? failureOf(exit) };
}
