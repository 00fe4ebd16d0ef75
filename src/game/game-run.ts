import { GameError, InputError, messageOf } from "../base/errors.ts";
import { isRecord } from "../base/json.ts";
import { excerpt } from "../base/text.ts";
import { placeOf } from "./error-place.ts";
import {
  type Context,
  type Game,
  type GameState,
  InvalidOptions,
  type LogEntry,
  type MoveNote,
  type Step,
} from "./game.ts";
import { createRandom, deriveSeed, type Random, type Seed } from "./random.ts";
import {
  type Referee,
  type RefereeEnvironment,
  type RefereeStep,
  type RefusedMove,
  refereeSeatScene,
  shownBy,
} from "./referee.ts";
import type { Scene } from "./scene.ts";
import { isState, stepProblem } from "./step-check.ts";

export type Judgement<Move> = { accepted: true; move: Move } | { accepted: false; why: string };

type Named = Pick<Game, "name" | "refereeProgram">;

function gameError(game: Named, callback: string, cause: unknown, turn: number): GameError {
  const when = turn === 0 ? "before turn 1" : `on turn ${turn}`;
  const what = game.refereeProgram ? "" : ` in ${callback}()`;
  return new GameError(`The game ${game.name} failed${what} ${when}: ${messageOf(cause)}${placeOf(cause)}`, { cause });
}

/** Runs a game's own code. What it throws becomes a `GameError`, unless the user's input is at fault. */
export function callGame<Result>(
  game: Pick<Game, "name">,
  callback: string,
  call: () => Result,
  turn: number = 0,
): Result {
  try {
    const result = call();
    if (!(result instanceof Promise)) return result;
    result.catch(() => {});
    throw new Error("it returned a promise, but a game's callbacks must not be async");
  } catch (error) {
    if (error instanceof InvalidOptions) throw new InputError(`${game.name}: ${error.message}`);
    throw error instanceof GameError || error instanceof InputError ? error : gameError(game, callback, error, turn);
  }
}

/** Checks options against the game's schema and fills in its defaults. */
export function parseOptions<Options>(game: Pick<Game<Options>, "name" | "options">, options: unknown): Options {
  const result = callGame(game, "options", () => game.options.safeParse(options ?? {}));
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new InputError(`${game.name}: ${["options", ...(issue?.path ?? [])].join(".")}: ${issue?.message}`);
}

/**
 * One game in progress, and the only place that calls its callbacks or its referee: for a match, a host, a session or
 * a replay check. A callback that throws or breaks the contract becomes a `GameError` that names it and the turn.
 */
export class GameRun<
  Options = unknown,
  State extends GameState = GameState,
  Move = unknown,
  View = unknown,
  Spectacle = unknown,
  Order = unknown,
> {
  readonly game: Game<Options, State, Move, View, Spectacle, Order>;
  readonly options: Options;
  readonly players: number;
  readonly defeated: Set<number> = new Set();
  /** Seats that were given up or disqualified. */
  readonly left: Set<number> = new Set();
  /** Set for a game that runs as a referee program. Its turns go through `playRefereed`. */
  readonly referee: Referee | undefined;
  #step: Step<State>;
  #logs: LogEntry[] = [];
  #notes: readonly MoveNote[] | undefined;
  readonly #context: Context<Options>;

  /** Starts a game of either kind. It must be closed. */
  static async open(
    game: Game,
    options: unknown,
    players: number,
    seed: Seed,
    surroundings: RefereeEnvironment,
  ): Promise<GameRun> {
    if (!game.refereeProgram) return new GameRun(game, options, players, seed);
    const referee = await game.refereeProgram.launch(surroundings);
    try {
      const first = await referee.start(players, options as Record<string, unknown>, seed);
      return new GameRun(game, options, players, seed, { referee, first });
    } catch (error) {
      await referee.close();
      throw error;
    }
  }

  /** Initializes, seats the players and starts. `options` have been through `parseOptions`. */
  constructor(
    game: Game<Options, State, Move, View, Spectacle, Order>,
    options: Options,
    players: number,
    seed: Seed,
    started?: { referee: Referee; first: RefereeStep },
  ) {
    this.game = game;
    this.options = options;
    this.players = players;
    // The game gets a copy, so that a replay stores the options from before it shuffled or sorted them.
    const own = callGame(game, "options", () => structuredClone(options));
    const context = { options: own, players, turn: 0, random: createRandom(deriveSeed(seed, "game")) };
    this.#context = context;
    this.referee = started?.referee;
    if (started) {
      this.#step = this.#accept("start", () => started.first);
      return;
    }
    let state = this.#state("initialize", () => game.initialize(own, context));
    for (let seat = 0; game.playerJoin && seat < players; seat++) {
      state = this.#state("playerJoin", () => game.playerJoin?.(state, seat, context));
    }
    this.#step = this.#accept("start", () => game.start(state, context));
  }

  get step(): Step<State> {
    return this.#step;
  }

  /** The last turn played. */
  get turn(): number {
    return this.#context.turn;
  }

  get complete(): boolean {
    return this.#step.status === "complete";
  }

  /** The seats to ask for the next turn. */
  get toMove(): number[] {
    if (this.#step.status === "complete") return [];
    return this.#step.next.filter((seat) => !this.left.has(seat) && !this.defeated.has(seat));
  }

  /** Validates a move for the next turn with the game's schema and its `check`. */
  judge(seat: number, sent: unknown): Judgement<Move> {
    const context = { ...this.#context, turn: this.turn + 1 };
    const parsed = this.#call("move", () => this.game.move.safeParse(sent), context.turn);
    if (!parsed.success) {
      const [issue] = parsed.error.issues;
      const place = issue?.path.length ? `${issue.path.join(".")}: ` : "";
      const why = excerpt(`${place}${issue?.message}`, 200);
      return { accepted: false, why: `${excerpt(JSON.stringify(sent) ?? "nothing", 60)} is not a valid move: ${why}` };
    }
    if (!this.game.check) return { accepted: true, move: parsed.data };
    const why = this.#call(
      "check",
      () => this.game.check?.(this.#step.state, seat, parsed.data, context),
      context.turn,
    );
    if (typeof why === "boolean" && why) {
      throw this.blame("check", "it must return a string that says why the move is illegal, or nothing", context.turn);
    }
    return why ? { accepted: false, why: excerpt(String(why), 300) } : { accepted: true, move: parsed.data };
  }

  /** Plays a turn of moves that `judge` accepted. */
  play(moves: (Move | null)[]): void {
    this.#context.turn++;
    this.#step = this.#accept("turn", () => this.game.turn(this.#step.state, moves, this.#context));
  }

  /** Like `play`, for a referee. `times` are by seat. Returns the moves that it refused, at most one per seat. */
  async playRefereed(moves: readonly unknown[], times: readonly (number | null)[]): Promise<RefusedMove[]> {
    const left = [...this.left].sort((a, b) => a - b);
    const step = await (this.referee as Referee).turn(this.turn + 1, moves, left, times);
    this.#context.turn++;
    this.#step = this.#accept("turn", () => step);
    if (!step.refused) return [];
    // A seat that made no move has had its fault already, or was not asked.
    return moves.flatMap((move, seat) => {
      const refusal = move === null ? undefined : step.refused?.find((each) => each.seat === seat);
      return refusal ? { seat, why: excerpt(refusal.why, 300) } : [];
    });
  }

  /** Ends the referee, if there is one. */
  async close(): Promise<void> {
    await this.referee?.close();
  }

  order(order: Order): void {
    if (this.complete) return;
    this.#step = this.#accept("order", () => this.game.order?.(this.#step.state, order, this.#context));
  }

  /** Takes a seat out. The game may refuse only if it is `voluntary`; the result says whether the seat has left. */
  leave(seat: number, voluntary: boolean = false): boolean {
    if (this.left.has(seat)) return true;
    if (this.game.playerLeave && !this.complete) {
      const result = this.#call("playerLeave", () => this.game.playerLeave?.(this.#step.state, seat, this.#context));
      if (result === "game_already_started") {
        if (voluntary) return false;
      } else if (isState(result)) this.#step = { ...this.#step, state: result as State };
      else this.#step = this.#accept("playerLeave", () => result);
    }
    this.left.add(seat);
    return true;
  }

  /** The game's log entries since this was last called. */
  takeLogs(): readonly LogEntry[] {
    const logs = this.#logs;
    if (logs.length > 0) this.#logs = [];
    return logs;
  }

  /** The notes of the last step that had any. Each set is returned only once. */
  takeNotes(): readonly MoveNote[] | undefined {
    const notes = this.#notes;
    this.#notes = undefined;
    return notes;
  }

  view(seat: number): View {
    const { state } = this.#step;
    if (this.game.view) return this.#call("view", () => this.game.view?.(state, seat, this.#context) ?? null) as View;
    const own = state.players[seat];
    if (own === undefined || own === null) return (state.public ?? null) as View;
    const mergeable = isRecord(own) && (isRecord(state.public) || state.public === undefined || state.public === null);
    return (mergeable ? { ...(state.public as object), ...own } : { public: state.public, player: own }) as View;
  }

  viewOptions(): unknown {
    return this.game.viewOptions
      ? this.#call("viewOptions", () => this.game.viewOptions?.(this.options))
      : this.options;
  }

  spectate(): Spectacle {
    const { state } = this.#step;
    if (!this.game.spectate) return (state.public ?? null) as Spectacle;
    return this.#call("spectate", () => this.game.spectate?.(state, this.#context) ?? null) as Spectacle;
  }

  draw(view: Spectacle = this.spectate()): Scene | undefined {
    if (this.referee) return shownBy(this.#step.state).scene;
    return this.#call("draw", () => this.game.draw?.(view, this.#context));
  }

  drawSeat(seat: number): Scene | undefined {
    if (this.referee) return refereeSeatScene(this.#step.state, seat);
    return this.#call("drawSeat", () => this.game.drawSeat?.(this.view(seat), seat, this.#context));
  }

  /**
   * The game's own random move for the next turn. `random` is the caller's, so that the game's own random sequence is
   * not affected.
   */
  randomMove(seat: number, random: Random, view: View = this.view(seat)): Move | undefined {
    const context = { ...this.#context, random };
    return this.#call("randomMove", () => this.game.randomMove?.(view, seat, context), this.turn + 1);
  }

  finish(): void {
    this.#call("finish", () => this.game.finish?.(this.#step.state, this.#context));
  }

  /** The error for something that went wrong with what `callback` gave. */
  blame(callback: string, cause: unknown, turn: number = this.turn): GameError {
    return gameError(this.game, callback, cause, turn);
  }

  #call<Result>(callback: string, call: () => Result, turn: number = this.turn): Result {
    return callGame(this.game, callback, call, turn);
  }

  #state(callback: string, call: () => State | undefined): State {
    const state = this.#call(callback, call);
    if (!isState(state)) throw this.blame(callback, "it must return a state: { private, public, players: [...] }");
    return state as State;
  }

  #accept(callback: string, call: () => unknown): Step<State> {
    const result = this.#call(callback, call);
    const problem = stepProblem(result, this.players);
    if (problem) throw this.blame(callback, problem);
    const step = result as Step<State>;
    for (const seat of step.defeated ?? []) this.defeated.add(seat);
    for (const entry of step.logs ?? []) this.#logs.push(entry);
    if (step.notes?.length) this.#notes = step.notes;
    return step;
  }
}
