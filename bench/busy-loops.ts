import { spawn } from "node:child_process";
import { availableParallelism } from "node:os";

const LOOPS_A_CORE: number = 8;

/** Does `work` beside eight busy loops for each core. They end with it, with this process, or after `seconds`. */
export async function underLoad(seconds: number, work: () => Promise<void>): Promise<void> {
  const spin = `while [ -d /proc/${process.pid} ] && [ $SECONDS -lt ${seconds} ]; do :; done`;
  // A session of its own gives each a full share of a core.
  const loops = Array.from({ length: LOOPS_A_CORE * availableParallelism() }, () =>
    spawn("bash", ["-c", spin], { stdio: "ignore", detached: true }),
  );
  try {
    await work();
    if (loops.some(({ exitCode }) => exitCode !== null))
      throw new Error(`The load ended after ${seconds} s, too early.`);
  } finally {
    for (const loop of loops) loop.kill();
  }
}
