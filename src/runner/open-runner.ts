import { usableCores } from "./cores.ts";
import { LocalRunner } from "./local/local-runner.ts";
import type { Runner, RunnerOptions } from "./runner.ts";

/** With a queue, rejects with a `MachineError` if Redis cannot be used. Without one, nothing of Redis is loaded. */
export async function openRunner(options: RunnerOptions = {}): Promise<Runner> {
  if (options.queue === undefined) return new LocalRunner(options.jobs ?? usableCores(), options.onNotice);
  const [{ Link }, { QueueRunner }] = await Promise.all([import("./queue/link.ts"), import("./queue/queue-runner.ts")]);
  const runner = new QueueRunner(await Link.open(options.queue, options.signal), options);
  await runner.start(options.signal);
  return runner;
}

/**
 * Does `work` with a runner of its own, or with the one given, which is left open. A new local runner starts workers
 * for up to `matches` matches at once, before `work` asks for them.
 */
export async function withRunner<Result>(
  options: RunnerOptions & { runner?: Runner },
  work: (runner: Runner) => Promise<Result>,
  matches: number = 0,
): Promise<Result> {
  if (options.runner) return work(options.runner);
  const runner = await openRunner(options);
  try {
    if (runner instanceof LocalRunner) runner.startWorkers(matches);
    return await work(runner);
  } finally {
    await runner.close();
  }
}
