import { execFileSync } from "node:child_process";
import { symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { MachineError } from "../../base/errors.ts";
import { temporaryFolder } from "../../testing/index.ts";
import { zipOf } from "../../testing/zip.ts";
import { loadMatchFile } from "./match-file.ts";

const TWO = { "bots/a.sh": "", "bots/b.sh": "" };

async function load(keys, files, prepare = (_folder) => {}) {
  const folder = temporaryFolder({ ...files, "match.yaml": `game: snake\ntournament: {}\n${keys}` });
  prepare(folder);
  const file = await loadMatchFile(join(folder, "match.yaml"));
  return {
    ...file,
    names: file.bots.map(({ name }) => name),
    paths: file.bots.map(({ path }) => relative(folder, path)),
    reasons: Object.fromEntries(file.skipped.map(({ name, reason }) => [name, reason])),
  };
}

describe("an entry that cannot play is listed with the reason", () => {
  const huge = (folder) => truncateSync(join(folder, "bots/x/big"), 5 * 2 ** 30);
  test.each([
    [{ "bots/x/bot.yaml": "run: [" }, "x/bot.yaml:1: this is not valid YAML"],
    [{ "bots/x/bot.yaml": "protocol: smoke", "bots/x/a.sh": "" }, 'no protocol "smoke"'],
    [{ "bots/x/bot.yaml": "run: py a.py", "bots/x/a.py": "" }, "use python3"],
    [{ "bots/x": "#!/usr/bin/env no-such-language" }, "no-such-language"],
    [{ "bots/x.zip": zipOf({ "bot.yaml": "speed: 9" }) }, /^x.zip\/bot.yaml:1: speed/],
    [{ "bots/x.zip": "" }, "x.zip cannot be unpacked"],
    [{ "bots/x/bot.yaml": `args: [&a ${"a".repeat(50_000)}${", *a".repeat(30)}]`, "bots/x/a.sh": "" }, "longer than"],
    [
      { "bots/x/a.sh": "" },
      "The target of the symbolic link",
      (folder) => symlinkSync(Buffer.alloc(2000, 0xff), join(folder, "bots/x/l")),
    ],
    [
      { "bots/x/a.sh": "", "bots/x/\ufffd/a": "" },
      "not UTF-8",
      (folder) => writeFileSync(Buffer.concat([Buffer.from(join(folder, "bots/x/")), Buffer.of(0xff)]), ""),
    ],
    [{ "bots/x.ipynb": "{}" }, "is a notebook"],
    [{ "bots/x.pdf": "" }, "x.pdf is not a program"],
    [{ "bots/x/a.sh": "", "bots/x/big": "" }, "larger than 4096 MB", huge],
    [{}, "link that loops", (folder) => symlinkSync("x", join(folder, "bots/x"))],
    [{}, "broken symbolic link", (folder) => symlinkSync("gone", join(folder, "bots/x"))],
    [{}, "a folder that contains it", (folder) => symlinkSync(".", join(folder, "bots/x"))],
    [{}, "neither a file nor a folder", (folder) => execFileSync("mkfifo", [join(folder, "bots/x.py")])],
  ])("%#: %j", async (files, why, prepare?) => {
    const { names, reasons } = await load("", { ...TWO, ...files }, prepare);
    expect(names).toEqual(["a", "b"]);
    expect(Object.keys(reasons)).toEqual(["x"]);
    expect(reasons.x).toMatch(why);
    await expect(load("bots: [a, b, x]", { ...TWO, ...files }, prepare)).rejects.toThrow("bots[2]");
  });

  test("also one whose name is not UTF-8, or is a game's", async () => {
    const { reasons } = await load("", { ...TWO, "bots/zappy/main.py": "", "bots/mini-rts/other.py": "" }, (folder) =>
      writeFileSync(Buffer.from(join(folder, "bots/caf\xe9.sh"), "latin1"), ""),
    );
    expect(reasons).toEqual({
      "caf\ufffd": expect.stringMatching(/not UTF-8/),
      zappy: expect.stringMatching(/a game/),
    });
  });

  test("also where that leaves no bot", async () => {
    await expect(load("", { "bots/x.pdf": "" })).rejects.toThrow(/there are no bots[\s\S]*x.pdf is not a program/);
  });
});

test("a bot with a build is not played on a machine that lacks its compiler or its interpreter", async () => {
  const files = {
    "bots/x/bot.yaml": "build: ghc-0.1 Main.hs\nrun: ./Main",
    "bots/y/bot.yaml": "build: sh\nrun: lua0.1 a",
  };
  expect((await load("", { ...TWO, ...files })).reasons).toEqual({
    x: "It needs ghc-0.1, which is not installed.",
    y: "It needs lua0.1, which is not installed.",
  });
  await expect(load("bots: [a, x]", { ...TWO, ...files })).rejects.toThrow(MachineError);
});

test("huge sources and settings do not keep a bot from being looked at", async () => {
  const files = {
    "bots/x/Main.java": `class Main { String text = "${"a".repeat(20_000_000)}"; }`,
    "bots/y/bot.yaml": "run: v/bin/python",
    "bots/y/v/pyvenv.cfg": `home = ${"/a".repeat(100_000)}`,
    "bots/y/v/lib/python3.0/a": "",
  };
  const { reasons } = await load("", { ...TWO, ...files });
  expect(reasons.x ?? "It needs javac").toContain("It needs javac");
  expect(reasons.y).toContain("Put python3.0 on PATH");
});

test("clutter is no entry", async () => {
  const clutter = [
    "__MACOSX/._a.sh",
    "._a.sh",
    "Thumbs.db",
    "README.md",
    "a.sh~",
    "a.sh:Zone.Identifier",
    "__pycache__/a",
  ];
  const files = Object.fromEntries(clutter.map((name) => [`bots/${name}`, ""]));
  expect(await load("", { ...TWO, ...files })).toMatchObject({ names: ["a", "b"], skipped: [] });
});

test("a name or a path is found in either Unicode form", async () => {
  const files = { "bots/e\u0301a/x.sh": "", "bots/\u00e9b.sh": "" };
  const { names } = await load("bots: [\u00e9a, e\u0301b, bots/\u00e9a, { path: bots/e\u0301b.sh }]", files);
  expect(names).toEqual(["\u00e9a", "\u00e9b", "\u00e9a#2", "\u00e9b#2"]);
});

test("two entries of one name both play, and that is said", async () => {
  const files = { ...TWO, "bots/a/main.sh": "" };
  const shared = /2 entries share the name a: \S*bots\/a plays as a, \S*bots\/a.sh plays as a#2/;
  expect((await load("", files)).warnings).toEqual([expect.stringMatching(shared)]);
  expect(await load("bots: [a, b, b]", files)).toMatchObject({
    paths: ["bots/a.sh", "bots/b.sh", "bots/b.sh"],
    warnings: [expect.stringMatching(/"a" means \S*a.sh here/)],
  });
});

describe("a pattern", () => {
  const CLASS = {
    "in/ann/bot/x.sh": "",
    "in/bob (2)/bot/x.sh": "",
    "in/cat.sh": "",
    "in/.x.sh": "",
    "bots/[v1].sh": "",
  };
  test.each([
    ["[in/*]", ["ann", "bob (2)", "cat"]],
    ["[in/*/]", ["ann", "bob (2)"]],
    ["[in/cat.sh, in/*]", ["cat", "ann", "bob (2)"]],
    ['["in/{cat.sh,ann}"]', ["ann", "cat"]],
    ['["in\\\\* (2)"]', ["bob (2)"]],
    ['["in/**/*.sh"]', ["cat", "x", "x#2"]],
    ['["[v1]", "bots/[v1].sh"]', ["[v1]", "[v1]#2"]],
    ['["*1*"]', ["[v1]"]],
  ])("%s gives %j", async (bots, names) => {
    expect((await load(`bots: ${bots}`, CLASS)).names).toEqual(names);
  });

  test("gives its keys to each bot, and lists the entries that lack the rest of it", async () => {
    const { bots, reasons } = await load("bots: [{ path: in/*/bot, args: -x }]", CLASS);
    expect(bots).toMatchObject([
      { name: "ann", args: ["-x"] },
      { name: "bob (2)", args: ["-x"] },
    ]);
    expect(reasons).toEqual({ cat: "cat.sh contains nothing that matches bot." });
  });

  test("follows no link out of an entry", async () => {
    const files = { ...CLASS, "in/eve/note.md": "" };
    const { reasons } = await load("bots: [in/*/bot]", files, (folder) =>
      symlinkSync("../ann/bot", join(folder, "in/eve/bot")),
    );
    expect(reasons.eve).toContain("link that points outside its entry");
  });

  test.each([
    ["[out/*]", "nothing matches the pattern out/*"],
    ["[{ name: x, path: in/* }]", "cannot have a name"],
    ["\n  - *.sh", "must be in quotes"],
  ])("%j is refused", async (bots, why) => {
    await expect(load(`bots: ${bots}`, CLASS)).rejects.toThrow(why);
  });
});

test("what a bot will miss in the sandbox is said before it starts", async () => {
  const files = { ...TWO, "w.bin": "", "bots/c/x.sh": "" };
  const link = (folder) => symlinkSync("../../w.bin", join(folder, "bots/c/w"));
  const { warnings } = await load("bots: [{ name: a, args: --weights=w.bin }, c]", files, link);
  expect(warnings).toEqual([
    expect.stringMatching(/^a: .*w.bin.*`read: /),
    expect.stringMatching(/^c: w is a symbolic link.*`read: /),
  ]);
  expect((await load("bots: [b, { name: c, read: [w.bin] }]", files, link)).warnings).toEqual([]);
});
