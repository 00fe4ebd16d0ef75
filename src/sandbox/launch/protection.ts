import { MachineError } from "../../base/errors.ts";
import type { SandboxSetting } from "../../game/settings.ts";
import type { Machine } from "./launcher.ts";

const HOW_TO_GET_NAMESPACES: string =
  "On Ubuntu 24.04: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0. " +
  "In Docker: run with --security-opt seccomp=unconfined --security-opt apparmor=unconfined " +
  "--security-opt systempaths=unconfined. Elsewhere, check that user.max_user_namespaces is above 0.";

const HOW_TO_GET_LANDLOCK: string =
  'Landlock needs Linux 5.13 or later, with "landlock" in the lsm= boot option, and in Docker version 23 or later.';

const LAST_RESORT: string = "For bots that you trust, --no-sandbox runs them unprotected.";

export function layersOf(setting: SandboxSetting, machine: Machine): string[] {
  if (setting !== true) return setting ? ["wrapper"] : [];
  return [...(machine.namespaces ? ["namespaces"] : []), ...(machine.landlockAbi > 0 ? ["landlock"] : []), "seccomp"];
}

/** The protections that are missing on this machine, and how to get them. */
export function adviceFor({ confined, namespaces, namespacesRefusal, landlockAbi }: Machine): string[] {
  if (!confined) return ["With a wrapper, the problems above must be fixed in the wrapper; see docs/sandbox.md."];
  if (namespaces)
    return landlockAbi > 0 ? [] : [`Only namespaces and seccomp protect this machine. ${HOW_TO_GET_LANDLOCK}`];
  const loss =
    `Namespaces are denied here (${namespacesRefusal}), so only Landlock and seccomp are in use. ` +
    "A bot can learn whether a path exists, with its size and times.";
  return [loss, HOW_TO_GET_NAMESPACES];
}

/** Refuses a set-up whose promises this machine cannot keep. */
export function requireProtection(machine: Machine): void {
  if (!machine.confined || machine.namespaces || machine.landlockAbi > 0) return;
  const why = `namespaces are denied (${machine.namespacesRefusal}), and there is no Landlock`;
  const lines = [HOW_TO_GET_NAMESPACES, HOW_TO_GET_LANDLOCK, LAST_RESORT];
  throw new MachineError(`There is no sandbox here: ${why}.\n${lines.join("\n")}`);
}
