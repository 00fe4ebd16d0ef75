// A thread that watches for the main thread getting stuck in a game's endless loop.
import { Session } from "node:inspector";
import { workerData } from "node:worker_threads";

const { beats, seconds, hook } = workerData as { beats: Int32Array; seconds: number; hook: string };
let seen: number = 0;
let stillFor: number = 0;

setInterval(() => {
  const now = Atomics.load(beats, 0);
  stillFor = now === seen ? stillFor + 1 : 0;
  seen = now;
  if (stillFor !== seconds) return;
  // Only the inspector can interrupt running JavaScript.
  const session = new Session();
  session.connectToMainThread();
  session.post("Runtime.evaluate", { expression: `globalThis[${JSON.stringify(hook)}]()` }, () => session.disconnect());
}, 1000);
