import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { AUCTION, typeErrors } from "../src/interface/testing/index.ts";
import { writeGenerated } from "../src/interface/write-files.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";

const contents = (folder: string) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));

test("the manual's game and bot play when its steps are followed", async () => {
  const manual = readFileSync(packagePath("docs/interface-files.md"), "utf8");
  const blocks = [...manual.matchAll(/^`(\S+)`:\n\n```\w*\n([^`]*)```/gm)];
  const cwd = temporaryFolder(Object.fromEntries(blocks.map(([, name, text]) => [name, text])));
  let output = "";
  for (const [, command] of manual.matchAll(/^\$ sky (.*)/gm)) {
    const { stdout, stderr, exitCode } = await sky(command.split(" "), { cwd });
    expect(exitCode, stderr).toBe(0);
    output = stdout;
  }
  expect(output).toMatch(/1 +bold +[1-9]\d* +won +0 .*\n +2 +shy +0 +lost +0 /);
  const game = Object.entries(contents(join(cwd, "games/auction"))).filter(([name]) => name.endsWith(".ts"));
  expect(await typeErrors(Object.fromEntries(game))).toEqual([]);
});

test("a wrong call of a bot does not compile", async () => {
  const folder = temporaryFolder({ "auction.game": `// a \`b\` \${c} \\\n${AUCTION}` });
  writeGenerated(join(folder, "auction.game"), "game");
  const uses = [
    'init: (bot) => bot.greet("a", 1, 2), move: async (bot) => (await bot.act("Calm", [], [1, 2])).kind === "Bid"',
    'move: (bot) => bot.greet("a", 1)',
    'move: (bot) => bot.act("Angry", [], [1, 2])',
    'move: (bot) => bot.act("Calm", [{ x: 1 }], [1, 2])',
    'move: (bot) => bot.act("Calm", [], [1])',
    'move: async (bot) => (await bot.act("Calm", [], [1, 2])).data',
    "move: (bot) => bot.leave()",
    'init: (bot) => void bot.act("Calm", [], [1, 2]), move: () => 1',
  ];
  const imports = 'import { typedProtocol } from "sky-arena/typed"; import text from "./auction.game.ts"; ';
  const source = imports + uses.map((use) => `typedProtocol(text, { ${use} });`).join("\n");
  const errors = await typeErrors({ ...contents(folder), "use.ts": source });
  expect(errors.map((error) => /^use\.ts\((\d)/.exec(error)?.[1] ?? error)).toEqual([..."2345678"]);
});

test("a second run keeps the bot's own file, and renews the rest", async () => {
  const cwd = temporaryFolder({ "a.game": AUCTION });
  await sky(["generate", "a.game", "--lang", "C++"], { cwd });
  writeFileSync(join(cwd, "agent.cpp"), "mine");
  writeFileSync(join(cwd, "a.game"), `${AUCTION}function leave = ();`);
  const { stdout } = await sky(["generate", "a.game", "--lang", "cpp"], { cwd });
  expect(stdout.split("\n")).toEqual([
    ...["agent.cpp", "bot.yaml"].map((name) => `Kept your ${name}`),
    ...["game_types.h", "game.h", "interactor.cpp", "interact_lib.hpp"].map((name) => `Wrote ${name}`),
  ]);
  expect(contents(cwd)).toMatchObject({ "agent.cpp": "mine", "game.h": expect.stringContaining("void leave();") });
});

test.each([
  ["a BOM and CRLF", (text) => `\ufeff${text.replaceAll("\n", " \r\n")}`],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["a legacy code page", (text) => Buffer.from(text, "latin1")],
])("a file saved with %s gives the same code", (_how, save) => {
  const text = `// Enchère\n${AUCTION}`;
  const folder = temporaryFolder({ "clean.game": text, "saved.game": save(text) });
  for (const name of ["clean", "saved"]) writeGenerated(join(folder, `${name}.game`), "python", join(folder, name));
  expect(contents(join(folder, "saved"))).toEqual(contents(join(folder, "clean")));
});

test.each([
  ["bad.game --lang python", 'bad.game:1:10: There is no type "u7". Did you mean "u8"?'],
  ["none.game --lang python", "none.game does not exist."],
  ["a.game --lang pyhton", 'Did you mean "python"?'],
  ["a.game --lang cpp", "game.h was not written by sky generate."],
  ["a.game --lang python --out game.h", "The files cannot be written to game.h"],
])("sky generate %s says why not, and writes nothing", async (words, message) => {
  const files = { "a.game": AUCTION, "bad.game": "type A = u7;", "game.h": "mine" };
  const cwd = temporaryFolder(files);
  const { stderr, exitCode } = await sky(["generate", ...words.split(" ")], { cwd });
  expect([stderr, exitCode]).toEqual([expect.stringContaining(message), 2]);
  expect(contents(cwd)).toEqual(files);
});
