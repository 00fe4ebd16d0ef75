import { MachineError, messageOf, SandboxLost } from "../base/errors.ts";

const NO_DESCRIPTORS: RegExp = /\bE[MN]FILE\b|too many open files/i;

/** Says what Sky could not do, and what to do about it where that is known. */
export function machineFailure(task: string, cause: unknown): MachineError {
  const why = messageOf(cause);
  const advice = NO_DESCRIPTORS.test(why)
    ? " Allow more open files with `ulimit -n`, or play fewer matches at once."
    : "";
  return new MachineError(`Sky could not ${task}: ${why}.${advice}`);
}

export function sandboxLost(why: string): SandboxLost {
  return new SandboxLost(`A bot's sandbox was ended from outside: ${why}. No bot is to blame.`);
}
