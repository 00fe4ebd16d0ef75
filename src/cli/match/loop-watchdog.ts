import { Worker } from "node:worker_threads";
import { packagePath } from "../../base/package.ts";

export const BLOCKED_SECONDS: number = 3;
const HOOK: string = "sky.onBlocked";
const SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM"];

/**
 * A signal handler cannot run while a game loops, so until the loop ends, signals keep their default action and end the
 * process.
 */
function letSignalsKill(): void {
  for (const signal of SIGNALS) {
    const handlers = process.listeners(signal);
    process.removeAllListeners(signal);
    setImmediate(() => {
      for (const handler of handlers) process.on(signal, handler);
    });
  }
}

/** Calls `onBlocked` with the stack of code that has held up the event loop for some seconds. */
export function watchEventLoop(onBlocked: (stack: string) => void): void {
  const beats = new Int32Array(new SharedArrayBuffer(4));
  Reflect.set(globalThis, HOOK, () => {
    letSignalsKill();
    onBlocked(new Error().stack ?? "");
  });
  setInterval(() => Atomics.add(beats, 0, 1), 250).unref();
  const workerData = { beats, seconds: BLOCKED_SECONDS, hook: HOOK };
  // A Node built without the inspector goes without this help.
  new Worker(packagePath("dist/loop-watchdog.js"), { workerData }).on("error", () => {}).unref();
}
