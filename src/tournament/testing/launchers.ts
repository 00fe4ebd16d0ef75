import { readdirSync, readFileSync } from "node:fs";
import { until } from "./project.ts";

/** The launchers that a process of the test's own has started, at any depth, and that have a child. */
function busyLaunchers(parent: number): number[] {
  const childrenOf = (pid: number) =>
    readdirSync(`/proc/${pid}/task`).flatMap((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").split(" ").filter(Boolean).map(Number),
    );
  try {
    return childrenOf(parent).flatMap((child) => {
      const isLauncher = /launcher/.test(readFileSync(`/proc/${child}/cmdline`, "utf8").split("\0")[0]);
      return isLauncher ? (childrenOf(child).length > 0 ? child : []) : busyLaunchers(child);
    });
  } catch {
    // One of them has just ended.
    return [];
  }
}

/** A kill between two matches goes unnoticed, so this kills again after a while. */
export async function killLauncherUntil(parent: number, isNoticed: () => unknown) {
  let last = -Infinity;
  await until(async () => {
    if (await isNoticed()) return true;
    const [launcher] = performance.now() - last > 1000 ? busyLaunchers(parent) : [];
    if (launcher === undefined) return false;
    process.kill(launcher, "SIGKILL");
    last = performance.now();
    return false;
  });
}
