import { excerpt, formatSeconds } from "../../base/text.ts";
import type { FaultKind } from "./status.ts";

/** How a call for a move ended. `out` is a disqualification. */
export type Reply = { seconds: number } & (
  | { kind: "move"; move: unknown }
  | { kind: FaultKind; why: string }
  | { kind: "out" }
);

/** A call that awaits its answer. Turn 0 is `init_bot`. */
export interface OpenCall {
  turn: number;
  limit: number;
  /** The limit is all that is left in the bot's time bank. Omitted for a call that is not charged to a bank. */
  emptiesBank?: boolean | undefined;
  done(reply: Reply): void;
  /** The first output that was not an answer, with its hint. */
  stray?: string;
  /** The last earlier turn that an answer named. */
  lateTurn?: number;
}

export function limitOf({ limit, emptiesBank }: OpenCall): string {
  return formatSeconds(Math.max(0, limit)) + (emptiesBank ? ", the rest of its time bank" : "");
}

/** The fault of a call that ran out of time, with the most likely cause. */
export function timeoutFault(
  call: OpenCall,
  partialLine: string | undefined,
  hasMoved: boolean,
): { kind: FaultKind; why: string } {
  const silence = `no answer within ${limitOf(call)}`;
  if (partialLine?.trim()) {
    const why = `${silence}: no complete line came, only ${excerpt(partialLine, 60)}`;
    return { kind: "invalid-move", why: `${why}. End the answer with a newline, and flush.` };
  }
  if (call.stray) return { kind: "invalid-move", why: `${silence}, only stray output: ${call.stray}` };
  if (call.lateTurn !== undefined) {
    return { kind: "no-move", why: `${silence}, only a late one that names turn ${call.lateTurn}` };
  }
  const guess = hasMoved ? "" : " It is too slow, or did not flush its output.";
  const hint = partialLine === undefined ? "" : `: no complete line came.${guess}`;
  return { kind: "no-move", why: silence + hint };
}
