import { once } from "node:events";
import { resolve } from "node:path";
import { StringDecoder } from "node:string_decoder";
import { InputError } from "../../base/errors.ts";
import { plural, printable } from "../../base/text.ts";
import { locateReplay } from "../../library/find-match.ts";
import { verifyReplay } from "../../library/records.ts";
import { BUILT_IN_GAMES } from "../../match/games/built-in-games.ts";
import { loadGame } from "../../match/games/game-source.ts";
import type { Frame } from "../../match/replay/replay-format.ts";
import { allFrames, openReplay, type Replay } from "../../match/replay/replay-reader.ts";
import { lookOf, notice, writeLines } from "../output.ts";
import { frameLines, type Stage } from "./frame-lines.ts";
import { playFrames } from "./player.ts";
import { folderAndNumber, sayWhich } from "./which-match.ts";

export interface ReplayFlags {
  turn?: number;
  verify?: boolean;
  game?: string;
  html?: string;
  bot?: string;
  input?: string;
}

const CUT_SHORT: string = "The replay stops before the end of its match.";

const noSuchTurn = (turn: number, last: number): InputError =>
  new InputError(`There is no turn ${turn}: this replay has turns 0 to ${last}.`);

async function verify(folder: string, game: string | undefined): Promise<void> {
  const { turns, complete, difference } = await verifyReplay(folder, { game });
  if (difference) {
    console.log(printable(`The replay differs on turn ${difference.turn}: ${difference.what}`));
    process.exitCode = 1;
  } else console.log(`Verified: the rules give the same ${plural(turns, "turn")}.${complete ? "" : ` ${CUT_SHORT}`}`);
}

async function printInput(folder: string, bot: string, game: string | undefined): Promise<void> {
  const { readInput } = await import("../../library/input.ts");
  const decoder = new StringDecoder();
  for await (const bytes of readInput(folder, bot, { game, onNotice: notice })) {
    // It quotes other bots, whose text must not act on a terminal.
    const shown = process.stdout.isTTY ? printable(decoder.write(bytes)) : bytes;
    if (!process.stdout.write(shown)) await once(process.stdout, "drain");
  }
}

async function printFrames(opened: Replay, stage: Stage, turn: number | undefined): Promise<void> {
  let last = opened.header.start;
  for await (const frame of allFrames(opened)) {
    last = frame;
    if (turn === undefined || frame.turn === turn) await writeLines([...frameLines(frame, stage, lookOf()), ""]);
    if (frame.turn === turn) return;
  }
  if (turn !== undefined) throw noSuchTurn(turn, last.turn);
  if (!last.ranks) notice(CUT_SHORT);
}

async function show(opened: Replay, turn: number | undefined): Promise<void> {
  const { header } = opened;
  const isBuiltIn = header.game_path === null && BUILT_IN_GAMES.includes(header.game);
  const game = isBuiltIn ? await loadGame({ kind: "built-in", name: header.game }) : undefined;
  const stage = { ...header, draw: game?.draw };
  if (!process.stdout.isTTY || !process.stdin.isTTY) return await printFrames(opened, stage, turn);
  const frames: Frame[] = [];
  for await (const frame of allFrames(opened)) frames.push(frame);
  if (turn !== undefined && turn >= frames.length) throw noSuchTurn(turn, frames.length - 1);
  await playFrames(frames, stage, turn ?? 0);
}

export async function replay(first: string | undefined, second: string | undefined, flags: ReplayFlags): Promise<void> {
  if (flags.bot !== undefined && flags.html === undefined) throw new InputError("--bot can only be used with --html.");
  const [given, number] = folderAndNumber(first, second);
  const place = await locateReplay(given, number);
  const { folder } = place;
  const opened = await openReplay(folder);
  sayWhich(place, opened.header.bots, number !== undefined || resolve(given ?? "") === folder);
  if (flags.input !== undefined) return await printInput(folder, flags.input, flags.game);
  if (flags.html !== undefined) {
    await (await import("../../viewer/export-html.ts")).exportReplayHtml(folder, flags.html, flags);
    notice(`Wrote ${flags.html}, with ${flags.bot === undefined ? "no bot's log" : `only the log of ${flags.bot}`}.`);
    return;
  }
  await (flags.verify ? verify(folder, flags.game) : show(opened, flags.turn));
}
