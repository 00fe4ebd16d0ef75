import { rmSync } from "node:fs";
import { SandboxLost } from "../../base/errors.ts";
import { excerpt } from "../../base/text.ts";
import type { BotSpec } from "../../bot/spec.ts";
import type { Game } from "../../game/game.ts";
import type { Guest } from "../../game/hosting.ts";
import type { BotUpdate, Conversation, Reports } from "../../game/protocol.ts";
import { freshSeed } from "../../game/random.ts";
import { refereeSeatScene } from "../../game/referee.ts";
import { SessionError } from "../../game/sessions/session-error.ts";
import { registrationOf, type SessionInfo } from "../../game/sessions/session-view.ts";
import type { Summary } from "../../match/output/summary.ts";
import type { MatchPlan, PlayOptions } from "../../match/plan.ts";
import { playMatch } from "../../match/play/play-match.ts";
import type { TableView } from "../api.ts";

/** A person who takes longer than this has probably left, and must not keep the bots' processes waiting. */
const IDLE_SECONDS: number = 600;
const KEPT_LOGS: number = 100;
const TRIES: number = 4;

export interface FriendlySetUp {
  game: Game;
  plan: Omit<MatchPlan, "bots">;
  bots: BotSpec[];
  user: string;
  seat: number;
  match: number;
  onChange(): void;
}

type Seen = Pick<TableView, "state" | "game_stuff" | "scores" | "scene">;

/** A person against bots: a real match with one guest, which answers the calls of a session. */
export class Friendly {
  readonly id: string = freshSeed();
  readonly #setUp: FriendlySetUp;
  readonly #seats: string[];
  readonly #stop: AbortController = new AbortController();
  #status: SessionInfo["status"] = "initialized";
  #turnNumber: number = 0;
  #result: Pick<SessionInfo, "winners" | "losers"> = { winners: [], losers: [] };
  #options: unknown = null;
  #logs: TableView["logs"] = [];
  #seen: Seen;
  /** While the person is asked, the game stands still, so its state can be kept. */
  #asked: { update: BotUpdate; reports: Reports; since: number } | undefined;

  /** `names` are by seat, and distinct. */
  constructor(setUp: FriendlySetUp, names: string[]) {
    this.#setUp = setUp;
    this.#seats = names;
    const state = { private: null, public: null, players: { [setUp.user]: null } };
    this.#seen = { state, game_stuff: null, scores: names.map(() => 0), scene: null };
  }

  get user(): string {
    return this.#setUp.user;
  }

  get complete(): boolean {
    return this.#status === "complete";
  }

  get abandoned(): boolean {
    return this.#stop.signal.aborted;
  }

  /** For how long it has waited for the person's move. */
  get idleSeconds(): number {
    return this.#asked ? (performance.now() - this.#asked.since) / 1000 : 0;
  }

  /** Returns nothing if the person left or stopped moving. A game that fails because of the machine starts again. */
  async play(options: Pick<PlayOptions, "folder">): Promise<Summary | undefined> {
    const { plan, bots, seat, user } = this.#setUp;
    const guest: Guest = { name: user, moveTimeout: IDLE_SECONDS, open: (reports) => this.#converse(reports) };
    const players = (bots as (BotSpec | Guest)[])
      .toSpliced(seat, 0, guest)
      .map((player, index) => ({ ...player, name: this.#seats[index] as string }));
    for (let tries = 1; ; tries++) {
      try {
        return await playMatch({ ...plan, bots: players }, { ...options, signal: this.#stop.signal });
      } catch (error) {
        if (this.#stop.signal.aborted) return undefined;
        const again = error instanceof SandboxLost && tries < TRIES;
        const text = `The game failed, through no fault of any player. It ${again ? "will start again" : "does not count"}.`;
        this.#asked = undefined;
        this.#logs = [...this.#logs, { channel: "arena", text }];
        if (!again) throw error;
        if (options.folder !== null) rmSync(options.folder, { recursive: true, force: true });
      }
    }
  }

  /** With no summary there are no winners. */
  conclude(summary: Summary | undefined): void {
    const results = summary?.bots ?? [];
    const named = (won: boolean): string[] => results.flatMap(({ name, rank }) => ((rank === 1) === won ? name : []));
    this.#result = { winners: named(true), losers: named(false) };
    if (summary) this.#seen.scores = results.map(({ score }) => score);
    this.#asked = undefined;
    this.#status = "complete";
  }

  abandon(why?: string): void {
    if (why) this.#logs = [...this.#logs, { channel: "arena", text: why }];
    this.#asked = undefined;
    this.#stop.abort();
  }

  turn(sent: unknown): void {
    const { game, plan, seat } = this.#setUp;
    if (!this.#asked) throw new SessionError("bad_turn_order", "It is not your turn");
    const { update, reports } = this.#asked;
    const context = { options: plan.options, players: this.#seats.length, turn: update.turn };
    // A person's illegal move is rejected, as in a session, whereas a bot would lose its turn.
    const parsed = game.move.safeParse(sent);
    const why = parsed.success
      ? game.check?.(update.state, seat, parsed.data, context)
      : `That is not a valid move: ${parsed.error.issues[0]?.message}`;
    if (why) throw new SessionError("invalid_turn", excerpt(why, 300));
    this.#asked = undefined;
    this.#turnNumber++;
    reports.answer(sent);
    this.#setUp.onChange();
  }

  info(): SessionInfo {
    return {
      id: this.id,
      game: registrationOf(this.#setUp.game),
      status: this.#status,
      turn_number: this.#turnNumber,
      players: this.#seats,
      players_turn: this.#asked ? [this.user] : [],
      ...this.#result,
    };
  }

  view(): TableView {
    const { seat, match } = this.#setUp;
    const own = { seat, seats: this.#seats, options: this.#options, logs: this.#logs };
    const hasReplay = !this.complete || this.#result.winners.length > 0;
    return { ...this.info(), ...own, ...this.#seen, match: hasReplay ? String(match) : null };
  }

  #see({ view, state, scores, logs }: BotUpdate, lastTurn: number): void {
    const { game, plan, seat, user } = this.#setUp;
    const scene = game.refereeProgram
      ? refereeSeatScene(state, seat)
      : game.drawSeat?.(view, seat, { options: plan.options, players: this.#seats.length, turn: lastTurn });
    const own = { private: null, public: state.public ?? null, players: { [user]: state.players[seat] ?? null } };
    this.#seen = JSON.parse(JSON.stringify({ state: own, game_stuff: view, scores, scene: scene ?? null }));
    const news = Object.entries(logs ?? {}).flatMap(([channel, lines]) => lines.map((text) => ({ channel, text })));
    this.#logs = [...this.#logs, ...news].slice(-KEPT_LOGS);
    this.#setUp.onChange();
  }

  #converse(reports: Reports): Conversation {
    return {
      initBot: (call) => {
        this.#options = call.options;
        this.#status = "await_turn";
        this.#turnNumber++;
        this.#see(call, 0);
        reports.ready();
      },
      getMove: (update) => {
        this.#asked = { update: { ...update }, reports, since: performance.now() };
        this.#see(update, update.turn - 1);
      },
      turnPlayed: (update) => this.#see({ ...update, logs: null }, update.turn),
      timedOut: () => this.abandon(),
      gameOver: (update) => {
        this.#asked = undefined;
        this.#see(update, update.turn);
        return undefined;
      },
    };
  }
}
