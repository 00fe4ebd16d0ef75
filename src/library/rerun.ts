import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../base/errors.ts";
import type { BotSpec } from "../bot/spec.ts";
import { admitBot } from "../match/config/admit-bot.ts";
import { chosenIn, newVersion } from "../match/config/new-version.ts";
import { loadGame } from "../match/games/game-source.ts";
import { inRunFolder } from "../match/output/run-folder.ts";
import { readStoredPlan, type StoredPlan } from "../match/output/stored-plan.ts";
import type { Summary } from "../match/output/summary.ts";
import type { PlayOptions } from "../match/plan.ts";
import { playMatch } from "../match/play/play-match.ts";
import { type Difference, firstDifference } from "../match/replay/compare-replays.ts";
import { REPLAY_FILE } from "../match/replay/replay-format.ts";
import { sourceOfReplay } from "../match/replay/replay-game.ts";
import { openReplay } from "../match/replay/replay-reader.ts";
import { readPlan } from "../tournament/folder.ts";
import type { MatchRow } from "../tournament/report-types.ts";
import { botsOfMatch, locateMatch, type MatchPlace, readMatchRow } from "./find-match.ts";
import { type PlayableMatch, playMatchFile } from "./matches.ts";
import { seatOf } from "./records.ts";

export interface RerunOptions extends Pick<PlayOptions, "signal" | "keepFiles" | "onStart" | "onTurn"> {
  /** The number of a match in the tournament. */
  match?: number;
  /** Replacement bots, keyed by the name of the bot that each replaces. Each is a path, a name or `BOT@REV`. */
  with?: Record<string, string>;
  /** The folder to save the match in. Default: next to the original run. */
  logs?: string;
  sandbox?: boolean;
}

export interface Comparison {
  /** The folder of the original run, and the match's number if that run is a tournament. */
  original: { folder: string; match: number | null };
  /** Whether the match went the same way as the original. */
  same: boolean;
  /** The first difference. Null if there is none, or if the original has no replay to compare with. */
  difference: Difference | null;
}

export type RerunSummary = Summary & Comparison;

/** A match that is ready to be played again. */
export interface Rerun extends PlayableMatch {
  place: MatchPlace;
  /** What a tournament stores about it. */
  row: MatchRow | undefined;
  /** With the bots of the original match. */
  first: StoredPlan;
}

/** For a folder with no plan. Its bots are looked up by their names, from the current folder. */
async function planFromReplay(folder: string, swaps: Record<string, string>): Promise<StoredPlan> {
  const { header } = await openReplay(folder);
  const game = await sourceOfReplay(header);
  const { binaryProtocol } = await loadGame(game);
  const bots: BotSpec[] = [];
  for (const name of header.bots) {
    const wanted = Object.hasOwn(swaps, name) ? (swaps[name] as string) : name.replace(/#\d+$/, "");
    const spec = await newVersion(wanted, header.game, { name, binaryProtocol }).catch((error) => {
      if (!(error instanceof InputError) || Object.hasOwn(swaps, name)) throw error;
      throw new InputError(`${folder} does not record where its bots are. Give --with ${name}=PATH. ${error.message}`);
    });
    bots.push(spec);
  }
  // A replay may be untrusted, and must not choose a wrapper or turn the sandbox off.
  const settings = { ...header.settings, sandbox: true };
  return { game, bots, chosen: [], options: header.options, seed: header.seed, settings };
}

async function planFromTournament(
  { folder, within }: MatchPlace,
  { match, seed, bots }: MatchRow,
): Promise<StoredPlan> {
  const { game, settings, hidden = [] } = readPlan(within?.tournament ?? "");
  const reader = await (await import("../tournament/report.ts")).openTournament(within?.tournament ?? "");
  const options = await reader.optionsOf(match).finally(() => reader.close());
  const names = bots.map(({ name }) => name);
  return { game, options, settings, hidden, seed, bots: botsOfMatch(folder, names) as BotSpec[] };
}

export async function prepareRerun(given: string | undefined, options: RerunOptions): Promise<Rerun> {
  const { with: swaps = {} } = options;
  const place = locateMatch(given, options.match);
  const row = place.within && (await readMatchRow(place.within));
  const stored = row ? await planFromTournament(place, row) : readStoredPlan(place.folder);
  const first = stored ?? (await planFromReplay(place.folder, swaps));
  const run = place.within?.tournament ?? place.folder;
  const logs = resolve(options.logs ?? dirname(run));
  const settings = { ...first.settings, sandbox: options.sandbox ?? first.settings.sandbox };
  const hidden = [...(first.hidden ?? []), run, logs];
  const chosen = first.bots.map((bot, seat) => (first.chosen ? (first.chosen[seat] ?? {}) : chosenIn(bot)));
  const bots = [...first.bots];
  const names = bots.map(({ name }) => name);
  const game = await loadGame(first.game);
  const { binaryProtocol } = game;
  for (const [name, wanted] of Object.entries(swaps)) {
    const seat = seatOf(names, name, run);
    bots[seat] = await newVersion(
      wanted,
      first.game.name,
      { ...chosen[seat], name: names[seat], binaryProtocol },
      bots[seat],
    );
  }
  const admission = { game, settings, hidden, copied: false, elsewhere: false };
  for (const bot of bots.filter(({ defect }) => defect === undefined)) await admitBot(bot, admission);
  const warnings = stored
    ? []
    : ["That match did not store how its bots were started, so they were looked up by name."];
  const shared = { ...first, settings, hidden };
  return { ...shared, bots, chosen, logs, warnings, skipped: [], place, row, first: shared };
}

function endsAs({ turns, bots }: Summary, row: MatchRow): boolean {
  const isAlike = row.bots.every(({ rank, score }, seat) => bots[seat]?.rank === rank && bots[seat].score === score);
  return turns === row.turns && isAlike;
}

/**
 * For a match that was not kept: its old bots play it again, and that match represents the original if its result is
 * the same.
 */
async function differenceFromOldBots(rerun: Rerun, folder: string, signal?: AbortSignal): Promise<Difference | null> {
  const scratch = mkdtempSync(join(tmpdir(), "sky-rerun-"));
  try {
    const again = await playMatch(rerun.first, { folder: scratch, signal });
    if (!rerun.row || !endsAs(again, rerun.row)) return null;
    return await firstDifference(await openReplay(scratch), await openReplay(folder));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

export async function compareRerun(rerun: Rerun, summary: Summary, signal?: AbortSignal): Promise<Comparison> {
  const { place, row, bots, first } = rerun;
  const original = { folder: place.within?.tournament ?? place.folder, match: place.within?.match ?? null };
  const folder = summary.folder as string;
  if (!row || (row.error === null && existsSync(join(place.folder, REPLAY_FILE)))) {
    const difference = await firstDifference(await openReplay(place.folder), await openReplay(folder));
    return { original, same: difference === null, difference };
  }
  const hasSwaps = row.error === null && bots.some((bot, seat) => bot !== first.bots[seat]);
  const difference = hasSwaps ? await differenceFromOldBots(rerun, folder, signal) : null;
  return { original, same: difference === null && endsAs(summary, row), difference };
}

/** `sky rerun`: plays a stored match again, into a new folder, with its seed, seats and settings. */
export async function rerunMatch(folder?: string, options: RerunOptions = {}): Promise<RerunSummary> {
  const rerun = await prepareRerun(folder, options);
  const { signal, keepFiles, onStart, onTurn } = options;
  const summary = await inRunFolder(rerun.logs, rerun.game.name, (into) =>
    playMatchFile(rerun, { folder: into, signal, keepFiles, onStart, onTurn }),
  );
  return { ...summary, ...(await compareRerun(rerun, summary, signal)) };
}
