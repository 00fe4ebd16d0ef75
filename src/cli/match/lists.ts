import { shortPath } from "../../base/paths.ts";
import { playerRange } from "../../game/set-up.ts";
import { listBots, listGames } from "../../match/games/catalogue.ts";
import { findGame } from "../../match/games/game-source.ts";
import { renderTable } from "../../terminal/table.ts";
import { lookOf, notice, printJson, writeLines } from "../output.ts";

export async function printGames({ json }: { json?: boolean }): Promise<void> {
  const { games, broken } = await listGames();
  for (const { name, error } of broken) notice(`${name} cannot be played: ${error}`);
  if (json) return printJson({ games, broken });
  const columns = [{ title: "game" }, { title: "players" }, { title: "protocols", optional: true }, { title: "" }];
  const rows = games.map((game) => {
    const about = [game.path && `(${shortPath(game.path)})`, game.description].filter(Boolean).join(" ");
    return [game.name, playerRange(game), game.protocols.join(", "), about];
  });
  await writeLines([...renderTable(columns, rows, lookOf()), "", "For a game's rules and options: sky games NAME"]);
}

export async function printBots(flags: { game?: string; json?: boolean }): Promise<void> {
  const game = flags.game === undefined ? undefined : (await findGame(flags.game, process.cwd())).name;
  const bots = listBots().filter((bot) => game === undefined || bot.game === null || bot.game === game);
  if (flags.json) return printJson({ bots });
  const columns = [{ title: "bot" }, { title: "game" }, { title: "kind", optional: true }, { title: "where" }];
  const rows = bots.map(({ name, game, kind, bundled, path }) => {
    return [name, game ?? "any", kind, bundled ? "comes with Sky" : shortPath(path)];
  });
  await writeLines(renderTable(columns, rows, lookOf()));
}
