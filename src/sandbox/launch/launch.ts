import type { SandboxSetting } from "../../game/settings.ts";
import type { LaunchSpec, Program, ProgramEvents } from "../program.ts";
import { Launcher } from "./launcher.ts";
import { layersOf, requireProtection } from "./protection.ts";
import { startProgram } from "./start-program.ts";
import { findWrapper } from "./wrapper.ts";

export { isSystemPath } from "./paths.ts";

const launchers: Map<boolean, Promise<Launcher>> = new Map();
let placed: { launcher: Launcher; cores: string } | undefined;

/** One launcher for Sky's own sandbox and one for the rest, each started on first use and again if it was killed. */
export async function launcherFor(setting: SandboxSetting): Promise<Launcher> {
  const confined = setting === true;
  const known = launchers.get(confined);
  const launcher = await known?.catch(() => undefined);
  if (launcher?.alive) return launcher;
  if (launchers.get(confined) === known) launchers.set(confined, Launcher.start(confined));
  return launchers.get(confined) as Promise<Launcher>;
}

/** Returns the layers that will be on, or rejects with the MachineError that `launch` would. */
export async function checkSandbox(setting: SandboxSetting): Promise<string[]> {
  if (typeof setting === "object") findWrapper(setting.wrapper[0] ?? "");
  const { machine } = await launcherFor(setting);
  requireProtection(machine);
  return layersOf(setting, machine);
}

/** Keeps this process's main thread, and the programs that it starts from now on, to these cores. */
export async function keepToCores(setting: SandboxSetting, cores: readonly number[]): Promise<void> {
  const launcher = await launcherFor(setting);
  if (placed?.launcher !== launcher || placed.cores !== cores.join()) launcher.keepToCores(cores);
  placed = { launcher, cores: cores.join() };
}

/** Starts a program. Rejects with MachineError where its sandbox cannot be had; a bad program is an `Exit`. */
export async function launch(spec: LaunchSpec, events: ProgramEvents): Promise<Program> {
  return startProgram(await launcherFor(spec.sandbox), spec, events);
}
