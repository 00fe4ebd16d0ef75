import { isDeepStrictEqual } from "node:util";
import type { Reply } from "../../bot/supervise/call.ts";
import type { FaultKind } from "../../bot/supervise/status.ts";
import type { Supervisor } from "../../bot/supervise/supervisor.ts";
import type { GameStatus } from "../../game/game.ts";
import type { GameRun } from "../../game/game-run.ts";
import { jsonProblem } from "../../game/json-check.ts";
import { shownBy } from "../../game/referee.ts";
import type { MatchSettings } from "../../game/settings.ts";
import type { BotLog } from "../output/bot-log.ts";
import type { BotSummary } from "../output/summary.ts";
import type { Recorder } from "../replay/recorder.ts";
import type { Scorecard } from "./scorecard.ts";

const PADDED_CHARACTERS: number = 512;

export interface Seat {
  index: number;
  name: string;
  bot: Supervisor;
  card: Scorecard;
  log: BotLog;
}

/** Returns the move that a reply makes, as the game parsed it, or penalises the seat and gives null. */
export function settleReply(seat: Seat, reply: Reply, run: GameRun, recorder: Recorder): { move: unknown } | null {
  seat.card.seconds += reply.seconds;
  if (reply.kind === "out") return null;
  const judged = reply.kind === "move" ? run.judge(seat.index, reply.move) : reply;
  if ("move" in judged) {
    // A referee may yet refuse it.
    if (!run.referee) seat.card.accept();
    return judged;
  }
  penalize(seat, run.turn + 1, reply.kind === "move" ? "invalid-move" : reply.kind, judged.why, recorder);
  return null;
}

export function penalize(seat: Seat, turn: number, kind: FaultKind, why: string, recorder: Recorder): void {
  recorder.fault(seat.index, kind);
  seat.bot.appendLogs("move-errors", `${kind}: ${why}`);
  const tooMany = seat.card.fault(turn, kind, why);
  if (tooMany) seat.bot.killBot({ reason: "too-many-faults", detail: tooMany });
}

/** The seconds for a move in a game of plain lines, where they are not the seat's usual ones. */
export function requestedSeconds({ bot }: Seat, run: GameRun, { timeouts }: MatchSettings): number | undefined {
  const { request } = shownBy(run.step.state);
  const { moveTimeout, timeouts: own } = bot.occupant;
  if (!request || moveTimeout !== undefined) return undefined;
  const fromReferee = own?.move === undefined && own?.bank === undefined ? (timeouts.fromReferee ?? []) : [];
  if (!request.isFirst) return fromReferee.includes("move") ? request.seconds : undefined;
  // With no handshake, a bot's start falls in its first move.
  const start = timeouts.fromReferee?.includes("init") ? (request.seconds ?? 0) : timeouts.init;
  return fromReferee.includes("move") ? start : Math.max(start, own?.move ?? timeouts.move);
}

/** A move as it was sent, unless the bot padded it with what the game's schema strips off. */
function moveToStore(run: GameRun, seat: number, sent: unknown, parsed: unknown): unknown {
  if (typeof sent !== "object" || JSON.stringify(sent).length < PADDED_CHARACTERS) return sent;
  const again = jsonProblem(parsed, "move") ? undefined : run.judge(seat, parsed);
  return again?.accepted && isDeepStrictEqual(again.move, parsed) ? parsed : sent;
}

/** A turn's moves as JSON for the replay. Both lists are by seat. */
export function movesToStore(run: GameRun, sent: readonly unknown[], parsed: readonly unknown[]): string {
  const json = JSON.stringify(sent);
  if (json.length < PADDED_CHARACTERS) return json;
  return JSON.stringify(sent.map((move, seat) => moveToStore(run, seat, move, parsed[seat])));
}

export function summarizeSeat(
  { name, bot, card }: Seat,
  result: { rank: number; gameScore: number; gameStatus: GameStatus; log: string },
): BotSummary {
  const verdict = card.disqualifiedTurn === null ? undefined : bot.verdict;
  return {
    name,
    rank: result.rank,
    score: card.score(result.gameScore),
    game_score: result.gameScore,
    penalty: card.penalty,
    status: verdict ? "disqualified" : "finished",
    reason: verdict?.reason ?? null,
    game_status: result.gameStatus,
    invalid_moves: card.faults["invalid-move"],
    no_moves: card.faults["no-move"],
    time: Math.round((bot.occupant.cpuTime ?? card.seconds) * 1e6) / 1e6,
    start_time: Math.round(bot.startSeconds * 1e6) / 1e6,
    max_memory: bot.occupant.peakMemory ?? 0,
    detail: verdict?.detail ?? null,
    disqualified_turn: card.disqualifiedTurn,
    first_fault: card.firstFault,
    log: result.log,
  };
}
