import { InputError } from "../base/errors.ts";
import { shortPath } from "../base/paths.ts";
import { excerpt, foldSpelling } from "../base/text.ts";
import { BUILT_IN_GAMES } from "../match/games/built-in-games.ts";
import { listUserGames } from "../match/games/game-source.ts";
import { matchText } from "./match-text.ts";
import { botPath } from "./new-bot.ts";
import { checkName, type Written, writeNewFiles } from "./new-files.ts";
import { writeStarter } from "./starter-bot.ts";
import { gameReadme, gameRules, gameTest, RACE_MOVES } from "./templates/game.ts";
import { PYTHON_GAME_FILE, PYTHON_RULES } from "./templates/python-game.ts";

const BOT: string = "starter";

interface GameLanguage {
  /** The first is the language's name, and the others are abbreviations. */
  names: string[];
  /** By name in the game's folder. The first holds the rules. */
  files(name: string): Record<string, string>;
  bot: string;
}

const LANGUAGES: readonly GameLanguage[] = [
  {
    names: ["javascript", "js"],
    files: (name) => ({ "index.mjs": gameRules(name, false), "rules.test.mjs": gameTest(name) }),
    bot: "javascript",
  },
  { names: ["typescript", "ts"], files: (name) => ({ "index.ts": gameRules(name, true) }), bot: "javascript" },
  {
    names: ["python", "py"],
    files: () => ({ "rules.py": PYTHON_RULES, "game.yaml": PYTHON_GAME_FILE }),
    bot: "python",
  },
];

export const GAME_LANGUAGES: readonly string[] = LANGUAGES.flatMap(({ names }) => names.slice(0, 1));

function findLanguage(wanted: string): GameLanguage {
  const language = LANGUAGES.find(({ names }) => names.includes(foldSpelling(wanted)));
  if (language) return language;
  const offer = `Sky can create starter games in ${LANGUAGES.map(({ names }) => names[0]).join(", ")}, but not in "${excerpt(wanted)}".`;
  throw new InputError(`${offer} To use any other language, write a referee program like the Python one.`);
}

function checkUnused(project: string, name: string): void {
  const same = (other: string): boolean => foldSpelling(other) === foldSpelling(name);
  const own = [...listUserGames(project)].find(([other]) => same(other));
  if (own) throw new InputError(`${shortPath(own[1])} already exists, so nothing was written.`);
  if (BUILT_IN_GAMES.some(same)) throw new InputError(`${name} is a built-in game. Choose another name.`);
}

/** Writes a small game with its rules page, a bot and a match file. */
export async function newGame(project: string, name: string, wanted: string = "javascript"): Promise<Written> {
  checkName("game", name);
  const language = findLanguage(wanted);
  checkUnused(project, name);
  const own = Object.entries({ ...language.files(name), "README.md": gameReadme(name) }).map(
    ([file, text]) => [`games/${name}/${file}`, text] as const,
  );
  const [game, match] = [{ name, players: { min: 2, max: 4 } }, `${name}.yaml`];
  const bot = writeStarter(name, language.bot, RACE_MOVES);
  const files = writeNewFiles(project, {
    ...Object.fromEntries(own),
    [botPath(project, game, BOT, bot.extension)]: bot.source,
    [match]: matchText(name, game, [BOT]),
  });
  const test = own.find(([path]) => path.endsWith(".test.mjs"))?.[0];
  const testing = (path: string): Written["next"] => [
    { command: ["sky", "link"], purpose: "once, so that the test can import Sky" },
    { command: ["node", "--test", path], purpose: "test it" },
  ];
  return {
    files,
    notes: [`The rules are in ${own[0]?.[0]}.`],
    next: [
      { command: ["sky", "run", match, "--watch"], purpose: "play it" },
      { command: ["sky", "check", "--game", name], purpose: "check the rules for bugs" },
      ...(test ? testing(test) : []),
    ],
  };
}
