import { setImmediate } from "node:timers/promises";
import type { Reply } from "../../bot/supervise/call.ts";
import type { LiveGame } from "../../game/protocol.ts";
import { liveGame } from "./live-game.ts";
import type { Match } from "./match.ts";

export type OnStep = (live: LiveGame) => void | Promise<void>;

/** Turns that wait for no process would otherwise never let a signal or a timer through. */
const TURNS_BETWEEN_YIELDS: number = 512;

function askAll(match: Match): Promise<Reply[]> {
  return new Promise((resolve) => {
    const asked = match.run.toMove;
    const replies: Reply[] = [];
    let waiting = asked.length;
    if (waiting === 0) resolve(replies);
    for (const seat of asked) {
      match.ask(seat, (reply) => {
        replies[seat] = reply;
        if (--waiting === 0) resolve(replies);
      });
    }
  });
}

async function askInTurn(match: Match): Promise<Reply[]> {
  const replies: Reply[] = [];
  for (const seat of match.run.toMove) replies[seat] = await new Promise((resolve) => match.ask(seat, resolve));
  return replies;
}

/** Plays as fast as the bots answer, until the match is over or `signal` is aborted. */
export async function playInLockstep(
  match: Match,
  signal: AbortSignal,
  { onStep, oneAtATime }: { onStep?: OnStep; oneAtATime?: boolean },
): Promise<void> {
  const live = liveGame(match, {});
  const ask = oneAtATime ? askInTurn : askAll;
  if (onStep) await onStep(live);
  while (!match.over && !signal.aborted) {
    const replies = await ask(match);
    if (signal.aborted) return;
    match.guard.checkProgress(replies.length > 0);
    const played = match.run.referee ? await match.playRefereedTurn(replies) : match.playTurn(replies);
    await match.record(played);
    if (onStep) await onStep(live);
    if (match.run.turn % TURNS_BETWEEN_YIELDS === 0) await setImmediate();
  }
}
