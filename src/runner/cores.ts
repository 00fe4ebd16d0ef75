import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { plural } from "../base/text.ts";
import type { ClockKind } from "../game/settings.ts";

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** The tightest processor quota, in cores, of a control group and those above it. */
export function quotaOf(root: string, group: string): number {
  const [quota, period] = readOrEmpty(join(root, group, "cpu.max")).split(" ");
  const own = Number(quota) / Number(period) || Number.POSITIVE_INFINITY;
  return dirname(group) === group ? own : Math.min(own, quotaOf(root, dirname(group)));
}

/** The numbers in a list of the kernel's, such as `0-2,5`. */
export function parseCoreList(list: string): number[] {
  return [...list.matchAll(/(\d+)(?:-(\d+))?/g)].flatMap(([, first, last = first]) =>
    Array.from({ length: Number(last) - Number(first) + 1 }, (_, offset) => Number(first) + offset),
  );
}

export function allowedCores(): number[] {
  return parseCoreList(/^Cpus_allowed_list:(.*)$/m.exec(readOrEmpty("/proc/self/status"))?.[1] ?? "");
}

/** The cores that this process may run on, or fewer in a container with a quota. */
export function usableCores(): number {
  const group = /^0::(\/.*)$/m.exec(readOrEmpty("/proc/self/cgroup"))?.[1] ?? "/";
  return Math.min(availableParallelism(), Math.ceil(quotaOf("/sys/fs/cgroup", group)));
}

/** A warning if this many matches at once could change results, or would only slow each other down. */
export function overbookingWarning(jobs: number, clock: ClockKind, seats: number): string | undefined {
  const cores = usableCores();
  const load = `${plural(jobs, "job")} on ${plural(cores, "core")}`;
  if (clock === "wall" && jobs > 1 && jobs * seats > cores) {
    return `Not enough cores: ${load}, with ${seats} bots each. On the wall clock a bot can lose time waiting for a core.`;
  }
  if (jobs <= cores) return undefined;
  return `Not enough cores: ${load}. The ${clock} clock does not charge bots for waiting, but real-time bots get less done.`;
}
