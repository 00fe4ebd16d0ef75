import { excerpt, formatSeconds } from "../../base/text.ts";
import type { BotUpdate, Conversation, InitCall } from "../../game/protocol.ts";
import type { MatchSettings } from "../../game/settings.ts";
import { limitOf, type OpenCall, type Reply, timeoutFault } from "./call.ts";
import { CallClock } from "./clock.ts";
import type { Journal, Occupant, OccupantReports } from "./occupant.ts";
import { type BotStatus, isOut, nextStatus, type StatusEvent, type Verdict } from "./status.ts";
import { type TimeBank, timeControl } from "./time-bank.ts";

/** Seconds on the fair clock between `game_over` and the kill. */
const GRACE: number = 0.25;
const MAX_NOTES_A_CALL: number = 100;
const MAX_UNREAD_LOG_LINES: number = 10_000;

export interface SupervisorEvents {
  /** Only for the changes that a replay records. */
  onStatus(status: "unresponsive" | "active" | "disqualified" | "finished"): void;
  onWarning(text: string): void;
  /** Something failed that is not the bot's fault. */
  onError(error: unknown): void;
}

/**
 * Makes the calls of the bot protocol to one seat, times them, and is solely responsible for deciding the bot's status.
 */
export class Supervisor {
  readonly occupant: Occupant;
  readonly #settings: MatchSettings;
  readonly #journal: Journal;
  readonly #events: SupervisorEvents;
  readonly #timeControl: TimeBank | number;
  /** Charged for getting ready. */
  startSeconds: number = 0;
  #status: BotStatus = "active";
  #verdict: Verdict | undefined;
  #conversation: Conversation | undefined;
  #clock: CallClock | undefined;
  #call: OpenCall | undefined;
  #death: Verdict | undefined;
  /** The turn of the previous call, while it has run out and its answer has not come. */
  #overdueTurn: number | undefined;
  #hasMoved: boolean = false;
  #notes: number = 0;
  #logs: Map<string, string[]> = new Map();
  #update: BotUpdate | undefined;

  constructor(occupant: Occupant, settings: MatchSettings, journal: Journal, events: SupervisorEvents) {
    this.occupant = occupant;
    this.#settings = settings;
    this.#timeControl = occupant.moveTimeout ?? timeControl(settings.timeouts, occupant.timeouts);
    this.#journal = journal;
    this.#events = events;
  }

  get status(): BotStatus {
    return this.#status;
  }

  get verdict(): Verdict | undefined {
    return this.#verdict;
  }

  get bank(): TimeBank | undefined {
    return typeof this.#timeControl === "number" ? undefined : this.#timeControl;
  }

  /** Starts the bot, and settles when it is ready or out. */
  async initBot(call: InitCall): Promise<void> {
    const conversation = await this.occupant.start(this.#reports());
    this.#conversation = conversation;
    if (!conversation || isOut(this.#status)) return this.#release();
    this.#clock = new CallClock(this.occupant.meter, (seconds) => this.#expire(seconds));
    const reply = await new Promise<Reply>((done) => {
      // What a reused process computed in its last match is not this one's.
      if (this.#open({ turn: 0, limit: call.timeout, done }, !this.occupant.isReused)) conversation.initBot(call);
    });
    if (reply.kind === "out" && !isOut(this.#status)) return this.initBot(call);
    this.startSeconds = reply.seconds;
  }

  /** Into its log file now, and to the bot with its next call. */
  appendLogs(channel: string, text: string): void {
    this.#journal.add(channel, text);
    if (isOut(this.#status) || this.occupant.unasked) return;
    const lines = this.#logs.get(channel);
    if (!lines) this.#logs.set(channel, [text]);
    else if (lines.length < MAX_UNREAD_LOG_LINES) lines.push(text);
  }

  /** Goes out with the next `getMove` or `gameOver`, so that a turn costs one write. */
  updateGameState(update: BotUpdate): void {
    this.#update = update;
  }

  /** `seconds` takes the place of its time limit for this move, which then costs its bank nothing. */
  getMove(done: (reply: Reply) => void, seconds?: number): void {
    const update = this.#takeUpdate();
    const control = seconds ?? this.#timeControl;
    const bank = typeof control === "number" ? undefined : control;
    const limit = typeof control === "number" ? control : control.limit;
    const call = { turn: update.turn, limit, emptiesBank: bank?.isBinding, done };
    const shownLimit = call.emptiesBank ? (this.bank?.left ?? 0) : limit;
    this.occupant.readLog?.();
    this.#journal.turn = update.turn;
    this.resumeBot(() => {
      if (this.#open(call, this.#settings.suspend)) this.#conversation?.getMove(update, shownLimit);
    });
  }

  /** `update` is asked for only where the protocol tells a bot the result of its move. */
  turnPlayed(update: () => BotUpdate): void {
    if (!isOut(this.#status)) this.#conversation?.turnPlayed?.(update());
  }

  suspendBot(): void {
    this.#become("suspend");
    this.occupant.suspend?.();
  }

  /** `write` comes before the bot runs again, so that it wakes once and finds its input there. */
  resumeBot(write: () => void): void {
    this.#become("resume");
    write();
    if (this.#settings.suspend && this.#call) this.occupant.resume?.();
  }

  /** Disqualifies the bot. Harmless once it is out. */
  killBot(verdict: Verdict): void {
    if (isOut(this.#status)) return;
    if (this.#call?.turn === 0 && this.occupant.isReused) {
      this.#startAfresh(verdict);
      return;
    }
    this.#verdict = verdict;
    this.#journal.add("sky", `Disqualified (${verdict.reason}). ${verdict.detail}`);
    this.#become("kill");
    this.#release();
    this.#dropCall();
  }

  /** `summary` goes to the bot alone: its log file ends with the final one. */
  gameOver(summary: string[]): void {
    if (isOut(this.#status)) return;
    this.#logs.set("game-summary", summary);
    const update = this.#takeUpdate();
    this.#journal.turn = update.turn;
    this.#clock?.close();
    // Done first, so that nothing that happens while ending the game can count against it.
    this.#become("game_over");
    const mayStay = this.occupant.mayStay === true && !this.#call && this.#overdueTurn === undefined;
    const skipGrace = this.#conversation?.gameOver(update, mayStay) === "kill";
    if (!mayStay) this.occupant.resume?.();
    this.#dropCall();
    if (mayStay) this.occupant.stay?.(() => this.#conversation?.awaitsOutput === true);
    else this.occupant.closeInput?.();
    if (skipGrace || !this.occupant.ended) {
      this.#release();
      return;
    }
    const seconds = this.#conversation?.exitSeconds;
    if (seconds === undefined) this.#after(GRACE, () => this.#release());
    else {
      this.#after(seconds, () => {
        this.occupant.terminate?.();
        this.#after(seconds, () => this.#release());
      });
    }
    void this.occupant.ended().then(() => this.#release());
  }

  /** Ends the bot with no verdict, since its match will have no result. */
  abandon(): void {
    this.#status = nextStatus(this.#status, "game_over");
    this.#release();
    this.#dropCall();
  }

  /** A process from an earlier match that does not get ready is replaced, and that is not a fault. */
  #startAfresh({ reason }: Verdict): void {
    this.#journal.add(
      "sky",
      `Its process from an earlier match did not become ready (${reason}), so a new process is started.`,
    );
    this.occupant.startAfresh?.(reason === "init-timeout");
    this.#release();
    this.#overdueTurn = undefined;
    this.#death = undefined;
    this.#become("answer");
    this.#dropCall();
  }

  #after(seconds: number, then: () => void): void {
    this.#clock?.close();
    this.#clock = new CallClock(this.occupant.meter, then);
    this.#clock.start("fair", seconds, false);
  }

  #become(event: StatusEvent): void {
    const before = this.#status;
    const status = nextStatus(before, event);
    this.#status = status;
    if (status === before || status === "busy" || status === "suspended") return;
    if (status !== "active" || before === "unresponsive") this.#events.onStatus(status);
  }

  #takeUpdate(): BotUpdate {
    const update = this.#update;
    if (!update) throw new Error("updateGameState must come before getMove and gameOver");
    this.#update = undefined;
    if (this.#logs.size > 0) {
      update.logs = Object.fromEntries(this.#logs);
      this.#logs.clear();
    }
    return update;
  }

  /** Returns whether the bot is there to take the call. */
  #open(call: OpenCall, carryOver: boolean): boolean {
    this.#become("call");
    this.#call = call;
    this.#notes = 0;
    if (this.#death) this.killBot(this.#death);
    else this.#clock?.start(this.#settings.clock, call.limit, carryOver);
    if (this.occupant.relayed) this.#clock?.waitsForSky();
    return this.#call === call;
  }

  #answer(reply: Reply, event: "answer" | "timeout" = "answer"): void {
    const call = this.#call;
    if (!call || !this.#clock) return;
    reply.seconds = this.#clock.stop();
    this.#overdueTurn = undefined;
    this.#hasMoved ||= call.turn > 0;
    if (!this.#clock.isOver(reply.seconds)) this.#close(call, reply, event);
    else {
      if (call.turn > 0) this.#conversation?.tooLate?.();
      if (this.#call !== call) return;
      const why = `the answer took ${formatSeconds(reply.seconds)}, and the limit is ${limitOf(call)}`;
      this.#close(call, { kind: "no-move", why, seconds: reply.seconds }, "timeout");
    }
  }

  #expire(seconds: number): void {
    const call = this.#call;
    if (!call) return;
    this.#overdueTurn = call.turn;
    if (call.turn > 0) this.#conversation?.timedOut?.();
    if (this.#call !== call) return;
    this.#close(call, { ...timeoutFault(call, this.occupant.partialLine, this.#hasMoved), seconds }, "timeout");
  }

  #close(call: OpenCall, reply: Reply, event: "answer" | "timeout"): void {
    if (call.turn === 0 && "why" in reply) {
      const { joinAdvice } = this.occupant;
      const what =
        joinAdvice && event === "timeout"
          ? `It did not join the game within ${formatSeconds(call.limit)}. ${joinAdvice}`
          : `It did not acknowledge ${this.#conversation?.greeting ?? "init_bot"}: ${reply.why.replace(/\.?$/, ".")}`;
      this.killBot({ reason: "init-timeout", detail: `${what} Raise \`timeouts.init\` to allow a slower start.` });
      return;
    }
    this.#call = undefined;
    if (call.emptiesBank !== undefined) this.bank?.charge(reply.seconds, event === "timeout");
    this.#become(event);
    const hasReplyToRead = call.turn > 0 && this.#conversation?.repliesToMoves;
    if (this.#settings.suspend && !hasReplyToRead) this.suspendBot();
    call.done(reply);
    // `done` has queued the playing of the turn. The bot is suspended after that, so it can read the result of its
    // move.
    if (this.#settings.suspend && hasReplyToRead) void Promise.resolve().then(() => this.#suspendIfIdle());
  }

  #suspendIfIdle(): void {
    if (!this.#call && !isOut(this.#status)) this.suspendBot();
  }

  #dropCall(): void {
    const call = this.#call;
    this.#call = undefined;
    call?.done({ kind: "out", seconds: 0 });
  }

  #release(): void {
    const conversation = this.#conversation;
    this.#conversation = undefined;
    this.#clock?.close();
    this.occupant.kill?.();
    conversation?.close?.();
  }

  /** Whether there is room in the log for one more remark on this call. */
  #mayNote(): boolean {
    if (++this.#notes === MAX_NOTES_A_CALL + 1)
      this.#journal.add("sky", "Further such lines in this call are not logged.");
    return this.#notes <= MAX_NOTES_A_CALL;
  }

  #reports(): OccupantReports {
    const inMove = (): boolean => this.#call !== undefined && this.#call.turn > 0;
    return {
      ready: () => void (this.#call?.turn === 0 && this.#answer({ kind: "move", move: null, seconds: 0 })),
      answer: (move) => void (inMove() && this.#answer({ kind: "move", move, seconds: 0 })),
      refuse: (why) => this.#answer({ kind: "invalid-move", why, seconds: 0 }),
      giveUp: (why) => this.#answer({ kind: "no-move", why, seconds: 0 }, "timeout"),
      late: (turn) => {
        if (this.#mayNote()) this.#journal.add("sky", `A late answer to turn ${turn} was dropped.`);
        if (this.#call) this.#call.lateTurn = turn;
        if (turn !== this.#overdueTurn) return;
        this.#overdueTurn = undefined;
        this.#clock?.restart();
      },
      stray: (text, hint) => {
        if (this.#call) this.#call.stray ??= `${excerpt(text, 60)} (${hint})`;
        if (this.#mayNote()) this.#journal.add("stray", `${excerpt(text, 1000)} (${hint})`);
      },
      fail: (reason, detail) => this.killBot({ reason, detail }),
      restartClock: () => this.#clock?.restart(),
      log: (text) => this.#journal.add("sky", text),
      warn: (text) => this.#events.onWarning(text),
      died: (verdict) => {
        if (this.#call) this.killBot(verdict);
        else this.#death = verdict;
      },
      disqualify: (verdict) => this.killBot(verdict),
      waitsForSky: () => this.#clock?.waitsForSky(),
      keptSkyBusy: (milliseconds) => this.#clock?.keptSkyBusy(milliseconds),
      broke: (error) => this.#events.onError(error),
    };
  }
}
