// A process that plays one match at a time for a `LocalRunner`.
import { accessSync, constants, existsSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, GameError, MachineError, messageOf } from "../../base/errors.ts";
import { exit, forbidExit } from "../../base/exit.ts";
import { excerpt } from "../../base/text.ts";
import { RecentBots } from "../../bot/build/recent-bots.ts";
import type { BotSpec } from "../../bot/spec.ts";
import { BotPool } from "../../bot/supervise/bot-pool.ts";
import type { Summary } from "../../match/output/summary.ts";
import { hasFault } from "../../match/output/summary.ts";
import { playMatch } from "../../match/play/play-match.ts";
import { outcomeOfError } from "../runner.ts";
import { keepHeapSmall } from "./heap.ts";
import { placeMatch } from "./placement.ts";
import { type FromWorker, KEEP_ALIVE_MS, type PlayOrder, type SharedPart, type ToWorker } from "./worker-messages.ts";

const PACED_MS: number = 60_000;

const pool: BotPool = new BotPool();
const recentBots: RecentBots = new RecentBots();
const shared: Partial<SharedPart> = {};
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

/** A bot that lacks them would fail through no fault of its own. */
function requireReadPaths({ name, read = [] }: BotSpec): void {
  for (const path of read) {
    try {
      accessSync(path, constants.R_OK);
    } catch (error) {
      const why = codeOf(error) === "ENOENT" ? "does not exist" : `cannot be read (${codeOf(error)})`;
      throw new MachineError(`The bot ${excerpt(name)} has ${path} under \`read\`, which ${why} on this machine.`);
    }
  }
}

/** What a game's timer throws, outside any callback, fails the match. Any other such error ends the worker. */
function onStrayError(error: unknown): void {
  const path = shared.game?.kind === "module" ? shared.game.path : undefined;
  const isGames = error instanceof GameError || (path && error instanceof Error && error.stack?.includes(`${path}:`));
  if (isGames && current) {
    current.abort(new GameError(`The game failed outside its callbacks: ${messageOf(error)}`));
    return;
  }
  console.error(error);
  exit(1);
}

async function play({ bots, seed, folder, keep, pace, core }: PlayOrder, signal: AbortSignal): Promise<Summary> {
  bots.forEach(requireReadPaths);
  if (folder !== null && existsSync(folder)) rmSync(folder, { recursive: true, force: true });
  const onTurn = pace ? pacer(pace) : undefined;
  const plan = { bots, seed, ...(shared as SharedPart) };
  const oneAtATime = await placeMatch(plan, core);
  const summary = await playMatch(plan, { folder, signal, onTurn, pool, recentBots, oneAtATime });
  if (folder === null || keep !== "faults" || summary.bots.some(hasFault)) return summary;
  rmSync(folder, { recursive: true, force: true });
  return { ...summary, folder: null };
}

keepHeapSmall();
forbidExit();
process.on("uncaughtException", onStrayError);
process.on("message", async (message: ToWorker) => {
  if (message === "cancel") return current?.abort();
  Object.assign(shared, message.changed);
  current = new AbortController();
  const outcome = await play(message, current.signal).then((summary) => ({ summary }), outcomeOfError);
  current = undefined;
  send(outcome);
});
process.on("disconnect", () => exit(0));
setInterval(() => current && send("alive"), KEEP_ALIVE_MS);
send("alive");
