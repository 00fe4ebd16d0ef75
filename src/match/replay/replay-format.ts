import type { DisqualificationReason, FaultKind } from "../../bot/supervise/status.ts";
import type { MoveNote } from "../../game/game.ts";
import type { Seed } from "../../game/random.ts";
import type { Scene } from "../../game/scene.ts";
import type { MatchSettings } from "../../game/settings.ts";

export const REPLAY_FORMAT = 1;
export const REPLAY_FILE = "replay.jsonl.gz";

/**
 * Something other than a turn's moves that changed the game. Events come before the moves, except for a leave caused by
 * a referee's refusal.
 */
export type GameEvent = { order: unknown } | { leave: number; after?: true };

export interface StatusChange {
  seat: number;
  /** `active` marks a recovery. */
  status: "unresponsive" | "active" | "disqualified" | "finished";
  reason?: DisqualificationReason;
}

/** One line of a replay. Lists by seat have `null` for a seat that has nothing. */
export interface Frame {
  turn: number;
  /** What happened besides the moves, in order. */
  events?: GameEvent[];
  /**
   * The accepted moves, and those that a referee refused. Omitted if no turn was played: at the start, or if an event
   * ended it.
   */
  moves?: unknown[];
  /** Seconds charged. */
  times?: (number | null)[];
  /** Seconds left in each time bank after the turn. */
  banks?: (number | null)[];
  /** The reasons are in each bot's own log, since they may quote it. */
  faults?: { seat: number; kind: FaultKind }[];
  statuses?: StatusChange[];
  /** The game's notes on the moves. */
  notes?: MoveNote[];
  /** Each seat's score, after penalties. */
  scores: number[];
  /** What a spectator sees. The file leaves it out while it stays the same, and the reader puts it back. */
  view: unknown;
  /** Stored, in the same way, for a game that is not built in, so that showing a replay never runs its code. */
  scene?: Scene;
  /** In a hosted game whose seats have changed hands: every seat's name. Stored, like the view, only when it changes. */
  names?: string[];
  /** Present only in the last frame. */
  ranks?: number[];
}

/** The first line of a replay. */
export interface ReplayHeader {
  format: typeof REPLAY_FORMAT;
  /** The version of Sky that wrote it. */
  sky: string;
  game: string;
  /** Where the module or the referee was, or null for a built-in game. */
  game_path: string | null;
  options: unknown;
  seed: Seed;
  /** Names in seat order. */
  bots: string[];
  settings: MatchSettings;
  /** Ticks followed the wall clock. A view is then stored at most 20 times a second. */
  real_time: boolean;
  /** Seconds from tick to tick in a real-time match. Null in lockstep and for a hosted game. */
  tick: number | null;
  /** When the match started, in ISO 8601 format. */
  started: string;
  /** The frame for turn 0. */
  start: Frame;
}

/** Puts back the view and the scene that a line leaves out. They are then the same objects as in the previous frame. */
export function restoreFrame(stored: Frame, previous: Frame | undefined): Frame {
  if (!("view" in stored)) (stored as Frame).view = previous?.view ?? null;
  if (!("scene" in stored) && previous?.scene) stored.scene = previous.scene;
  if (!("names" in stored) && previous?.names) stored.names = previous.names;
  return stored;
}
