import type { BotUpdate, SeatInfo } from "sky-arena/game";
import type { View } from "../play.ts";
import { START_FEN } from "../rules/fen.ts";

/** Engines treat `movetime` as a time to use, not as a limit, so they are told this much less. */
const SPARE: { share: number; seconds: number } = { share: 0.1, seconds: 0.01 };

/** Never 0, which some engines treat as no limit. */
const milliseconds = (seconds: number): number => Math.max(1, Math.floor(seconds * 1000 + 1e-6));

export function makePosition({ start_fen, moves }: View): string {
  const start = start_fen === START_FEN ? "position startpos" : `position fen ${start_fen}`;
  return moves.length > 0 ? `${start} moves ${moves.join(" ")}` : start;
}

/** `timeout` is what this move may take. */
export function makeGo({ seat, search = {} }: SeatInfo, banks: BotUpdate["banks"], timeout: number): string {
  let go = "go";
  const own = banks?.[seat];
  if (own) {
    // An opponent without a time bank, such as a person, is reported as having the same time.
    const [white, black] = [banks[0] ?? own, banks[1] ?? own];
    go += ` wtime ${milliseconds(white.left)} btime ${milliseconds(black.left)}`;
    go += ` winc ${Math.round(white.increment * 1000)} binc ${Math.round(black.increment * 1000)}`;
  }
  const isLimited = search.depth !== undefined || search.nodes !== undefined;
  if (own ? timeout < own.left : !isLimited) {
    go += ` movetime ${milliseconds(timeout * (1 - SPARE.share) - SPARE.seconds)}`;
  }
  if (search.depth !== undefined) go += ` depth ${search.depth}`;
  if (search.nodes !== undefined) go += ` nodes ${search.nodes}`;
  return go;
}
