// Extends a round robin or a gauntlet with more games or different bots. No existing match changes its number or its
// seed.
import { existsSync } from "node:fs";
import { InputError } from "../../base/errors.ts";
import { didYouMean, excerpt } from "../../base/text.ts";
import { YamlFile } from "../../base/yaml-file.ts";
import { normalName } from "../../bot/find/entries.ts";
import { hiddenPaths } from "../../match/config/hidden-paths.ts";
import { type MatchDescription, matchFileSchema } from "../../match/config/match-schema.ts";
import { type Entrants, placesOf, readBots } from "../../match/config/read-bots.ts";
import { settleTimeOdds } from "../../match/config/time-odds.ts";
import { loadGame } from "../../match/games/game-source.ts";
import { readPlan, replacePlan, type Tournament } from "../folder.ts";
import { checkSize, type Rules, wholeGames } from "../rules.ts";
import { snapshotBots } from "../snapshot.ts";

type Entries = NonNullable<MatchDescription["bots"]>;

export interface Extension {
  /** Matches for each pairing, in total. */
  games?: number | undefined;
  /** Entries as in a match file, with paths relative to the current folder. A string may also be `NAME=BOT`. */
  add?: Entries | undefined;
  /** The names of bots to drop. Their matches stay on disk, but no longer count. */
  drop?: string[] | undefined;
}

function checkFormat({ format, sprt }: Rules, changesBots: boolean): void {
  if (format !== "round-robin" && format !== "gauntlet") {
    throw new InputError(
      `Only a round robin or a gauntlet can be extended. In a ${format} tournament, the pairings depend on earlier results.`,
    );
  }
  if (sprt && changesBots)
    throw new InputError("The bots of a sequential test cannot be changed. Start a new test for other bots.");
}

function raisedGames(rules: Rules, games: number = rules.games): number {
  if (!Number.isSafeInteger(games)) throw new InputError("games must be a whole number.");
  const whole = wholeGames(games, rules);
  if (whole >= rules.games) return whole;
  throw new InputError(
    `It has ${rules.games} games for each pairing. --games is the new total, so it cannot be lower than that.`,
  );
}

/** By name, the place in the plan of each bot that has not been dropped. */
function playing({ bots, rules: { dropped = [] } }: Tournament): Map<string, number> {
  return new Map(bots.flatMap(({ name }, bot) => (dropped.includes(bot) ? [] : [[name, bot] as const])));
}

function findDropped(tournament: Tournament, names: readonly string[]): number[] {
  const places = playing(tournament);
  return [...new Set(names)].map((name) => {
    const bot = places.get(name) ?? places.get(normalName(name));
    if (bot === undefined) {
      const hint = didYouMean(name, places.keys()) || ` Its bots are: ${excerpt([...places.keys()].join(", "), 300)}.`;
      throw new InputError(`No bot named "${excerpt(name)}" plays in this tournament.${hint}`);
    }
    if (bot === 0 && tournament.rules.format === "gauntlet") {
      throw new InputError(`${excerpt(name)} plays in every match of this gauntlet, so it cannot be dropped.`);
    }
    return bot;
  });
}

function withName(entry: Entries[number]): Entries[number] {
  const [, name, path] = (typeof entry === "string" && !existsSync(entry) && /^([^=/]+)=(.+)$/s.exec(entry)) || [];
  return path === undefined ? entry : { name, path };
}

async function readAdded(
  { game, settings, hidden = [], folder }: Tournament,
  add: Entries,
  queued: boolean,
): Promise<Entrants> {
  if (add.length === 0) return { bots: [], skipped: [], warnings: [], entries: [], chosen: [] };
  const file = new YamlFile("", JSON.stringify({ bots: add.map(withName) }));
  const { bots } = file.read(matchFileSchema.pick({ bots: true }));
  const admission = { settings, hidden: [...hidden, folder], copied: true, elsewhere: queued, queued };
  const entrants = await readBots(file, bots, process.cwd(), { game: await loadGame(game), ...admission });
  settleTimeOdds(file, { move: settings.timeouts.cap }, settings, entrants.bots);
  return entrants;
}

/** Stores the longer plan, atomically. The caller holds the tournament's lock. */
export async function extendTournament(
  folder: string,
  { games, add = [], drop = [] }: Extension,
  queued: boolean,
  onNotice?: (text: string) => void,
): Promise<void> {
  if (games === undefined && add.length + drop.length === 0) return;
  const tournament = readPlan(folder);
  const { rules: before, bots, skipped = [], warnings = [] } = tournament;
  checkFormat(before, add.length + drop.length > 0);
  const rules = { ...before, games: raisedGames(before, games) };
  if (drop.length > 0) rules.dropped = [...(before.dropped ?? []), ...findDropped(tournament, drop)];
  const added = await readAdded(tournament, add, queued);
  const staying = playing({ ...tournament, rules });
  const twin = added.bots.find(({ name }) => staying.has(name));
  if (twin) {
    const advice =
      "To replace it, --drop it too. To keep both, write --add NAME=BOT. To resume without changes, leave out --add.";
    throw new InputError(`A bot named ${excerpt(twin.name)} is already playing. ${advice}`);
  }
  const left = staying.size + added.bots.length;
  if (drop.length > 0 && left < rules.seats) {
    throw new InputError(`A match of ${rules.seats} seats needs at least that many bots, but there would be ${left}.`);
  }
  if (added.bots.length > 0) rules.stages = [...(before.stages ?? []), { bots: bots.length, games: before.games }];
  checkSize(rules, bots.length + added.bots.length, (_, message) => new InputError(message));

  const more = added.bots.length > 0 ? hiddenPaths({ file: undefined, logs: folder, bots: placesOf(added) }) : [];
  const hidden = [...new Set([...(tournament.hidden ?? []), ...more])];
  replacePlan({
    ...tournament,
    rules,
    hidden,
    bots: [...bots, ...snapshotBots(added.bots, folder, hidden, bots.length + 1)],
    skipped: [...skipped.filter(({ name }) => !added.bots.some((bot) => bot.name === name)), ...added.skipped],
    warnings: [...warnings, ...added.warnings],
  });
  for (const warning of added.warnings) onNotice?.(`Warning: ${warning}`);
  for (const { name, reason } of added.skipped) onNotice?.(`Skipped ${excerpt(name)}: ${excerpt(reason, 400)}`);
}
