// A referee is a program that holds a game's rules. These are its terms with `GameRun`; `src/referee` runs it.
import type { GameState, Step } from "./game.ts";
import type { Seed } from "./random.ts";
import type { Scene } from "./scene.ts";
import type { SandboxSetting } from "./settings.ts";

export type RefereeProtocol = "sky" | "codingame" | "brutaltester";

/** What a game of plain lines wants from the seat that is to move. */
export interface LineRequest {
  lines: number;
  /** The limit that the referee asks for. */
  seconds: number | undefined;
  /** It is the bot's first, and so includes its start. */
  isFirst: boolean;
}

/** All that Sky knows of a referee's game: what its latest step showed. `players` is empty where there is no fog. */
export type RefereeState = GameState<{
  spectate: unknown;
  scene?: Scene | undefined;
  /** By seat. */
  scenes?: (Scene | null)[] | undefined;
  request?: LineRequest | undefined;
}>;

/** A move that the referee took as forgone. */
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

export interface RefereeSurroundings {
  sandbox: SandboxSetting;
  hidden?: string[] | undefined;
  /** Opens the log for its standard error, of at most so many bytes. Left out: none is kept. */
  openLog?: ((limit: number) => RefereeLog) | undefined;
  signal?: AbortSignal | undefined;
}

export interface RefereeProgram {
  protocol: RefereeProtocol;
  /** Whether it is told the match's seed. */
  isSeeded: boolean;
  launch(surroundings: RefereeSurroundings): Promise<Referee>;
}

export const shownBy = (state: GameState): RefereeState["private"] => (state as RefereeState).private;

/** A seat's own drawing, or else the spectators' if the game hides nothing. */
export function refereeSeatScene(state: GameState, seat: number): Scene | undefined {
  const { scene, scenes } = shownBy(state);
  return scenes?.[seat] ?? (state.players.length === 0 ? scene : undefined);
}
