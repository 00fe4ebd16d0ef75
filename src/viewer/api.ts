// What the server and the browser app say to each other. The app imports this file, so it imports types alone.
import type { Seed } from "../game/random.ts";
import type { Scene, Shape } from "../game/scene.ts";
import type { ClockKind } from "../game/settings.ts";
import type { LogLine } from "../match/output/bot-log.ts";
import type { BotSummary } from "../match/output/summary.ts";
import type { Frame } from "../match/replay/replay-format.ts";
import type { MatchRow, TournamentReport } from "../tournament/report-types.ts";
import type { TuneReport } from "../tuning/report-types.ts";

/** Pictures travel in pages of this many. Page 0 begins with the start of the match. */
export const PAGE_FRAMES: number = 16;

export interface Site {
  /** `live` is `--web`: its home page follows the newest game. */
  kind: "viewer" | "live" | "arena";
  title: string;
  /** Where the home page leads, if not to the list of runs. */
  home?: string;
}

export interface ErrorBody {
  error: { code: string; message: string };
}

/** `stalled` has no summary and has stopped growing: it was killed, or it waits for someone. */
export type MatchState = "live" | "stalled" | "over";

/** `detail` and `first_fault` are null for a seat that is not the caller's. */
export type BotResult = Omit<BotSummary, "log">;

export interface MatchInfo {
  game: string;
  bots: string[];
  started: string;
  /** Seconds from tick to tick in a real-time match, or 0 where its host set the pace. Null in lockstep. */
  tick: number | null;
  /** Null if the caller may not know them. */
  setUp: { seed: Seed; options: unknown } | null;
  clock: { kind: ClockKind; move: number } | null;
  /** The seats whose logs and views the caller may see. */
  seats: number[];
  download: boolean;
  /** False for a game that is only watched, and has no replay to go back in. */
  recorded: boolean;
  /** The id of the tournament that it is part of. */
  tournament: string | null;
  result: { complete: boolean; bots: BotResult[] } | null;
}

/** A frame, without its scene. A match's rows are its timeline. */
export type Row = Pick<Frame, "turn" | "scores" | "times" | "banks" | "faults" | "statuses" | "notes">;

export interface Picture {
  scene?: Scene;
  /** For a spectator, only where there is no scene. */
  view?: unknown;
  /** By seat, as short JSON. */
  moves?: (string | null)[];
  /** Why it could not be drawn or rebuilt. */
  problem?: string;
}

/** A stretch of the earlier scene's shapes. */
type Run = [from: number, count: number];

export interface SceneChange extends Omit<Scene, "shapes" | "tiles"> {
  shapes: (Shape | Run)[];
  tiles?: Scene["tiles"] | "same";
}

/** A picture whose scene may be given as a change to another. */
export type PackedPicture = Picture & { change?: SceneChange };

/** The current state of a match. */
export interface Now<Shown = Picture> {
  state: MatchState | "loading";
  /** The index of the newest row. */
  index: number;
  picture: Shown | null;
  /** A few of the turns since the last event, to be shown first: a replay grows in bursts. */
  leadIn?: { index: number; picture: Shown }[];
  /** The seats' names now, where they are no longer those of the start. */
  names?: string[];
  /** Only for a game that is not recorded, and so has no rows. */
  watched?: { row: Row; bots: string[] };
  /** Why the replay cannot be read further. */
  problem?: string;
}

/** The server-sent events of a match, by name. */
export interface MatchEvents {
  /** `from` is the index of the first row. After a reconnection some rows may come again. */
  rows: { from: number; rows: Row[] };
  /** The base scene that the next `now` events are changes to. */
  key: Scene;
  /** Follows the rows once a spectator has them all. */
  now: Now<PackedPicture>;
}

/** What the home page of `--web` shows. */
export interface Showing {
  /** When the game at `/api/watched`, which has no replay, was first shown. */
  watched: string | null;
  match: string | null;
}

export type { LogLine };

/** What an exported page holds, by the id of the element that holds it. */
export interface ExportedParts {
  info: MatchInfo;
  timeline: { rows: Row[]; now: Now };
  log: LogLine[];
  [page: `${"pictures" | "seen"}-${number}`]: PackedPicture[];
}

export interface RunEntry {
  id: string;
  kind: "match" | "tournament" | "tune";
  game: string;
  /** ISO 8601. */
  started: string;
  state: MatchState;
  /** For a match, in seat order. For a tournament, its leaders. */
  bots: { name: string; rank: number | null; score: number | null; disqualified: boolean }[];
  /** A tournament's. */
  format?: string;
  /** Turns of a match, matches of a tournament or a tuning run. */
  length: number | null;
  /** Why it cannot be read. */
  problem?: string;
}

export interface RunList {
  total: number;
  runs: RunEntry[];
}

/** A report as a caller may see it: with ids in place of folders, and nothing that quotes a bot. */
export interface TournamentInfo extends Omit<TournamentReport, "seed" | "folder" | "faults" | "failed" | "skipped"> {
  seed: Seed | null;
  faults: (Omit<TournamentReport["faults"][number], "example"> & { example: string | null })[];
  failed: number;
  skipped: { name: string; reason: string }[];
}

export interface TournamentMatch extends Omit<MatchRow, "seed" | "folder"> {
  /** Null if its replay was not kept. */
  id: string | null;
}

export interface TournamentMatches {
  total: number;
  matches: TournamentMatch[];
}

export interface TuneInfo extends Omit<TuneReport, "folder" | "entry" | "test" | "faults"> {
  /** `example` is the id of a match, if one was kept. */
  faults: Omit<TuneReport["faults"], "example"> & { example: string | null };
}
