import { constants } from "node:os";
import { getSystemErrorMap } from "node:util";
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
  if (kind === "memory") return overMemory("used", Number(detail), spec);
  if (kind === "allocation") return overMemory("asked for", Number(detail), spec);
  if (kind !== "disk") return undefined;
  if (detail === "files") return { reason: "output-limit", detail: "It made too many files, or nested them too deep" };
  const room = megabytes(spec.writable?.bytes ?? scratchBytes(spec));
  return { reason: "output-limit", detail: `It wrote more than ${room} of files` };
}

/** Reads the keeper's last report. */
export function parseExit(words: string[], spec: LaunchSpec): { exit: Exit; peakMemory: number } {
  const [status = 0, execError = 0, peakMemory = 0, refusedProcess, refusedThread] = words.map(Number);
  const number = status & 0x7f;
  const name = Object.entries(constants.signals).find(([, value]) => value === number)?.[0] ?? `signal ${number}`;
  const exit: Exit = { code: number ? null : status >> 8, signal: number ? name : null, refused: [] };
  if (refusedProcess) exit.refused.push("processes");
  if (refusedThread) exit.refused.push("threads");
  const violation = violationOf(words[5], words.slice(6).join(" "), spec);
  if (violation) exit.violation = violation;
  if (execError) exit.notStarted = getSystemErrorMap().get(-execError)?.join(": ") ?? `error ${execError}`;
  if (execError === constants.errno.ENOEXEC) exit.notStarted = "ENOEXEC: not a program for this machine";
  return { exit, peakMemory };
}
