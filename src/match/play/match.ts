import { GameError, messageOf } from "../../base/errors.ts";
import { skyVersion } from "../../base/package.ts";
import type { Reply } from "../../bot/supervise/call.ts";
import type { Journal, Occupant } from "../../bot/supervise/occupant.ts";
import { isOut } from "../../bot/supervise/status.ts";
import { Supervisor } from "../../bot/supervise/supervisor.ts";
import type { GameStatus } from "../../game/game.ts";
import type { GameRun } from "../../game/game-run.ts";
import type { Bank, BotUpdate } from "../../game/protocol.ts";
import { deriveSeed, type Seed } from "../../game/random.ts";
import { rankSeats } from "../../game/ranks.ts";
import type { MatchSettings } from "../../game/settings.ts";
import { TurnGuard } from "../../game/turn-guard.ts";
import { MatchFiles, summaryLines } from "../output/match-files.ts";
import { type BotSummary, SUMMARY_FORMAT, type Summary } from "../output/summary.ts";
import type { PlayOptions } from "../plan.ts";
import { DeferredLines } from "../replay/deferred-lines.ts";
import { Recorder } from "../replay/recorder.ts";
import { type Frame, REPLAY_FORMAT, type ReplayHeader, restoreFrame } from "../replay/replay-format.ts";
import { finalStatuses, Scorecard } from "./scorecard.ts";
import { movesToStore, penalize, requestedSeconds, type Seat, settleReply, summarizeSeat } from "./seat.ts";

/** Makes a turn's line of the replay. */
type PlayedTurn = () => string;

export interface MatchSetUp extends Omit<PlayOptions, "signal"> {
  run: GameRun;
  gamePath: string | null;
  seed: Seed;
  settings: MatchSettings;
  names: string[];
  /** There for a real-time match. A host keeps its own pace, and has no `tick`. */
  realTime?: { tick: number | null };
  /** Default: the game may go on forever. */
  turnLimit?: number | undefined;
  occupant(seat: number, journal: Journal): Occupant;
  /** A failure outside any call to the match, such as a full disk. */
  onError(error: unknown): void;
}

/** A match in progress: its game, seats, penalties and record. Who is asked when is up to its pace. */
export class Match {
  readonly run: GameRun;
  readonly seats: Seat[];
  readonly files: MatchFiles;
  readonly guard: TurnGuard;
  readonly settings: MatchSettings;
  readonly #warnings: string[] = [];
  readonly #setUp: MatchSetUp;
  readonly #recorder: Recorder;
  readonly #deferred: DeferredLines | undefined;
  readonly #banks: (Bank | null)[] | undefined;
  #frame: Frame | undefined;
  #result: { turns: number; bots: () => BotSummary[] } | undefined;

  constructor(setUp: MatchSetUp) {
    const { run, settings, names, folder } = setUp;
    this.run = run;
    this.#setUp = setUp;
    this.files = new MatchFiles(folder, names, settings.limits.log, setUp.onError);
    const views = folder !== null || setUp.onTurn !== undefined || setUp.onStart !== undefined;
    const scenes = views && setUp.gamePath !== null && (run.game.draw ?? run.referee) !== undefined;
    const recorder = new Recorder(run, {
      views,
      scenes,
      realTime: setUp.realTime !== undefined,
      warn: (text) => this.warn(text),
    });
    this.#recorder = recorder;
    this.settings = settings;
    this.guard = new TurnGuard(run, setUp.turnLimit);
    // It takes a spare core, and a clock that can give a bot the time back.
    const mayDefer = settings.clock !== "wall" && !setUp.realTime && !setUp.oneAtATime && !setUp.onTurn;
    if (mayDefer && this.files.replay) this.#deferred = new DeferredLines(this.files.replay, setUp.onError);
    this.seats = this.files.logs.map((log, index) => {
      const bot: Supervisor = new Supervisor(setUp.occupant(index, log), settings, log, {
        onStatus: (status) => recorder.status({ seat: index, status, reason: bot.verdict?.reason }),
        onWarning: (text) => this.warn(`${names[index]}: ${text}`, this.seat(index)),
        onError: setUp.onError,
      });
      return { index, name: names[index] ?? "", bot, log, card: new Scorecard(settings.penalties) };
    });
    if (this.seats.some(({ bot }) => bot.bank)) this.#banks = this.seats.map(({ bot }) => bot.bank ?? null);
  }

  /** Whether it has its ranks. */
  get over(): boolean {
    return this.#result !== undefined;
  }

  seat(index: number): Seat {
    return this.seats[index] as Seat;
  }

  initBot({ index, bot }: Seat, timeout: number): Promise<void> {
    const botSeed = Number.parseInt(deriveSeed(this.#setUp.seed, "bot", index).slice(0, 8), 16) >>> 1;
    const options = this.run.viewOptions();
    return bot.initBot({ ...this.#update(index, 0), game: this.run.game.name, options, botSeed, timeout });
  }

  /** Records turn 0, once every bot is ready or out. */
  begin(): void {
    const { run, gamePath, seed, settings, names, realTime, onStart } = this.#setUp;
    this.#removeDisqualified(0);
    const start = this.#endFrame(0, false)();
    if (!this.files.replay && !onStart && !this.#setUp.onTurn) return;
    this.#frame = restoreFrame(JSON.parse(start), undefined);
    const header: ReplayHeader = {
      format: REPLAY_FORMAT,
      sky: skyVersion(),
      game: run.game.name,
      game_path: gamePath,
      options: run.options,
      seed,
      bots: names,
      settings,
      real_time: realTime !== undefined,
      tick: realTime?.tick ?? null,
      started: new Date().toISOString(),
      start: this.#frame,
    };
    this.files.replay?.write(JSON.stringify(header));
    // Whoever hears of the start may open the file at once.
    if (onStart) this.files.replay?.flush();
    onStart?.(header);
  }

  /** Asks a seat for its move in the next turn. */
  ask(index: number, done: (reply: Reply) => void): void {
    const { bot } = this.seat(index);
    if (isOut(bot.status)) {
      done({ kind: "out", seconds: 0 });
      return;
    }
    const seconds = this.run.referee && requestedSeconds(this.seat(index), this.run, this.settings);
    this.#tell(index, this.run.turn + 1, undefined, () => bot.getMove(done, seconds));
  }

  rename(index: number, name: string): void {
    if (this.seat(index).name === name) return;
    this.seat(index).name = name;
    this.#recorder.names(this.seats.map((seat) => seat.name));
  }

  /** For anything that may have affected the result. */
  warn(text: string, about?: Seat): void {
    this.#warnings.push(text);
    about?.log.add("sky", text);
  }

  order(order: unknown): void {
    if (this.over || this.run.complete) return;
    this.#deferred?.flush();
    this.#recorder.event({ order });
    this.run.order(order);
  }

  /** Plays a turn from the replies of the seats that were asked, by seat. */
  playTurn(replies: readonly (Reply | undefined)[]): PlayedTurn {
    const turn = this.run.turn + 1;
    const moves = this.#settle(replies);
    if (moves) this.run.play(moves);
    return this.#endTurn(turn, moves && replies);
  }

  /** Like `playTurn`, for a referee, which judges the moves only as it plays them. No bot's clock runs meanwhile. */
  async playRefereedTurn(replies: readonly (Reply | undefined)[]): Promise<PlayedTurn> {
    const { run, seats } = this;
    const turn = run.turn + 1;
    const moves = this.#settle(replies);
    if (moves) {
      const refused = await run.playRefereed(moves, this.#times(replies));
      for (const seat of seats) {
        const refusal = refused.find((each) => each.seat === seat.index);
        if (refusal) penalize(seat, turn, "invalid-move", refusal.why, this.#recorder);
        else if (moves[seat.index] !== null) seat.card.accept();
      }
      this.#removeDisqualified(turn, true);
    }
    return this.#endTurn(turn, moves && replies);
  }

  /** Adds a turn to the replay. Returns what `onTurn` gave. */
  record(played: PlayedTurn): void | Promise<void> {
    if (this.#deferred && !this.over) return this.#deferred.add(played);
    const line = played();
    this.files.replay?.write(line);
    if (!this.#setUp.onTurn) return;
    this.#frame = restoreFrame(JSON.parse(line), this.#frame);
    return this.#setUp.onTurn(this.#frame);
  }

  /** Ends a match whose game may not be over. */
  stop(): void {
    this.#deferred?.flush();
    if (!this.over) void this.record(this.#endFrame(this.run.turn + 1, true));
  }

  /** Settles when no process of any bot is left. */
  async botsEnded(): Promise<void> {
    await Promise.all(this.seats.map(({ bot }) => bot.occupant.ended?.()));
  }

  /** Writes the rest of a match that is over. */
  close(): Summary {
    if (!this.#result) throw new Error("The match is not over");
    const { run, seed, settings, realTime } = this.#setUp;
    const { turns } = this.#result;
    const bots = this.#result.bots();
    const [layers = [], ...others] = this.seats.flatMap(({ bot }) =>
      bot.occupant.layers ? [bot.occupant.layers] : [],
    );
    const summary: Summary = {
      format: SUMMARY_FORMAT,
      game: run.game.name,
      seed,
      turns,
      folder: this.files.folder,
      bots,
      complete: run.complete,
      clock: settings.clock,
      real_time: realTime !== undefined,
      sandbox: layers.filter((layer) => others.every((other) => other.includes(layer))),
      ...(this.#warnings.length > 0 && { warnings: this.#warnings }),
      fingerprint: this.#recorder.fingerprint(),
    };
    for (const { log } of this.seats) log.turn = turns;
    this.files.close((seat) => summaryLines(bots, seat, turns, run.game.hiddenScores === true), summary);
    return summary;
  }

  /** Kills the bots and keeps what there is of a match that failed or was interrupted. */
  async abandon(error: unknown, starts?: Promise<unknown>): Promise<void> {
    for (const { bot } of this.seats) bot.abandon();
    await starts;
    await this.botsEnded();
    // A game's error may quote what a bot must not know.
    const cause = error instanceof GameError ? "the game failed" : messageOf(error);
    const farewell = (): string[] => [`The match has no result, through no fault of yours: ${cause}`];
    for (const keep of [() => this.#deferred?.flush(), () => this.files.close(farewell)]) {
      try {
        keep();
      } catch {
        // The first error, which may well be the same full disk, is the one to report.
      }
    }
  }

  /** Judges the replies and applies penalties. Returns the moves by seat, or nothing if no turn is left to play. */
  #settle(replies: readonly (Reply | undefined)[]): unknown[] | undefined {
    this.#deferred?.flush();
    const { run, seats } = this;
    const turn = run.turn + 1;
    const moves: unknown[] = [];
    const sent: unknown[] = [];
    for (const seat of seats) {
      const reply = replies[seat.index];
      const accepted = reply && !run.complete ? settleReply(seat, reply, run, this.#recorder) : null;
      const counts = accepted !== null && seat.bot.status !== "disqualified";
      moves.push(counts ? accepted.move : null);
      sent.push(counts && reply?.kind === "move" ? reply.move : null);
    }
    const stored = movesToStore(run, sent, moves);
    if (replies.length > 0) this.#recorder.times(this.#times(replies));
    this.#removeDisqualified(turn);
    if (run.complete || run.left.size === seats.length) return undefined;
    this.#recorder.moves(stored);
    return moves;
  }

  /** `replies` are there if the turn was played. */
  #endTurn(turn: number, replies: readonly (Reply | undefined)[] | undefined): PlayedTurn {
    for (const { index, bot } of this.seats) if (replies?.[index]) bot.turnPlayed(() => this.#update(index, turn));
    return this.#endFrame(turn, turn === this.#setUp.maxTurns || (this.#setUp.stopWhen?.() ?? false));
  }

  #times(replies: readonly (Reply | undefined)[]): (number | null)[] {
    return this.seats.map(({ index }) => replies[index]?.seconds ?? null);
  }

  #scores(): number[] {
    const { scores } = this.run.step;
    return this.seats.map(({ card, index }) => card.score(scores[index] ?? 0));
  }

  #update(seat: number, turn: number, final?: GameStatus[]): BotUpdate {
    const { run } = this;
    const all = this.#scores();
    const scores = run.game.hiddenScores ? all.map((score, index) => (index === seat ? score : null)) : all;
    const statuses =
      final ?? this.seats.map(({ index }) => (run.defeated.has(index) || run.left.has(index) ? "defeated" : "playing"));
    return { turn, view: run.view(seat), state: run.step.state, scores, statuses, logs: null, banks: this.#banks };
  }

  #removeDisqualified(turn: number, isAfterMoves: boolean = false): void {
    for (const { index, bot, card } of this.seats) {
      if (bot.status !== "disqualified" || card.disqualifiedTurn !== null) continue;
      card.disqualifiedTurn = turn;
      this.#recorder.event(isAfterMoves ? { leave: index, after: true } : { leave: index });
      this.run.leave(index);
    }
  }

  #endFrame(turn: number, stopping: boolean): PlayedTurn {
    const { run, seats } = this;
    for (const { seat, channel = "info-from-game", text } of run.takeLogs()) {
      for (const { bot, log } of seat === undefined ? seats : [this.seat(seat)]) {
        log.turn = turn;
        if (!isOut(bot.status)) bot.appendLogs(channel, text);
      }
    }
    if (this.#banks) this.#recorder.banks(this.#banks.map((bank) => bank?.left ?? null));
    this.guard.countTurn();
    if (stopping || this.guard.over) {
      return this.#recorder.endFrame(turn, this.#scores(), this.#conclude(turn));
    }
    this.guard.checkLength();
    for (const index of run.defeated) {
      this.#sayGoodbye(this.seat(index), turn, () => [`You were defeated on turn ${turn}. The match continues.`]);
    }
    return this.#recorder.endFrame(turn, this.#scores());
  }

  #conclude(turns: number): number[] {
    const { run, seats } = this;
    const { step } = run;
    const cards = seats.map(({ card }) => card);
    const ranks = rankSeats(step, cards, this.#scores());
    const statuses = finalStatuses(cards, ranks);
    const bots = (): BotSummary[] =>
      seats.map((seat, index) =>
        summarizeSeat(seat, {
          rank: ranks[index] ?? 1,
          gameScore: step.scores[index] ?? 0,
          gameStatus: statuses[index] ?? "lost",
          log: this.files.logNames[index] ?? "",
        }),
      );
    this.#result = { turns, bots };
    const standings = bots();
    for (const seat of seats) {
      const lines = (): string[] => summaryLines(standings, seat.index, turns, run.game.hiddenScores === true);
      this.#sayGoodbye(seat, turns, lines, statuses);
    }
    return ranks;
  }

  #sayGoodbye({ index, bot }: Seat, turn: number, summary: () => string[], final?: GameStatus[]): void {
    if (isOut(bot.status)) return;
    this.#tell(index, turn, final, () => bot.gameOver(summary()));
  }

  /** A view that cannot be sent is the game's fault. */
  #tell(seat: number, turn: number, final: GameStatus[] | undefined, call: () => void): void {
    try {
      this.seat(seat).bot.updateGameState(this.#update(seat, turn, final));
      call();
    } catch (error) {
      // If the last turn cannot be drawn either, that failure came first.
      this.#deferred?.flush();
      throw error instanceof GameError ? error : this.run.blame("view", error);
    }
  }
}
