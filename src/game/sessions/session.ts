import { excerpt, plural } from "../../base/text.ts";
import type { Game, LogEntry } from "../game.ts";
import type { GameRun } from "../game-run.ts";
import { freshSeed, type Seed } from "../random.ts";
import { rankSeats } from "../ranks.ts";
import type { Scene } from "../scene.ts";
import { TurnGuard } from "../turn-guard.ts";
import { SessionError } from "./session-error.ts";
import { lobbyRun, sessionOptions, startedRun } from "./session-lobby.ts";
import { registrationOf, type SessionInfo, type SessionView } from "./session-view.ts";

const KEPT_LOGS: number = 100;

/** One game among named users. `Sessions` keeps them, and frees them. */
export class Session {
  readonly id: string = freshSeed();
  readonly #game: Game;
  readonly #options: unknown;
  readonly #seed: Seed;
  #run: GameRun;
  #guard: TurnGuard | undefined;
  #seats: string[];
  /** By seat, the turn on which its user left. */
  readonly #leftOn: Map<number, number> = new Map();
  #started: boolean = false;
  #status: SessionInfo["status"] = "initialized";
  #turnNumber: number = 0;
  #result: Pick<SessionInfo, "winners" | "losers"> = { winners: [], losers: [] };
  #logs: LogEntry[] = [];
  /** This turn's moves so far, by seat. */
  readonly #moves: Map<number, { sent: unknown; move: unknown }> = new Map();

  constructor(game: Game, creator: string, options: unknown, seed: Seed) {
    this.#game = game;
    this.#options = sessionOptions(game, options);
    this.#seed = seed;
    this.#run = lobbyRun(game, this.#options, 1, seed);
    this.#seats = [creator];
  }

  get complete(): boolean {
    return this.#status === "complete";
  }

  join(user: string): void {
    if (this.#players().includes(user))
      throw new SessionError("user_already_joined", `${excerpt(user)} has already joined`);
    this.#requireLobby();
    if (this.#seats.length >= this.#game.players.max)
      throw new SessionError("max_users_reached", "Every seat is taken");
    this.#reseat([...this.#seats, user]);
  }

  leave(user: string): void {
    const seat = this.#seatOf(user);
    if (this.complete) throw new SessionError("game_already_started", "The game is over");
    if (!this.#started) {
      this.#reseat(this.#seats.toSpliced(seat, 1));
      return;
    }
    if (!this.#changing(() => this.#run.leave(seat, true))) {
      throw new SessionError("game_already_started", "This game cannot be left once it has started");
    }
    this.#leftOn.set(seat, this.#run.turn);
    this.#changing(() => {
      // The leave may have changed who is to move, and what they may do.
      for (const [mover, { sent }] of this.#moves) {
        if (!this.#run.toMove.includes(mover) || !this.#run.judge(mover, sent).accepted) this.#moves.delete(mover);
      }
      this.#advance();
    });
  }

  start(user: string): void {
    this.#seatOf(user);
    this.#requireLobby();
    const { min } = this.#game.players;
    if (this.#seats.length < min)
      throw new SessionError("min_users_not_met", `The game needs ${plural(min, "player")}`);
    this.#run = startedRun(this.#game, this.#options, this.#seats.length, this.#seed);
    this.#started = true;
    this.#status = "await_turn";
    this.#turnNumber++;
    this.#changing(() => this.#advance());
  }

  turn(user: string, sent: unknown): void {
    const seat = this.#seatOf(user);
    if (!this.#awaited().includes(seat))
      throw new SessionError("bad_turn_order", `${excerpt(user)} is not due to move on this turn`);
    const judgement = this.#run.judge(seat, sent);
    if (!judgement.accepted) throw new SessionError("invalid_turn", judgement.why);
    this.#moves.set(seat, { sent, move: judgement.move });
    this.#changing(() => this.#advance());
    if (!this.complete) this.#turnNumber++;
  }

  info(): SessionInfo {
    const awaited = this.#awaited();
    return {
      id: this.id,
      game: registrationOf(this.#game),
      status: this.#status,
      turn_number: this.#turnNumber,
      players: this.#players(),
      players_turn: this.#seats.filter((_, seat) => awaited.includes(seat)),
      ...structuredClone(this.#result),
    };
  }

  state(user: string): SessionView {
    const seat = this.#seatOf(user);
    const { state, scores } = this.#run.step;
    const view: SessionView = {
      ...this.info(),
      seat,
      seats: this.#seats,
      options: this.#run.viewOptions(),
      state: { private: null, public: state.public ?? null, players: { [user]: state.players[seat] ?? null } },
      game_stuff: this.#started ? this.#run.view(seat) : null,
      scores: this.#seats.map((_, each) => (this.#game.hiddenScores && each !== seat ? null : (scores[each] ?? 0))),
      logs: this.#logs.filter((entry) => (entry.seat ?? seat) === seat).map(({ channel, text }) => ({ channel, text })),
    };
    return JSON.parse(JSON.stringify(view));
  }

  /** The user's own scene, if the game has started and draws one. */
  scene(user: string): Scene | undefined {
    const seat = this.#seatOf(user);
    return this.#started ? this.#run.drawSeat(seat) : undefined;
  }

  finish(): void {
    this.#run.finish();
  }

  #players(): string[] {
    return this.#seats.filter((_, seat) => !this.#run.left.has(seat));
  }

  #awaited(): number[] {
    return this.#status === "await_turn" ? this.#run.toMove.filter((seat) => !this.#moves.has(seat)) : [];
  }

  #seatOf(user: string): number {
    const seat = this.#seats.indexOf(user);
    if (seat >= 0 && !this.#run.left.has(seat)) return seat;
    throw new SessionError("user_not_in_game", `${excerpt(user)} is not in this game`);
  }

  #requireLobby(): void {
    if (this.#status !== "initialized") throw new SessionError("game_already_started", "The game has already started");
  }

  #reseat(seats: string[]): void {
    this.#run = lobbyRun(this.#game, this.#options, seats.length, this.#seed);
    this.#seats = seats;
    if (seats.length === 0) this.#status = "complete";
  }

  /** A game that fails may have changed half of its state, so it cannot go on: it ends with no result. */
  #changing<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      this.#status = "complete";
      throw error;
    }
  }

  /** Keeps playing turns until the game has to wait for a player. */
  #advance(): void {
    const run = this.#run;
    this.#guard ??= new TurnGuard(run);
    const guard = this.#guard;
    while (!guard.over && this.#awaited().length === 0) {
      guard.checkProgress(this.#moves.size > 0);
      run.play(this.#seats.map((_, seat) => this.#moves.get(seat)?.move ?? null));
      guard.countTurn();
      this.#moves.clear();
    }
    this.#logs = [...this.#logs, ...run.takeLogs()].slice(-KEPT_LOGS);
    if (!guard.over) return;
    // Whoever left loses, as a disqualified bot does.
    const records = this.#seats.map((_, seat) => ({ penalty: 0, disqualifiedTurn: this.#leftOn.get(seat) ?? null }));
    const ranks = rankSeats(run.step, records);
    const winners = this.#seats.filter((_, seat) => ranks[seat] === 1 && !run.left.has(seat));
    this.#result = { winners, losers: this.#seats.filter((user) => !winners.includes(user)) };
    this.#status = "complete";
  }
}
