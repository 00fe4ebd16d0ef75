import { basename } from "node:path";
import { InputError, messageOf } from "../base/errors.ts";
import { shortPath } from "../base/paths.ts";
import { plural } from "../base/text.ts";
import type { BotSpec } from "../bot/spec.ts";
import type { MatchRecord, Notation } from "../game/notation.ts";
import { recordOf } from "../match/replay/match-record.ts";
import { gameOfReplay } from "../match/replay/replay-game.ts";
import { openReplay } from "../match/replay/replay-reader.ts";
import { isTournamentFolder, readPlan } from "../tournament/folder.ts";
import { isTuneFolder, readTunePlan } from "../tuning/folder.ts";
import { botsOfMatch, findRun, findTune, locateMatch } from "./find-match.ts";
import { listMatches, type MatchFilter } from "./list-matches.ts";

export interface PgnOptions extends MatchFilter {
  /** Called with a notice if matches are omitted because they have no replay. */
  onNotice?(text: string): void;
}

async function pgnOf(folder: string): Promise<Notation> {
  const game = await gameOfReplay((await openReplay(folder)).header);
  const load = game.notations?.pgn;
  if (!load) throw new InputError(`${game.name} cannot be exported as PGN, which is only for chess.`);
  return await load();
}

async function writeMatch(
  folder: string,
  notation: Notation,
  place: Pick<MatchRecord, "event" | "round">,
  botsOf: (names: string[]) => (BotSpec | undefined)[] | undefined,
): Promise<string> {
  const replay = await openReplay(folder);
  const record = await recordOf(replay, botsOf(replay.header.bots));
  try {
    return notation.write({ ...record, ...place });
  } catch (error) {
    throw new InputError(`The replay in ${shortPath(folder)} cannot be written as PGN: ${messageOf(error)}`);
  }
}

async function* tournamentGames(folder: string, options: PgnOptions): AsyncGenerator<string> {
  const tournament = isTuneFolder(folder) ? undefined : readPlan(folder);
  const { rules } = tournament ?? readTunePlan(folder);
  const { matches } = await listMatches(folder, options);
  const kept = matches.flatMap((row) => (row.folder === null ? [] : { ...row, folder: row.folder }));
  const missing = `${plural(matches.length - kept.length, "match has", "matches have")} no replay`;
  if (matches.length > 0 && kept.length === 0) throw new InputError(`${missing}. PGN needs \`keep: all\`.`);
  if (kept.length < matches.length) options.onNotice?.(`${missing}, so there is no PGN for them.`);
  // A bot that was dropped may have had the same name, and comes earlier.
  const botsOf = (match: string, names: string[]): (BotSpec | undefined)[] | undefined =>
    tournament ? names.map((name) => tournament.bots.findLast((bot) => bot.name === name)) : botsOfMatch(match, names);
  let notation: Notation | undefined;
  for (const row of kept) {
    notation ??= await pgnOf(row.folder);
    const place = { event: basename(folder), round: Math.ceil(row.match / rules.seats) };
    yield await writeMatch(row.folder, notation, place, (names) => botsOf(row.folder, names));
  }
}

/**
 * `sky matches --pgn`: the PGN of each game of a tournament, or of a single match. For a folder of runs, it uses the
 * newest.
 */
export async function* readPgn(given?: string, options: PgnOptions = {}): AsyncGenerator<string> {
  const run = findRun(given);
  if (isTournamentFolder(run)) return yield* tournamentGames(run, options);
  const tune = findTune(run);
  if (tune !== undefined) return yield* tournamentGames(tune, options);
  const { folder } = locateMatch(given);
  if (options.bot?.length || options.lost || options.faults) {
    throw new InputError(`${shortPath(folder)} contains a single match, so there is nothing to choose from.`);
  }
  const notation = await pgnOf(folder);
  yield await writeMatch(folder, notation, { event: basename(folder), round: 1 }, (names) =>
    botsOfMatch(folder, names),
  );
}
