export type ClockKind = "fair" | "cpu" | "wall";

/** Whether bots are isolated by Sky, not at all, or by a command that is put before theirs. */
export type SandboxSetting = boolean | { wrapper: string[] };

/** For each program that Sky starts. Sizes are bytes. */
export interface Limits {
  memory: number;
  /** Left out: 1, or 16 for a shell script. */
  processes?: number;
  threads: number;
  log: number;
  reply: number;
  /** For the match as a whole. Left out: ten million. */
  turns?: number;
}

export interface Penalties {
  "invalid-move": number;
  "no-move": number;
  "disqualify-after": number | "never";
  "max-faults": number | "never";
}

/** How a match is run, under the names of the match file. Times are seconds. */
export interface MatchSettings {
  /** A build has 60 unless it says otherwise. */
  timeouts: { init: number; move: number; build?: number };
  clock: ClockKind;
  suspend: boolean;
  penalties: Penalties;
  limits: Limits;
  sandbox: SandboxSetting;
}

/** The settings that a game may bring. It has no say in the sandbox. */
export interface GameDefaults {
  timeouts?: Partial<MatchSettings["timeouts"]>;
  clock?: ClockKind;
  suspend?: boolean;
  penalties?: Partial<Penalties>;
  limits?: Partial<Limits>;
}

const MEGABYTE: number = 1024 * 1024;

const DEFAULTS: MatchSettings = {
  timeouts: { init: 5, move: 1 },
  clock: "fair",
  suspend: true,
  penalties: { "invalid-move": 2, "no-move": 1, "disqualify-after": 10, "max-faults": "never" },
  limits: { memory: 512 * MEGABYTE, threads: 64, log: MEGABYTE, reply: MEGABYTE },
  sandbox: true,
};

/** Sky's defaults, overridden by the game's, overridden by what the user chose. */
export function resolveSettings(
  game: GameDefaults = {},
  chosen: GameDefaults & { sandbox?: SandboxSetting } = {},
): MatchSettings {
  return {
    timeouts: { ...DEFAULTS.timeouts, ...game.timeouts, ...chosen.timeouts },
    clock: chosen.clock ?? game.clock ?? DEFAULTS.clock,
    suspend: chosen.suspend ?? game.suspend ?? DEFAULTS.suspend,
    penalties: { ...DEFAULTS.penalties, ...game.penalties, ...chosen.penalties },
    limits: { ...DEFAULTS.limits, ...game.limits, ...chosen.limits },
    sandbox: chosen.sandbox ?? DEFAULTS.sandbox,
  };
}
