import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadMatchFile } from "../src/match/config/match-file.ts";
import { newBot } from "../src/starters/new-bot.ts";
import { writeNewFiles } from "../src/starters/new-files.ts";
import { newGame } from "../src/starters/new-game.ts";
import { newProject } from "../src/starters/new-project.ts";
import { userShell } from "../src/starters/testing/shell.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";

const nextSteps = (output: string) => output.split("\nNext:\n")[1];
const everything = (folder: string) => readdirSync(folder, { recursive: true }).sort();

test("what sky init says to run next plays a match, in a folder with an awkward name", async () => {
  const { type } = userShell();
  const output = await type(nextSteps(await type(`sky init "my bot's/place" --game snake --lang JS`)));
  expect(output).toMatch(/^snake, \d+ turns?/m);
  expect(output).toMatch(/alpha .* finished/);
});

test("a new game plays with the sky command alone, and passes its test once Sky is installed", async () => {
  const { type, folder } = userShell();
  const [playing, ...testing] = nextSteps(await type("sky new game race")).split("\n");
  expect(await type(playing.replace("--watch", "--json"))).toMatch(/"game": "race"/);
  expect(readdirSync(folder)).not.toContain("node_modules");
  expect(await type(testing.join("\n"))).toMatch(/pass 3/);
});

test("a bot may be named for its file, and for a module that it imports", async () => {
  const { type } = userShell();
  const written = await type("sky new bot random.py --game Rock_Paper_Scissors");
  expect(written).toContain("Wrote bots/rock-paper-scissors/random.py");
  expect(await type(nextSteps(written))).toContain("random works");
});

test("a typed starter is a folder that names its protocol, and plays", async () => {
  const { type } = userShell();
  const written = await type("sky new bot mine --game snake --protocol typed");
  expect(written).toContain("Wrote bots/snake/mine/main.py\nWrote bots/snake/mine/bot.yaml");
  expect(await type(nextSteps(written))).toContain("mine works");
});

test.each(["123", "null", "Größe"])("a game may be called %s", async (name) => {
  const folder = temporaryFolder();
  await newGame(folder, name);
  expect((await loadMatchFile(join(folder, `${name}.yaml`))).game.name).toBe(name);
});

test("the lines that a new match file offers are valid", async () => {
  const folder = temporaryFolder();
  await newProject(folder, { game: "snake" });
  const text = readFileSync(join(folder, "match.yaml"), "utf8").replace(/^# (?=\w+:)/gm, "");
  const [path] = writeNewFiles(folder, { "all.yaml": text });
  expect(await loadMatchFile(path)).toMatchObject({ seed: 42, tournament: { games: 100 } });
});

test.each(["../x", "a/b", "/x", "a\\b", "..", ".hidden", "", "a b", "-x", 'a"b', "x.test", "x".repeat(300)])(
  "%j is no name",
  async (name) => {
    const folder = temporaryFolder();
    await expect(newBot(folder, name, { game: "snake" })).rejects.toThrow(/is a path|is not a valid name for a bot/);
    await expect(newGame(folder, name)).rejects.toThrow(/is a path|is not a valid name for a game/);
    expect(everything(folder)).toEqual([]);
  },
);

const init = (folder: string) => newProject(folder, { game: "snake" });
const bot = (folder: string) => newBot(folder, "mine", { game: "snake" });
const game = (folder: string) => newGame(folder, "race");

test.each([
  ["match.yaml", init],
  ["bots/snake/beta.js", init],
  ["bots", init],
  ["bots/snake/mine.py", bot],
  ["bots/snake/mine.cpp", bot],
  ["bots/mine.js", bot],
  ["games/race.ts", game],
  ["games/race/rules.test.mjs", game],
  ["race.yaml", game],
])("with %s in the way, nothing is written", async (file, write) => {
  const folder = temporaryFolder({ [file]: "precious" });
  const before = everything(folder);
  await expect(write(folder)).rejects.toThrow(
    new RegExp(`${file} (already exists|is not a folder), so nothing was written`),
  );
  expect(everything(folder)).toEqual(before);
  expect(readFileSync(join(folder, file), "utf8")).toBe("precious");
});

test("nothing is written through a dangling link", async () => {
  const folder = temporaryFolder();
  mkdirSync(join(folder, "bots/snake"), { recursive: true });
  symlinkSync(join(folder, "target"), join(folder, "bots/snake/mine.py"));
  await expect(bot(folder)).rejects.toThrow("already exists");
  expect(readdirSync(folder)).toEqual(["bots"]);
});

test("a new bot stays out of a bot's folder that is named like the game", async () => {
  const folder = temporaryFolder({ "bots/snake/bot.yaml": "run: ./main" });
  expect((await bot(folder)).files).toEqual([join(folder, "bots/mine.py")]);
});

test.each([
  ["new bot mine --game snake --lang pyton", 'Did you mean "python"?'],
  ["new bot mine.rs --game snake --lang c", "mine.rs has the extension of Rust, but the language is C."],
  ["init there --game snek", 'There is no game "snek".'],
  ["new bot mine --game lighthouses --protocol classic", "classic has no starter in Python. Leave out --protocol."],
  ["new bot mine.rs --game snake --protocol typed", "Its languages are: python, typescript, cpp."],
  ["new game snake", "snake is a built-in game."],
])("sky %s is a wrong call", async (line, message) => {
  const cwd = temporaryFolder();
  const { exitCode, stderr } = await sky(line.split(" "), { cwd });
  expect([exitCode, everything(cwd)]).toEqual([2, []]);
  expect(stderr).toContain(message);
});
