import type { MatchPlan } from "../../match/plan.ts";
import type { MatchJob, Outcome } from "../runner.ts";

/** A user's game and its options can be large, so each part is sent only when it differs from the last match's. */
export type SharedPart = Required<Pick<MatchPlan, "game" | "options" | "settings" | "hidden">>;

export interface PlayOrder extends Pick<MatchJob, "folder" | "keep" | "pace">, Pick<MatchPlan, "bots" | "seed"> {
  changed: Partial<SharedPart>;
  /** A core that no other match of this runner will use. */
  core: number | undefined;
}

export type ToWorker = PlayOrder | "cancel";
export type FromWorker = Outcome | "alive";

/** A worker whose event loop is running sends a heartbeat this often. */
export const KEEP_ALIVE_MS: number = 250;
