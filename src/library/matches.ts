import { InputError } from "../base/errors.ts";
import { botFinder, describeBot } from "../bot/find/find-bot.ts";
import { readyOptions } from "../game/set-up.ts";
import { resolveSettings } from "../game/settings.ts";
import { type Trial, type TrialSetUp, tryBot } from "../match/check/try-bot.ts";
import { loadMatchFile, type MatchFileOverrides } from "../match/config/match-file.ts";
import type { MatchDescription } from "../match/config/match-schema.ts";
import { findGame, loadGame } from "../match/games/game-source.ts";
import { inRunFolder } from "../match/output/run-folder.ts";
import type { Summary } from "../match/output/summary.ts";
import type { GameSource, PlayOptions } from "../match/plan.ts";
import { playMatch } from "../match/play/play-match.ts";

export interface MatchOptions extends MatchFileOverrides, Pick<PlayOptions, "signal" | "onStart" | "onTurn"> {}

/** `sky run` for one match: from a match file's path, or from its keys with paths from the current folder. */
export async function runMatch(match: string | MatchDescription, options: MatchOptions = {}): Promise<Summary> {
  const file = await loadMatchFile(match, options);
  if (file.tournament) throw new InputError("This match file has a `tournament:` section. Call runTournament.");
  const { signal, onStart, onTurn } = options;
  return await inRunFolder(file.logs, file.game.name, (folder) => playMatch(file, { folder, signal, onStart, onTurn }));
}

export interface CheckOptions {
  game: string;
  /** In place of `sky`, or of what its `bot.yaml` says. */
  protocol?: string;
  /** A match file whose options and settings it is tried under. */
  match?: string;
  sandbox?: boolean;
  signal?: AbortSignal;
}

/** `sky check`. `bot` is a name or a path. */
export async function checkBot(bot: string, options: CheckOptions): Promise<Trial & { bot: string; game: string }> {
  return await checkBotIn(await findGame(options.game, process.cwd()), bot, options);
}

/** `checkBot`, where `options.game` has been found already. */
export async function checkBotIn(source: GameSource, bot: string, options: CheckOptions): ReturnType<typeof checkBot> {
  const { protocol, sandbox, signal } = options;
  const game = await loadGame(source);
  const spec = describeBot(botFinder(process.cwd(), game.name)(bot).path, { protocol });
  const file =
    options.match === undefined
      ? undefined
      : await loadMatchFile(options.match, { sandbox: sandbox && undefined }, source);
  if (file && file.game.name !== game.name) throw new InputError(`${options.match} is not a match of ${game.name}.`);
  const usual = (): TrialSetUp => ({
    game: source,
    options: readyOptions(game, {}),
    settings: resolveSettings(game.defaults, { sandbox }),
  });
  const trial = await tryBot(spec, { ...(file ?? usual()), signal });
  return { bot: spec.name, game: game.name, ...trial };
}
