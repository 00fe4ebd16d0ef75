import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../testing/index.ts";
import { botRoot, mainSource } from "./main-source.ts";

const GUARD = 'if __name__ == "__main__": pass';

test.each([
  ["its only source", { "x.py": "", "._x.py": "", "README.md": "" }, "", "x.py"],
  ["main", { "Main.java": "", "bot.py": "" }, "", "Main.java"],
  ["the one that imports the others", { "x.py": "import base", "base.py": GUARD }, "", "x.py"],
  ["the same in JavaScript", { "x.js": 'require("./y.js")', "y.js": "" }, "", "x.js"],
  ["the one with a main function", { "x.c": "int main(void) {}", "y.c": "" }, "", "x.c"],
  ["the one called bot", { "bot.py": GUARD, "arena.py": "import bot" }, "", "bot.py"],
  ["not a module called bot", { "bot.py": "", "play.py": "from bot import Bot" }, "", "play.py"],
  ["not a test or a set-up", { "x.py": "", "test_x.py": "import x", "setup.py": "" }, "", "x.py"],
  ["a binary", { engine: "\x7fELF", "libx.so": "\x7fELF", "book.bin": "x" }, "", "engine"],
  ["one level down", { "p/x.py": "", "report.pdf": "", "__MACOSX/p/._x.py": "" }, "p", "x.py"],
  ["in src, with its data", { "p/src/x.py": "", "p/data/w": "", "p/tests/t.py": "" }, "p", "src/x.py"],
])("a folder's program is %s", (_, files, root, source) => {
  const folder = temporaryFolder(files);
  expect(relative(folder, botRoot(folder))).toBe(root);
  expect(relative(botRoot(folder), mainSource(botRoot(folder)))).toBe(source);
});

test.each([
  [{ "v1.py": GUARD, "v2.py": "" }, "It could be any of: v1.py, v2.py."],
  [{ "a/main.py": "", "b/bot.yaml": "" }, "It could be any of: a/main.py, b."],
  [{ "Bot.cs": "" }, "Sky found no program in it, only: Bot.cs."],
  [{}, "It is empty."],
])("%j has no evident program", (files, why) => {
  expect(() => mainSource(temporaryFolder(files))).toThrow(why);
});

test("no link leads to a program", () => {
  const [folder, other] = [temporaryFolder(), temporaryFolder({ "main.py": "" })];
  symlinkSync(other, join(folder, "src"));
  symlinkSync(join(other, "main.py"), join(folder, "main.py"));
  expect(botRoot(folder)).toBe(folder);
  expect(() => mainSource(folder)).toThrow("no program in it");
});
