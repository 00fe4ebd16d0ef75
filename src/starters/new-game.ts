import { resolve } from "node:path";
import { InputError } from "../base/errors.ts";
import { shortPath } from "../base/paths.ts";
import { foldSpelling } from "../base/text.ts";
import { BUILT_IN_GAMES } from "../match/games/built-in-games.ts";
import { listUserGames, loadGame } from "../match/games/game-source.ts";
import { matchText } from "./match-text.ts";
import { botPath } from "./new-bot.ts";
import { checkName, type Written, writeNewFiles } from "./new-files.ts";
import { starterBot } from "./starter-bot.ts";
import { gameRules, gameTest } from "./templates/game.ts";

const BOT: string = "starter";

function checkUnused(project: string, name: string): void {
  const same = (other: string): boolean => foldSpelling(other) === foldSpelling(name);
  const own = [...listUserGames(project)].find(([other]) => same(other));
  if (own) throw new InputError(`${shortPath(own[1])} exists already, so nothing was written.`);
  if (BUILT_IN_GAMES.some(same)) throw new InputError(`${name} is a built-in game. Choose another name.`);
}

/** Writes a small game with its test, a bot and a match file. */
export async function newGame(project: string, name: string): Promise<Written> {
  checkName("game", name);
  checkUnused(project, name);
  const [rules, test, match] = [`games/${name}/index.mjs`, `games/${name}/rules.test.mjs`, `${name}.yaml`];
  const { transform } = await import("esbuild");
  const { code } = await transform(gameRules(name), { format: "cjs" });
  const game = await loadGame({ kind: "module", name, path: resolve(project, rules), code });
  const bot = await starterBot(game, "javascript");
  const files = writeNewFiles(project, {
    [rules]: gameRules(name),
    [test]: gameTest(name),
    [botPath(project, game, BOT, bot.extension)]: bot.source,
    [match]: matchText(name, game, [BOT]),
  });
  return {
    files,
    notes: [`The rules are in ${rules}.`],
    next: [
      { command: ["sky", "run", match, "--watch"], purpose: "play it" },
      { command: ["npm", "install", "sky-arena"], purpose: "once, for the test alone" },
      { command: ["node", "--test", test], purpose: "test it" },
    ],
  };
}
