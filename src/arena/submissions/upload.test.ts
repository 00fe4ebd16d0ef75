import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../base/errors.ts";
import { temporaryFolder } from "../../testing/index.ts";
import { cleanName, nameKey } from "../names.ts";
import { readUpload, writeFiles } from "./upload.ts";
import { ALL_KINDS, findKind } from "./upload-kinds.ts";

const file = (path: string, bytes: string | Buffer = "x") => ({
  path,
  content: Buffer.from(bytes).toString("base64"),
  executable: false,
});
const read = (sent: object, kinds = ALL_KINDS) => readUpload({ name: "bot", ...sent }, kinds, 1000);

test("a source file is the same bot however it was saved", () => {
  const clean = read({ files: [file("bot.py", "print('é')\n")] });
  expect(clean.language).toBe("Python");
  const text = "print('é')\r\n";
  for (const saved of [`\ufeff${text}`, Buffer.from(`\ufeff${text}`, "utf16le"), Buffer.from(text, "latin1")]) {
    expect(read({ files: [file("bot.py", saved)] })).toEqual(clean);
  }
  for (const language of ["PYTHON", " Python 3", ".py"]) expect(read({ language, source: text })).toEqual(clean);
  expect(read({ files: [file("-o evil.CPP")] }).files[0].path).toBe("bot.cpp");
});

test.each([
  [{ source: "x" }, "Choose a language."],
  [{ source: "x", language: "pyton" }, 'Did you mean "Python"?'],
  [{ source: " \n", language: "c" }, "The source is empty."],
  [{ source: "é".repeat(501), language: "c" }, "has 1002 bytes, and the limit is 1000"],
  [{ source: "x", language: "folder" }, "Send a folder as files, not as source."],
  [{ language: "c" }, "Send either source or files."],
  [{ files: [file("bot.c", "\x7fELF\0\0\0")] }, "is not UTF-8 or UTF-16 text"],
  [{ files: [file("a"), file("a")] }, "sent twice"],
  [{ files: [file("a/b/c"), file("a")] }, "both a file and a folder"],
  [{ files: [file("../a.py")] }, "not a plain relative path"],
  [{ files: [file("/a.py")] }, "not a plain relative path"],
])("%j is refused", (sent, why) => {
  expect(() => read(sent)).toThrow(why);
});

test("an arena that names its languages takes no other, and no folder", () => {
  const kinds = [findKind("c++", ALL_KINDS)];
  expect(() => read({ files: [file("bot.py")] }, kinds)).toThrow("The choices are: C++.");
  expect(() => read({ files: [file("bot.yaml", "run: python3 -")] }, kinds)).toThrow("a single source file");
});

test("files that are taken are all written, inside their folder", () => {
  const path = fc.array(fc.constantFrom("a", "b", "é b", "..", ".", "", "a\\b", "\0"), { minLength: 1, maxLength: 2 });
  const root = temporaryFolder();
  let taken = 0;
  const contained = fc.property(fc.array(path, { minLength: 1, maxLength: 2 }), (parts) => {
    const files = [...parts.map((words) => words.join("/")), "bot.yaml"].map((name) => file(name, name));
    try {
      writeFiles(join(root, "deep/bot"), read({ files }).files);
    } catch (error) {
      return error instanceof InputError;
    }
    taken++;
    for (const { path } of files) expect(readFileSync(join(root, "deep/bot", path), "utf8")).toBe(path);
    expect([readdirSync(root), readdirSync(join(root, "deep"))]).toEqual([["deep"], ["bot"]]);
    rmSync(join(root, "deep"), { recursive: true });
  });
  fc.assert(contained, { seed: 1, numRuns: 400 });
  expect(taken).toBeGreaterThan(20);
});

test("names are tidied, and those that would pass for each other are one", () => {
  expect(cleanName("  Les \t Pythonistes\u00a0")).toBe("Les Pythonistes");
  expect(cleanName("<b>'; --</b>")).toBe("<b>'; --</b>");
  expect(new Set(["Owls", "OWLS ", "Ｏｗｌｓ"].map(nameKey)).size).toBe(1);
  for (const name of ["👩‍💻 Ada", "🏳️‍🌈", "❤️ bot", "👨‍👩‍👧‍👦".repeat(50), "🏴󠁧󠁢󠁳󠁣󠁴󠁿", "می\u200cخواهم", "界".repeat(50)]) {
    expect(cleanName(name)).toBe(name);
  }
  expect(nameKey("می\u200cخواهم")).toBe(nameKey("میخواهم"));
  for (const name of [
    "",
    " ",
    "..",
    "é".repeat(51),
    "a\u200db",
    `a${"\u0301".repeat(20)}`,
    "a\u200bb",
    "a\u202eb",
    "a\0",
    "a\ud800",
    "a\x1b[2J",
  ]) {
    expect(() => cleanName(name), JSON.stringify(name)).toThrow(/name/);
  }
});
