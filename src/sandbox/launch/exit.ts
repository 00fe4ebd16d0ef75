import { constants } from "node:os";
import { getSystemErrorMap } from "node:util";
import { MachineError } from "../../base/errors.ts";
import { plural } from "../../base/text.ts";
import { machineFailure, sandboxLost } from "../failures.ts";
import type { Exit, LaunchSpec } from "../program.ts";
import { scratchBytes } from "./request.ts";

type Violation = NonNullable<Exit["violation"]>;

const megabytes = (bytes: number): string => `${Number((bytes / 2 ** 20).toFixed(1))} MB`;

export function overMemory(verb: "used" | "asked for", bytes: number, spec: LaunchSpec): Violation {
  const detail = `It ${verb} ${megabytes(bytes)}, and the limit is ${megabytes(spec.limits.memory)}`;
  return { reason: "memory-limit", detail };
}

function violationOf(kind: string | undefined, detail: string, spec: LaunchSpec): Violation | undefined {
  if (kind === "call") return { reason: "forbidden-syscall", detail };
  if (kind === "abi") return { reason: "forbidden-syscall", detail: `It made the 32-bit system call ${detail}` };
  if (kind === "unreadable") {
    return {
      reason: "forbidden-syscall",
      detail: "It ran a program that it is not allowed to read, which Sky therefore cannot monitor",
    };
  }
  if (kind === "memory") return overMemory("used", Number(detail), spec);
  if (kind === "allocation") return overMemory("asked for", Number(detail), spec);
  if (kind !== "disk") return undefined;
  if (detail === "hidden")
    return { reason: "output-limit", detail: "It kept open more than 4 deleted files whose size Sky cannot see" };
  if (detail === "files") return { reason: "output-limit", detail: "It made too many files, or nested them too deep" };
  const room = megabytes(spec.writable?.bytes ?? scratchBytes(spec));
  return { reason: "output-limit", detail: `It wrote more than ${room} of files` };
}

/** The causes of `outside_cause` in sandbox/keeper.c, and the errors of an exec that are not the program's doing. */
function failureOf(cause: string | undefined, execError: number, wasKilledBySky: boolean): MachineError | undefined {
  if (cause === "stopped") return sandboxLost("Sky's launcher ended, or its keeper was told to stop");
  if (cause === "killed" && !wasKilledBySky) {
    return sandboxLost("something else sent it SIGKILL, as Linux does when the machine runs out of memory");
  }
  if (cause === "full-disk") {
    return new MachineError(
      "The disk that holds bots' scratch folders is full. Free some space, or set TMPDIR to a folder on another disk.",
    );
  }
  const { EAGAIN, EMFILE, ENFILE } = constants.errno;
  return [EAGAIN, EMFILE, ENFILE].includes(execError) ? machineFailure("start a bot", errorText(execError)) : undefined;
}

const errorText = (errno: number): string => getSystemErrorMap().get(-errno)?.join(": ") ?? `error ${errno}`;

const signalName = (number: number): string =>
  Object.entries(constants.signals).find(([, value]) => value === number)?.[0] ?? `signal ${number}`;

/** Reads the keeper's last report. */
export function parseExit(
  words: string[],
  spec: LaunchSpec,
  wasKilledBySky: boolean,
): { exit: Exit; peakMemory: number } {
  const [status = 0, execError = 0, peakMemory = 0, refusedProcess, refusedThread, lacksOverlay, filesNotKept] =
    words.map(Number);
  const [cause, violationKind, ...detail] = words.slice(7);
  const number = status & 0x7f;
  const exit: Exit = { code: number ? null : status >> 8, signal: number ? signalName(number) : null, refused: [] };
  if (refusedProcess) exit.refused.push("processes");
  if (refusedThread) exit.refused.push("threads");
  const violation = violationOf(violationKind, detail.join(" "), spec);
  if (violation) exit.violation = violation;
  if (execError) exit.notStarted = errorText(execError);
  if (execError === constants.errno.ENOEXEC) exit.notStarted = "ENOEXEC: not a program for this machine";
  const failure = failureOf(cause, execError, wasKilledBySky);
  if (failure) exit.failure = failure;
  const notes = [
    ...(lacksOverlay ? ["Its folder was read-only, as this machine could not mount an overlay on it."] : []),
    ...(filesNotKept ? [`${plural(filesNotKept, "file")} that it wrote could not be kept.`] : []),
  ];
  if (notes.length > 0) exit.notes = notes;
  return { exit, peakMemory };
}
