import type { RecentBots } from "../bot/build/recent-bots.ts";
import type { BotSpec } from "../bot/spec.ts";
import type { BotPool } from "../bot/supervise/bot-pool.ts";
import type { Guest } from "../game/hosting.ts";
import type { Seed } from "../game/random.ts";
import type { MatchSettings } from "../game/settings.ts";
import type { RefereeDescription } from "../referee/description.ts";
import type { Frame, ReplayHeader } from "./replay/replay-format.ts";

/** A game as plain JSON. A user's module is bundled into `code`, so it can be stored or sent and no longer changes. */
export type GameSource =
  { kind: "built-in"; name: string } | { kind: "module"; name: string; path: string; code: string } | RefereeSource;

/** `path` is where the user keeps it. */
export type RefereeSource = { kind: "referee"; path: string } & RefereeDescription;

/** Everything that determines a match. Without guests it is plain JSON. */
export interface MatchPlan<Player extends BotSpec | Guest = BotSpec> {
  game: GameSource;
  /** Checked, with defaults filled in and files read. */
  options: unknown;
  /** In seat order. */
  bots: Player[];
  seed: Seed;
  settings: MatchSettings;
  /** Paths that no bot may read, wherever they lie: the project, the logs and the other bots. */
  hidden?: string[];
}

export interface PlayOptions {
  /** An empty or new folder for the summary, the replay and the logs. With `null` nothing is written. */
  folder: string | null;
  /** Ends the match at once: its bots are killed, the replay so far is kept, and the promise rejects with the reason. */
  signal?: AbortSignal;
  /** Stops the match after this many turns, with the ranks as they are at that point. */
  maxTurns?: number;
  /** Called after each turn. Returning true stops the match in the same way. */
  stopWhen?(): boolean;
  /** Asks bots that move in the same turn one after the other, so that none can crowd another off a shared core. */
  oneAtATime?: boolean;
  /** Saves the files that each bot wrote, under `files` in the folder. */
  keepFiles?: boolean | undefined;
  /** Where bots' processes wait from one match to the next, if the settings say `reuse`. */
  pool?: BotPool | undefined;
  /** Remembers how to start the bots of the last matches. Default: each match prepares its bots itself. */
  recentBots?: RecentBots | undefined;
  onStart?(header: ReplayHeader): void;
  /** A lockstep match waits for a promise that this returns, at no cost to any bot. */
  onTurn?(frame: Frame): void | Promise<void>;
}
