import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { LANGUAGES, languageOf } from "../src/bot/build/languages.ts";
import { bundledBots } from "../src/bot/find/find-bot.ts";
import { findGame, loadGame } from "../src/match/games/game-source.ts";
import { STARTER_LANGUAGES } from "../src/starters/languages.ts";
import { starterBot } from "../src/starters/starter-bot.ts";
import { hasCommand, temporaryFolder } from "../src/testing/index.ts";
import { play } from "../src/testing/match.ts";

const TOOLS = { ".py": "python3", ".c": "cc", ".cpp": "c++", ".rs": "rustc", ".java": "javac", ".sh": "bash" };
const lacksTool = (extension: string) => extension in TOOLS && !hasCommand(TOOLS[extension]);

/** Each lock opens on some turns, and its move is legal only then. Nothing in its views or moves is easy to read or quote. */
const LOCKS = String.raw`
import { defineGame, z } from "sky-arena";
const AWKWARD = 'é😀 "a", \\ ]}\n\t\u0001 \'$(b)\' )" "# \\u000a */';
const LOCKS = [
  { open: null, shut: [], move: { say: AWKWARD, sure: true, else: null } },
  { open: AWKWARD, shut: AWKWARD + " ", move: [1, -2.5] },
  { open: -1.5e-7, shut: 3, move: "plain" },
  { open: true, shut: false, move: 0 },
  { open: false, shut: true, move: false },
];
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
function deal(state, { turn }) {
  const locks = LOCKS.map((lock, index) => ({ is: (turn + index) % 5 < 3 ? lock.open : lock.shut }));
  state.public = { [AWKWARD]: AWKWARD, call: "get_move", scores: [{}, []], turn: 0, 'the "locks"': locks };
  return turn < 50 ? { status: "await_turn", state, scores: [0], next: [0] } : { status: "complete", state, scores: [0] };
}
export default defineGame({
  name: "locks",
  players: { min: 1, max: 1 },
  options: z.object({ bot_seed: z.int().default(1) }),
  move: z.unknown(),
  initialize: () => ({ private: null, public: null, players: [] }),
  start: deal,
  turn: (state, _moves, context) => deal(state, context),
  check: (state, _seat, move) =>
    move === AWKWARD || LOCKS.some((lock, index) => same(lock.move, move) && state.public['the "locks"'][index].is === lock.open) ? undefined : "shut",
  starterMoves: () => LOCKS.map(({ open, move }, index) => ({ move, when: { path: ['the "locks"', index, "is"], equals: open } })).concat({ move: AWKWARD }),
});
`;

async function locksStarter(language: string) {
  const game = await loadGame(await findGame("locks", temporaryFolder({ "games/locks.js": LOCKS })));
  return await starterBot(game, language);
}

const CLEAN = { status: "finished", invalid_moves: 0, no_moves: 0 };

test("there is a starter and an example bot in every language but Go", () => {
  const all = new Set(LANGUAGES.filter(({ name }) => name !== "Go"));
  expect(new Set(STARTER_LANGUAGES.map(({ extension }) => languageOf(`bot${extension}`)))).toEqual(all);
  expect(new Set(bundledBots("rock-paper-scissors").map(({ path }) => languageOf(path)))).toEqual(all);
});

test.for(STARTER_LANGUAGES)(
  "the $name starter reads its view, and follows its seed",
  async ({ id, extension }, { skip }) => {
    skip(lacksTool(extension));
    const { source, caveat } = await locksStarter(id);
    expect(caveat).toBeUndefined();
    const files = { "games/locks.js": LOCKS, [`bots/mine${extension}`]: source };
    async function movesWith(seed: number) {
      const { summary, frames, log } = await play({ game: "locks", files, bots: ["mine"], seed });
      expect(summary.bots[0], log(0)).toMatchObject(CLEAN);
      return (await frames()).slice(1).map(({ moves }) => JSON.stringify(moves));
    }
    const moves = await movesWith(1);
    expect(new Set(moves).size).toBe(6);
    expect(await movesWith(1)).toEqual(moves);
    expect(await movesWith(2)).not.toEqual(moves);
  },
);

test.for([
  ["c", "cc"],
  ["cpp", "c++"],
])("the %s starter compiles without a warning", async ([language, compiler], { skip }) => {
  skip(!hasCommand(compiler));
  const { source, extension } = await starterBot(await loadGame({ kind: "built-in", name: "snake" }), language);
  const cwd = temporaryFolder({ [`bot${extension}`]: source });
  const flags = ["-Wall", "-Wextra", "-Werror", "-fsyntax-only", `bot${extension}`];
  expect(await execa(compiler, flags, { cwd, reject: false })).toMatchObject({ exitCode: 0, stderr: "" });
});

test.each(["module", "commonjs"])("the JavaScript starter runs as %s", async (type) => {
  const { source } = await starterBot(await loadGame({ kind: "built-in", name: "snake" }), "javascript");
  const folder = temporaryFolder({ "bot.js": source, "package.json": JSON.stringify({ type }) });
  const input = [
    { call: "init_bot", bot_seed: 1 },
    { call: "update_game_state", state: {} },
    { call: "get_move", turn: 1 },
  ];
  const { stdout } = await execa(process.execPath, [join(folder, "bot.js")], {
    input: input.map((message) => `${JSON.stringify(message)}\n`).join(""),
  });
  expect(stdout).toMatch(/^OK\n\{"turn":1,"move":"\w+"\}$/);
});

/** A rival whose hands give every strategy something to react to. It lets turn 5 go by with a refused move. */
const RIVAL = `
const hands = ["paper", "paper", "scissors", "rock", "lizard", "scissors", "scissors", "rock"];
require("node:readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const { call, turn } = JSON.parse(line);
  if (call === "init_bot") console.log("OK");
  if (call === "get_move") console.log(JSON.stringify({ turn, move: hands[turn - 1] }));
});`;

test.for([
  ["random", ".js", /^[rps]{8}$/],
  ["learner", ".py", /^[rps]{8}$/],
  ["contrarian", ".ts", /^pssrpprr$/],
  ["cycle", ".c", /^rpsrpsrp$/],
  ["tally", ".cpp", /^pssssssr$/],
  ["gambler", ".rs", /^rpsrppsr$/],
  ["copycat", ".java", /^rppsrrss$/],
  ["stubborn", ".sh", /^r{8}$/],
] as const)("the example %s%s plays as it says, from either seat", async ([name, extension, hands], { skip }) => {
  skip(lacksTool(extension));
  for (const seat of [0, 1]) {
    const bots = ["rival"].toSpliced(seat, 0, name + extension);
    const match = await play({
      game: "rock-paper-scissors",
      options: { rounds: 8 },
      files: { "bots/rival.cjs": RIVAL },
      bots,
    });
    expect(match.summary.bots[seat], match.log(seat)).toMatchObject(CLEAN);
    const shown = (await match.frames()).slice(1).map(({ moves }) => moves[seat][0]);
    expect(shown.join("")).toMatch(hands);
  }
});

test.for(STARTER_LANGUAGES)(
  "the starter in $name plays the moves that a view lists",
  async ({ id, extension }, { skip }) => {
    skip(lacksTool(extension));
    const { source } = await starterBot(await loadGame({ kind: "built-in", name: "chess" }), id);
    const files = { [`bots/a${extension}`]: source };
    const keys = { options: { maxmoves: 3 }, timeouts: { bank: "none", build: 120 } };
    const { summary, log } = await play({ game: "chess", files, bots: ["a", "a"], ...keys });
    expect([summary.turns, summary.bots[0].score], log(0)).toEqual([6, 0.5]);
  },
);
