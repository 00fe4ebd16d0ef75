import { isDeepStrictEqual } from "node:util";
import { GameError } from "../../base/errors.ts";
import { excerpt } from "../../base/text.ts";
import type { Game } from "../../game/game.ts";
import { GameRun, parseOptions } from "../../game/game-run.ts";
import { rankSeats } from "../../game/ranks.ts";
import { Scorecard } from "../play/scorecard.ts";
import type { Frame, ReplayHeader } from "./replay-format.ts";
import type { Replay } from "./replay-reader.ts";

export interface RerunStep {
  frame: Frame;
  /** The game after that frame. It is always the same object, and is updated by the next frame. */
  run: GameRun;
  /** Set where the rules refuse what the frame says was played. Nothing follows it. */
  refusal?: string;
}

export interface Verification {
  /** The last turn that agrees. */
  turns: number;
  /** Whether the replay goes on to the end of its match. */
  complete: boolean;
  difference: { turn: number; what: string } | null;
}

/** A replay may be untrusted, so the wrapper that it names is never run. */
export const sandboxOfReplay = ({ settings }: ReplayHeader): boolean => settings.sandbox !== false;

async function apply(frame: Frame, run: GameRun): Promise<string | undefined> {
  for (const event of frame.events ?? []) {
    if ("order" in event) run.order(event.order);
    else if (!event.after) run.leave(event.leave);
  }
  if (!frame.moves) return undefined;
  if (run.complete) return "the game was already over";
  if (frame.turn !== run.turn + 1) return `turn ${run.turn + 1} is missing`;
  const moves: unknown[] = [];
  for (const [seat, sent] of frame.moves.entries()) {
    const judged = sent === null ? undefined : run.judge(seat, sent);
    if (judged && !judged.accepted) return `the rules refuse the move of seat ${seat}: ${judged.why}`;
    moves.push(judged ? judged.move : null);
  }
  if (run.referee) await run.playRefereed(moves, frame.times ?? []);
  else run.play(moves);
  for (const event of frame.events ?? []) if ("leave" in event) run.leave(event.leave);
  run.takeLogs();
  return undefined;
}

/** Plays a replay's orders and moves again by `game`'s rules, from turn 0. */
export async function* rerun({ header, frames }: Replay, game: Game): AsyncGenerator<RerunStep> {
  const options = parseOptions(game, header.options);
  const run = await GameRun.open(game, options, header.bots.length, header.seed, { sandbox: sandboxOfReplay(header) });
  try {
    yield { frame: header.start, run, refusal: await apply(header.start, run) };
    for await (const frame of frames) {
      const refusal = await apply(frame, run);
      yield { frame, run, refusal };
      if (refusal) return;
    }
  } finally {
    await run.close();
  }
}

function compare(name: string, stored: unknown, played: unknown): string | undefined {
  const [storedText, playedText] = [JSON.stringify(stored), JSON.stringify(played) ?? "null"];
  if (storedText === playedText || isDeepStrictEqual(stored, JSON.parse(playedText))) return undefined;
  let same = 0;
  while (storedText[same] === playedText[same]) same++;
  const around = (text: string): string => (same > 30 ? "…" : "") + excerpt(text.slice(Math.max(0, same - 30)), 70);
  return `the replay has the ${name} ${around(storedText)}, but the rules give ${around(playedText)}`;
}

/** A sentence for a game that cannot be expected to repeat itself. */
export function unseededNote({ refereeProgram }: Game): string {
  if (refereeProgram?.isSeeded !== false) return "";
  return "\nIts referee is sent no seed, so a game that uses randomness cannot be reproduced. See `send-seed` in game.yaml.";
}

/** Plays the moves again, and names the first turn whose scores, view or ranks are not the recorded ones. */
export async function verifyReplay(replay: Replay, game: Game): Promise<Verification> {
  const { header } = replay;
  const cards = header.bots.map(() => new Scorecard(header.settings.penalties));
  let previous: Frame | undefined;

  function check({ frame, run }: RerunStep): string | undefined {
    for (const { seat, kind } of frame.faults ?? []) cards[seat]?.fault(frame.turn, kind, "");
    for (const [seat, card] of cards.entries()) if (run.left.has(seat)) card.disqualifiedTurn ??= frame.turn;
    const { step } = run;
    const scores = cards.map((card, seat) => card.score(step.scores[seat] ?? 0));
    const viewIsStored = !header.real_time || frame.view !== previous?.view;
    const isAsReleased = frame.ranks && isDeepStrictEqual(frame.ranks, rankSeats(step, cards, scores, true));
    const ranks = frame.ranks && !isAsReleased ? rankSeats(step, cards, scores) : undefined;
    return (
      compare("scores", frame.scores, scores) ??
      (viewIsStored ? compare("view", frame.view, run.spectate()) : undefined) ??
      (ranks && compare("ranks", frame.ranks, ranks))
    );
  }

  const differs = (turn: number, what: string): Verification => {
    return { turns: previous?.turn ?? 0, complete: false, difference: { turn, what: what + unseededNote(game) } };
  };
  try {
    for await (const step of rerun(replay, game)) {
      const what = step.refusal ?? check(step);
      if (what) return differs(step.frame.turn, what);
      previous = step.frame;
    }
  } catch (error) {
    if (error instanceof GameError) return differs(previous ? previous.turn + 1 : 0, error.message);
    throw error;
  }
  return { turns: previous?.turn ?? 0, complete: previous?.ranks !== undefined, difference: null };
}
