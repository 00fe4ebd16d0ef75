// Reconstructs what one bot was sent, by playing its match again with every seat's stored answers.
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../base/errors.ts";
import type { BotSpec } from "../../bot/spec.ts";
import type { OccupantReports } from "../../bot/supervise/occupant.ts";
import { timeControl } from "../../bot/supervise/time-bank.ts";
import type { Guest } from "../../game/hosting.ts";
import type { BotUpdate, Retelling } from "../../game/protocol.ts";
import type { GameSource } from "../plan.ts";
import { playMatch } from "../play/play-match.ts";
import type { Frame } from "./replay-format.ts";
import type { Replay } from "./replay-reader.ts";
import { sandboxOfReplay } from "./verify-replay.ts";

export interface Listener {
  seat: number;
  retelling: Retelling;
  /** By seat, each bot's own time limits, if it had any. */
  timeouts: readonly BotSpec["timeouts"][];
  initSeconds: number;
  /** Why its move failed on a turn, which only its log records. */
  whyFault(turn: number): string;
  /** Awaited after each turn. */
  drained(): Promise<void> | undefined;
}

/** No stored answer is ever late. */
const AMPLE_SECONDS: number = 24 * 3600;

/** The stored turn that is being played, and the one before it. */
interface Script {
  frame: Frame;
  previous: Frame;
}

/** A disqualification for too many faults is reproduced by the faults themselves. */
function disqualify(reports: OccupantReports | undefined, { statuses }: Frame, seat: number): boolean {
  const { reason } = statuses?.find((change) => change.seat === seat && change.status === "disqualified") ?? {};
  if (reason === undefined || reason === "too-many-faults") return false;
  reports?.disqualify({ reason, detail: "" });
  return true;
}

/** An update and a time limit as the listener had them. */
function withTime(
  update: BotUpdate,
  { seat, timeouts }: Listener,
  { header }: Replay,
  previous: Frame,
): [BotUpdate, number] {
  const controls = header.bots.map((_, index) => {
    const [own, left] = [timeouts[index], previous.banks?.[index]];
    return timeControl(header.settings.timeouts, typeof left === "number" ? { ...own, bank: left } : own);
  });
  const control = controls[seat] ?? 0;
  if (typeof control === "number") return [update, control];
  const banks = controls.map((each) => (typeof each === "number" ? null : each));
  return [{ ...update, banks }, control.isBinding ? control.left : control.limit];
}

function actor(replay: Replay, script: Script, listener: Listener, seats: OccupantReports[], name: string): Guest {
  return {
    name,
    moveTimeout: AMPLE_SECONDS,
    open(given, seat) {
      const reports = given as OccupantReports;
      seats[seat] = reports;
      const retelling = seat === listener.seat ? listener.retelling : undefined;
      return {
        initBot(call): void {
          retelling?.initBot({
            ...call,
            timeout: Math.max(replay.header.settings.timeouts.init, listener.initSeconds),
          });
          if (!disqualify(reports, script.frame, seat)) reports.ready();
        },
        getMove(update): void {
          const { frame, previous } = script;
          retelling?.getMove(...withTime(update, listener, replay, previous));
          if (disqualify(reports, frame, seat)) return;
          const fault = frame.faults?.find((each) => each.seat === seat);
          const why = fault && (retelling ? listener.whyFault(frame.turn) : "");
          retelling?.answered?.(why);
          // A fault beside a move is a referee's refusal, which it will repeat.
          if (why === undefined || (frame.moves?.[seat] ?? null) !== null) reports.answer(frame.moves?.[seat]);
          else if (fault?.kind === "no-move") reports.giveUp(why);
          else reports.refuse(why);
        },
        gameOver(update): undefined {
          retelling?.gameOver(update);
        },
      };
    },
  };
}

/** Sends `listener` everything that its seat was sent. Throws if the rules no longer reproduce the stored match. */
export async function retell(replay: Replay, game: GameSource, listener: Listener, signal: AbortSignal): Promise<void> {
  const { header } = replay;
  const frames = replay.frames[Symbol.asyncIterator]();
  const script: Script = { frame: header.start, previous: header.start };
  const seats: OccupantReports[] = [];
  const cutShort = new Error("The replay stops here.");
  let next = await frames.next();

  function moveOn(played: Frame): void {
    const { frame } = script;
    if (!isDeepStrictEqual([played.scores, played.view], [frame.scores, frame.view])) {
      throw new InputError(`The rules of ${header.game} no longer reproduce this match: turn ${frame.turn} differs.`);
    }
    if (frame.ranks) return;
    if (next.done) throw cutShort;
    Object.assign(script, { previous: frame, frame: next.value });
    for (const seat of header.bots.keys()) {
      const isAsked = typeof script.frame.times?.[seat] === "number";
      if (!isAsked) disqualify(seats[seat], script.frame, seat);
    }
  }

  const bots = header.bots.map((name) => actor(replay, script, listener, seats, name));
  const timeouts = { init: AMPLE_SECONDS, move: AMPLE_SECONDS };
  const settings = { ...header.settings, timeouts, sandbox: sandboxOfReplay(header) };
  const plan = { game, options: header.options, seed: header.seed, bots, settings };
  try {
    await playMatch(plan, {
      folder: null,
      signal,
      onStart: ({ start }) => moveOn(start),
      stopWhen: () => script.frame.ranks !== undefined,
      async onTurn(played): Promise<void> {
        next = await frames.next();
        await listener.drained();
        moveOn(played);
      },
    });
  } catch (error) {
    if (error !== cutShort) throw error;
  } finally {
    await frames.return?.();
  }
}
