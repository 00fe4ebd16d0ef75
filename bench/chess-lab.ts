// Stockfish against itself from the same book, run by Sky or by fastchess. Both write down every game.
import { execFile } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { packagePath } from "../src/base/package.ts";
import { type Report, timed } from "./measure.ts";
import type { Lab } from "./tournament-lab.ts";

const STOCKFISH: string = "/usr/games/stockfish";
const BOOK: string = "/usr/share/pgn-extract/eco.pgn";
const JOBS: string = "2";

export const FASTCHESS: string | undefined = process.env.FASTCHESS && resolve(process.env.FASTCHESS);

export interface Contest {
  games: number;
  limit: { depth: number } | { bank: number; increment: number };
}

export interface Played {
  /** Of the whole process. */
  seconds: number;
  games: number;
  /** Those that the engines played, and not the book. */
  plies: number;
  lossesOnTime: number;
}

function count(seconds: number, pgn: string): Played {
  const times = (pattern: RegExp): number => pgn.match(pattern)?.length ?? 0;
  const [games, lossesOnTime] = [times(/^\[Result "[01]/gm), times(/^\[Termination "time forfeit"/gm)];
  if (times(/^\[Termination "normal"/gm) + lossesOnTime !== games) throw new Error("An engine failed in a game.");
  return { seconds, games, plies: times(/\ds[,}]/g), lossesOnTime };
}

async function run(lab: Lab, program: string, args: string[]): Promise<string> {
  return (await promisify(execFile)(program, args, { cwd: lab.folder, maxBuffer: 2 ** 30 })).stdout;
}

export function isInstalled(report: Report): boolean {
  const isThere = existsSync(STOCKFISH) && existsSync(BOOK);
  if (!isThere) report.note("Skipped: it needs Debian's stockfish and pgn-extract.");
  else if (!FASTCHESS) report.note("Set FASTCHESS to the path of a fastchess binary to compare with it.");
  return isThere;
}

export async function playWithSky(lab: Lab, { games, limit }: Contest): Promise<Played> {
  const own = "depth" in limit ? { search: limit } : {};
  const bots = ["a", "b"].map((name) => ({ name, path: STOCKFISH, params: { Hash: 1 }, ...own }));
  const timeouts = "depth" in limit ? { bank: "none", move: 60 } : limit;
  const file = lab.file({ games, openings: BOOK }, { game: "chess", bots, timeouts });
  const sky = (...args: string[]): Promise<string> => run(lab, process.execPath, [packagePath("bin/sky.js"), ...args]);
  const seconds = await timed(() => sky("run", file, "--jobs", JOBS));
  return count(seconds, await sky("matches", "--pgn"));
}

export async function playWithFastchess(lab: Lab, { games, limit }: Contest): Promise<Played> {
  const pgn = join(lab.folder, "fastchess.pgn");
  rmSync(pgn, { force: true });
  const each = "depth" in limit ? `depth=${limit.depth}` : `tc=${limit.bank}+${limit.increment}`;
  const args = [
    ...["a", "b"].flatMap((name) => ["-engine", `cmd=${STOCKFISH}`, `name=${name}`]),
    ...["-each", each, "option.Hash=1", "-rounds", `${games / 2}`, "-repeat", "-concurrency", JOBS, "-recover"],
    ...["-openings", `file=${BOOK}`, "format=pgn", "order=random", "-srand", "1", "-pgnout", `file=${pgn}`],
  ];
  const seconds = await timed(() => run(lab, FASTCHESS as string, args));
  return count(seconds, readFileSync(pgn, "utf8"));
}
