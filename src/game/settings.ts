export type ClockKind = "fair" | "cpu" | "wall";

/** Whether bots are isolated by Sky, not at all, or by a command that is put before theirs. */
export type SandboxSetting = boolean | { wrapper: string[] };

/** For each program that Sky starts. Sizes are bytes. */
export interface Limits {
  memory: number;
  /** Default: 1, or 16 for a shell script. */
  processes?: number;
  threads: number;
  log: number;
  reply: number;
  /** For the match as a whole. Default: ten million. */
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
  timeouts: {
    init: number;
    /** The time per move for a bot without a time bank. */
    move: number;
    /** Default: 60. */
    build?: number;
    /** For all of a bot's moves together, and what each move adds to that. */
    bank?: number;
    increment?: number;
    /** With a bank: the most that one move may take. */
    cap?: number;
    /** The timeouts that nobody set explicitly. The referee's own limits apply instead. */
    fromReferee?: ("init" | "move")[];
  };
  clock: ClockKind;
  suspend: boolean;
  penalties: Penalties;
  limits: Limits;
  sandbox: SandboxSetting;
  /** A worker may keep a bot's process for its next match. Only a match file turns this on. */
  reuse?: boolean;
}

/** The time limits that a game, a match file or a bot's entry chooses. `none` removes the time bank. */
export type ChosenTimeouts = Partial<Pick<MatchSettings["timeouts"], "init" | "move" | "build" | "increment">> & {
  bank?: number | "none";
};

/** The default settings that a game may provide. It cannot change the sandbox settings. */
export interface GameDefaults {
  timeouts?: ChosenTimeouts;
  clock?: ClockKind;
  suspend?: boolean;
  penalties?: Partial<Penalties>;
  limits?: Partial<Limits>;
  /** The default for a match file's `reuse`. The arena ignores it. */
  reuse?: boolean;
  /** Set by Sky for a referee that gives each move its time limit. */
  refereeSetsTimes?: boolean;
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

/** A game's own `move` caps its own bank, but not one that the user has put in place of that `move`. */
function resolveTimeouts(game: ChosenTimeouts = {}, chosen: ChosenTimeouts = {}): MatchSettings["timeouts"] {
  const { bank, increment, ...rest } = { ...DEFAULTS.timeouts, ...game, ...chosen };
  if (bank === undefined || bank === "none") return rest;
  const cap = chosen.move ?? (chosen.bank === undefined ? game.move : undefined);
  // A new bank is a new time control, which does not inherit the game's increment.
  const added = chosen.bank === undefined ? increment : chosen.increment;
  return { ...rest, bank, increment: added ?? 0, ...(cap !== undefined && { cap }) };
}

/** Sky's defaults, overridden by the game's, overridden by what the user chose. */
export function resolveSettings(
  game: GameDefaults = {},
  chosen: GameDefaults & { sandbox?: SandboxSetting } = {},
): MatchSettings {
  const timeouts = resolveTimeouts(game.timeouts, chosen.timeouts);
  if (game.refereeSetsTimes) {
    const given = { ...game.timeouts, ...chosen.timeouts };
    timeouts.fromReferee = (["init", "move"] as const).filter((key) => (given[key] ?? timeouts.bank) === undefined);
  }
  return {
    timeouts,
    clock: chosen.clock ?? game.clock ?? DEFAULTS.clock,
    suspend: chosen.suspend ?? game.suspend ?? DEFAULTS.suspend,
    penalties: { ...DEFAULTS.penalties, ...game.penalties, ...chosen.penalties },
    limits: { ...DEFAULTS.limits, ...game.limits, ...chosen.limits },
    sandbox: chosen.sandbox ?? DEFAULTS.sandbox,
  };
}
