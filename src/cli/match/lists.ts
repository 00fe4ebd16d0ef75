import { existsSync, readdirSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { messageOf } from "../../base/errors.ts";
import { shortPath } from "../../base/paths.ts";
import { botsIn, bundledBots, type FoundBot } from "../../bot/find-bot.ts";
import { languageOf } from "../../bot/languages.ts";
import { BUILT_IN_GAMES } from "../../match/built-in-games.ts";
import { findGame, listUserGames, loadGame, playerRange } from "../../match/game-source.ts";
import { protocolNames } from "../../match/protocols.ts";
import { renderTable } from "../../terminal/table.ts";
import { lookOf, notice, printJson, writeLines } from "../output.ts";

interface GameRow {
  name: string;
  players: { min: number; max: number };
  protocols: string[];
  path: string | null;
  description: string;
}

interface BotRow extends FoundBot {
  game: string | null;
  kind: string;
  bundled: boolean;
}

export async function printGames({ json }: { json?: boolean }): Promise<void> {
  const own = listUserGames(process.cwd());
  const games: GameRow[] = [];
  for (const name of new Set([...own.keys(), ...BUILT_IN_GAMES])) {
    try {
      const game = await loadGame(await findGame(name, process.cwd()));
      const { players, description = "" } = game;
      games.push({ name, players, protocols: protocolNames(game), path: own.get(name) ?? null, description });
    } catch (error) {
      notice(`${name} cannot be played: ${messageOf(error)}`);
    }
  }
  if (json) return printJson({ games });
  const columns = [{ title: "game" }, { title: "players" }, { title: "protocols", optional: true }, { title: "" }];
  const rows = games.map((game) => {
    const about = [game.path && `(${shortPath(game.path)})`, game.description].filter(Boolean).join(" ");
    return [game.name, playerRange(game), game.protocols.join(", "), about];
  });
  await writeLines(renderTable(columns, rows, lookOf()));
}

function botRows(): BotRow[] {
  const row =
    (game: string | null, bundled: boolean) =>
    (bot: FoundBot): BotRow => {
      const kind = statSync(bot.path).isDirectory() ? "folder" : (languageOf(bot.path)?.name ?? "executable");
      return { ...bot, game, kind, bundled };
    };
  const general = botsIn(resolve("bots"));
  const entries = existsSync("bots") && statSync("bots").isDirectory() ? readdirSync("bots").sort() : [];
  const games = entries.filter((entry) => !general.some(({ path }) => path === resolve("bots", entry)));
  const own = [
    ...general.map(row(null, false)),
    ...games.flatMap((game) => botsIn(resolve("bots", game)).map(row(game, false))),
  ];
  const bundled = BUILT_IN_GAMES.flatMap((game) => bundledBots(game).map(row(game, true)));
  return [...own, ...bundled.filter((bot) => !own.some(({ path }) => path === bot.path))];
}

export async function printBots(flags: { game?: string; json?: boolean }): Promise<void> {
  const game = flags.game === undefined ? undefined : (await findGame(flags.game, process.cwd())).name;
  const bots = botRows().filter((bot) => game === undefined || bot.game === null || bot.game === game);
  if (flags.json) return printJson({ bots });
  const columns = [{ title: "bot" }, { title: "game" }, { title: "kind", optional: true }, { title: "where" }];
  const rows = bots.map((bot) => [
    bot.name,
    bot.game ?? "any",
    bot.kind,
    bot.bundled ? "comes with Sky" : shortPath(bot.path),
  ]);
  await writeLines(renderTable(columns, rows, lookOf()));
}
