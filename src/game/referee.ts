// A referee is a program that holds a game's rules. This is its interface to `GameRun`; `src/referee` runs it.
import type { GameState, Step } from "./game.ts";
import type { Seed } from "./random.ts";
import type { Scene } from "./scene.ts";
import type { SandboxSetting } from "./settings.ts";

export type RefereeProtocol = "sky" | "codingame" | "brutaltester";

/** What a referee whose bots use plain lines asks of the seat that is to move. */
export interface LineRequest {
  lines: number;
  /** The limit that the referee asks for. */
  seconds: number | undefined;
  /** Whether this is the bot's first request, so that its time includes start-up. */
  isFirst: boolean;
}

/**
 * Everything that Sky knows of a referee's game: what its latest step showed. `players` is empty if the game has no
 * hidden
 * information.
 */
export type RefereeState = GameState<{
  spectate: unknown;
  scene?: Scene | undefined;
  /** By seat. */
  scenes?: (Scene | null)[] | undefined;
  request?: LineRequest | undefined;
}>;

/** A move that the referee rejected, and treated as no move. */
export interface RefusedMove {
  seat: number;
  why: string;
}

export type RefereeStep = Step<RefereeState> & { refused?: RefusedMove[] | undefined };

/** One game's running referee. Its steps have been checked. A call rejects with a `GameError` if it misbehaves. */
export interface Referee {
  /** Rejects with an `InputError` for options or seats that the referee does not take. */
  start(players: number, options: Record<string, unknown>, seed: Seed): Promise<RefereeStep>;
  /** `times` are the seconds that each seat was charged for its move. */
  turn(
    turn: number,
    moves: readonly unknown[],
    left: readonly number[],
    times: readonly (number | null)[],
  ): Promise<RefereeStep>;
  /** Settles when none of its processes is left. */
  close(): Promise<void>;
}

export interface RefereeLog {
  turn: number;
  add(channel: string, text: string | Buffer): void;
  flush(): void;
  close(lastLines: readonly string[]): void;
}

export interface RefereeEnvironment {
  sandbox: SandboxSetting;
  hidden?: string[] | undefined;
  /** Opens the log for its standard error, of at most the given number of bytes. If it is omitted, no log is kept. */
  openLog?: ((limit: number) => RefereeLog) | undefined;
  signal?: AbortSignal | undefined;
}

export interface RefereeProgram {
  protocol: RefereeProtocol;
  /** Whether it is told the match's seed. */
  isSeeded: boolean;
  launch(surroundings: RefereeEnvironment): Promise<Referee>;
}

export const shownBy = (state: GameState): RefereeState["private"] => (state as RefereeState).private;

/** A seat's own drawing, or else the spectators' if the game hides nothing. */
export function refereeSeatScene(state: GameState, seat: number): Scene | undefined {
  const { scene, scenes } = shownBy(state);
  return scenes?.[seat] ?? (state.players.length === 0 ? scene : undefined);
}
