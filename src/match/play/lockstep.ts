import { setImmediate } from "node:timers/promises";
import type { Reply } from "../../bot/supervise/call.ts";
import type { LiveGame } from "../../game/protocol.ts";
import { liveGame } from "./live-game.ts";
import type { Match } from "./match.ts";

export type OnStep = (live: LiveGame) => void | Promise<void>;

/** Turns that wait for no process would otherwise never let a signal or a timer through. */
const TURNS_BETWEEN_BREATHS: number = 512;
/** A game that asks nobody for this many turns would only fill the disk with its replay. */
const MAX_UNASKED_TURNS: number = 1_000_000;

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
  const isRelayed = match.seats.some(({ bot }) => bot.occupant.relayed);
  if (onStep) await onStep(live);
  for (let unasked = 0; !match.over && !signal.aborted; ) {
    const asking = oneAtATime ? askInTurn(match) : askAll(match);
    // A network library sends only at the end of this pass of the event loop.
    if (isRelayed) await Promise.race([asking, setImmediate()]);
    try {
      match.catchUp();
    } catch (error) {
      // What broke the picture may have broken the view too.
      asking.catch(() => {});
      throw error;
    }
    const replies = await asking;
    if (signal.aborted) return;
    unasked = replies.length > 0 ? 0 : unasked + 1;
    if (unasked > MAX_UNASKED_TURNS) throw match.run.blame("turn", "it has asked no seat for a million turns");
    const watched = match.playTurn(replies, !onStep && !oneAtATime);
    if (watched) await watched;
    if (onStep) await onStep(live);
    if (match.run.turn % TURNS_BETWEEN_BREATHS === 0) await setImmediate();
  }
}
