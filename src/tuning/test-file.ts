import { renameSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { stringify } from "yaml";
import type { BotSpec } from "../bot/spec.ts";
import type { MatchSettings } from "../game/settings.ts";
import { TEST_FILE, type Tune } from "./folder.ts";
import { paramsOf } from "./report.ts";

const PURPOSE: string =
  "# Tests the tuned values against the starting ones, using the tuning run's own copy of the bot.\n";

/** The keys that give these settings, whatever the game's defaults are. */
function settingKeys({ timeouts, reuse = false, ...rest }: MatchSettings, { timeouts: own }: BotSpec): object {
  const { cap, fromReferee = [], bank = "none", increment, build } = timeouts;
  const unlessReferees = (key: "init" | "move"): number | undefined =>
    fromReferee.includes(key) ? undefined : timeouts[key];
  // In a file, `move` caps every bank, also one of the bot's own.
  const move = bank !== "none" ? cap : typeof own?.bank === "number" ? own.move : unlessReferees("move");
  return { timeouts: { init: unlessReferees("init"), move, bank, increment, build }, reuse, ...rest };
}

/** Writes the match file of a sequential test. Any further seats go to the starting values. */
export function writeTestFile(tune: Tune, values: readonly number[]): void {
  const { folder, game, options, settings, rules, bot, openings } = tune;
  // A command in a match file is trusted more than one in bot.yaml, so none may pass from there to here.
  const [run, build] = [tune.entry.run && bot.run, tune.entry.build && bot.build];
  const { rev: _rev, ...written } = tune.entry;
  const { args, env, read, transport, protocol, timeouts } = bot;
  const entry = (name: string, own: readonly number[]): object => ({
    ...written,
    name,
    path: `./${relative(folder, bot.path)}`,
    ...{ run, build, args, env, read, transport, protocol, timeouts },
    params: { ...bot.params, ...paramsOf(rules.parameters, own) },
  });
  const start = rules.parameters.map((parameter) => parameter.start);
  const match = {
    game: game.kind === "built-in" ? game.name : game.path,
    options,
    bots: [entry("tuned", values), entry("start", start)],
    ...settingKeys(settings, bot),
    logs: "..",
    tournament: {
      seats: rules.seats,
      openings: openings && ("book" in openings ? openings.book : openings.list),
      keep: "faults",
      "hang-after": rules["hang-after"],
      sprt: { elo0: 0, elo1: 10 },
    },
  };
  const path = join(folder, TEST_FILE);
  writeFileSync(`${path}.new`, PURPOSE + stringify(match, { aliasDuplicateObjects: false }));
  renameSync(`${path}.new`, path);
}
