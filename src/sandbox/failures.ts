import { explainSystemError, MachineError, SandboxLost } from "../base/errors.ts";

export function machineFailure(task: string, cause: unknown): MachineError {
  return new MachineError(`Sky could not ${task}: ${explainSystemError(cause)}.`);
}

export function sandboxLost(why: string): SandboxLost {
  return new SandboxLost(`A bot's sandbox was ended from outside: ${why}. No bot is to blame.`);
}
