// A process that plays one match at a time for a `LocalRunner`.
import { rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Summary } from "../../match/output/summary.ts";
import { hasFault } from "../../match/output/summary.ts";
import { playMatch } from "../../match/play/play-match.ts";
import { outcomeOfError } from "../runner.ts";
import { keepHeapSmall } from "./heap.ts";
import { placeMatch } from "./placement.ts";
import { type FromWorker, KEEP_ALIVE_MS, type PlayOrder, type SharedPart, type ToWorker } from "./worker-messages.ts";

const PACED_MS: number = 60_000;

let shared: SharedPart | undefined;
let current: AbortController | undefined;

function send(message: FromWorker): void {
  // A parent that has gone is noticed by the disconnection.
  process.send?.(message, () => {});
}

/** Makes each turn last `seconds`, until that has gone on for a minute. */
function pacer(seconds: number): () => Promise<void> | undefined {
  const began = performance.now();
  let due = began;
  return () => {
    const now = performance.now();
    due = Math.max(now, due + seconds * 1000);
    return due > now && now - began < PACED_MS ? sleep(due - now) : undefined;
  };
}

async function play({ bots, seed, folder, keep, pace, core }: PlayOrder, signal: AbortSignal): Promise<Summary> {
  if (folder !== null) rmSync(folder, { recursive: true, force: true });
  const onTurn = pace ? pacer(pace) : undefined;
  const plan = { bots, seed, ...(shared as SharedPart) };
  const oneAtATime = await placeMatch(plan, core);
  const summary = await playMatch(plan, { folder, signal, onTurn, oneAtATime });
  if (folder === null || keep !== "faults" || summary.bots.some(hasFault)) return summary;
  rmSync(folder, { recursive: true, force: true });
  return { ...summary, folder: null };
}

keepHeapSmall();
process.on("message", async (message: ToWorker) => {
  if (message === "cancel") return current?.abort();
  shared = message.shared ?? shared;
  current = new AbortController();
  const outcome = await play(message, current.signal).then((summary) => ({ summary }), outcomeOfError);
  current = undefined;
  send(outcome);
});
process.on("disconnect", () => process.exit(0));
setInterval(() => current && send("alive"), KEEP_ALIVE_MS);
send("alive");
