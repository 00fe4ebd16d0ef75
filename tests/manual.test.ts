import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { YamlFile } from "../src/base/yaml-file.ts";
import { botFileSchema } from "../src/bot/find/bot-schema.ts";
import { matchFileSchema, matchJsonSchema } from "../src/match/config/match-schema.ts";
import { findGame, loadGame } from "../src/match/games/game-source.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";

const PAGES = [
  "README.md",
  ...["docs", "games"].flatMap((folder) =>
    readdirSync(packagePath(folder), { recursive: true }).map((name) => join(folder, name)),
  ),
].filter((page) => page.endsWith(".md"));

const read = (page) => readFileSync(packagePath(page), "utf8");
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);
const prose = (page) => read(page).replace(/^```.*?^```/gms, "");

/** A project in which `sky-arena` is installed. */
function project(files) {
  const folder = temporaryFolder(files);
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(packagePath(), join(folder, "node_modules/sky-arena"));
  return folder;
}

describe("every page", () => {
  test("links to pages and headings that exist, and the README to every page", () => {
    const anchors = (page) =>
      [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
    const broken = PAGES.flatMap((page) =>
      [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return existsSync(packagePath(target)) && (!anchor || anchors(target).includes(anchor))
          ? []
          : `${page}: ${link}`;
      }),
    );
    expect(broken).toEqual([]);
    expect(PAGES.filter((page) => page.startsWith("docs/") && !read("README.md").includes(`(${page})`))).toEqual([]);
  });

  test("sends a user only to files that the package has", () => {
    const shipped = [...JSON.parse(read("package.json")).files, "README.md", "LICENSE"].map(
      (pattern) => new RegExp(`^${pattern.replaceAll("*", "[^/]*")}(/|$)`),
    );
    const missing = PAGES.filter((page) => !/architecture|performance/.test(page)).flatMap((page) => {
      const links = [...prose(page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, path]) => join(dirname(page), path));
      const sources = read(page).match(/\b(src|tests)\/[\w/.-]+/g) ?? [];
      return [...links, ...sources.filter((path) => existsSync(packagePath(path)))]
        .filter((path) => !shipped.some((pattern) => pattern.test(path)))
        .map((path) => `${page}: ${path}`);
    });
    expect(missing).toEqual([]);
  });

  test("uses commands and flags that Sky has", async () => {
    const calls = PAGES.flatMap((page) => [...read(page).matchAll(/(?:^|`|&& )sky ((?:new )?[a-z]+)([^`#&\n]*)/gm)]);
    expect(calls.length).toBeGreaterThan(50);
    const helps = new Map();
    // The flags of these two are their games' own.
    for (const [call, command, rest] of calls.filter(([, name]) => name !== "host" && name !== "watch")) {
      if (!helps.has(command)) helps.set(command, (await sky([...command.split(" "), "--help"])).stdout);
      expect(helps.get(command), call).toContain(`Usage: sky ${command}`);
      for (const flag of rest.match(/--[a-z-]+/g) ?? []) expect(helps.get(command), call).toContain(flag);
    }
  });

  test("shows match files that Sky reads", async () => {
    const files = PAGES.flatMap((page) =>
      blocks(page, "yaml")
        .filter((text) => /^game: /m.test(text))
        .map((text) => new YamlFile(page, text)),
    );
    expect(files.length).toBeGreaterThan(5);
    for (const file of files) {
      const source = await findGame(file.read(matchFileSchema).game, ".").catch(() => undefined);
      if (source) file.read((await loadGame(source)).options, ["options"]);
    }
    expect(new YamlFile("bots.md", blocks("docs/bots.md", "yaml")[0]).read(botFileSchema).build).toEqual(["make"]);
  });
});

test("the protocol's bot, dropped in bots/, passes its check and plays", async () => {
  const [bot] = blocks("docs/protocol.md", "python");
  expect(bot.trim().split("\n").length).toBeLessThanOrEqual(10);
  const [match] = blocks("docs/match-file.md", "yaml");
  const cwd = temporaryFolder({ "bots/paper.py": bot, "match.yaml": match.replace("learner", "paper") });
  expect((await sky(blocks("docs/protocol.md", "sh")[0].trim().split(" ").slice(1), { cwd })).stdout).toContain(
    "paper works",
  );
  const { bots } = JSON.parse((await sky(["run", "match.yaml", "--json"], { cwd })).stdout);
  expect(bots).toMatchObject([
    { name: "paper", penalty: 0 },
    { name: "cautious", status: "finished" },
  ]);
});

test("the library's example prints what it says", async () => {
  const [code] = blocks("docs/library.md", "js");
  const { stdout } = await execa(process.execPath, ["main.mjs"], { cwd: project({ "main.mjs": code }) });
  expect(stdout.split("\n")).toEqual([...code.matchAll(/; \/\/ (.*)/g)].map(([, printed]) => printed));
});

test("the reference's game passes its own tests, and plays", async () => {
  const examples = blocks("docs/writing-a-game.md", "ts");
  const [rules, tests] = ["defineGame({", "fuzzGame(nim)"].map((part) => examples.find((code) => code.includes(part)));
  const cwd = project({ "games/nim.ts": rules, "games/nim.test.ts": tests });
  await execa(
    packagePath("node_modules/.bin/esbuild"),
    ["games/nim.test.ts", "--bundle", "--platform=node", "--format=esm", "--packages=external", "--outfile=test.mjs"],
    { cwd },
  );
  await execa(process.execPath, ["test.mjs"], { cwd });
  await sky(["init", "--game", "nim"], { cwd });
  expect(JSON.parse((await sky(["run", "match.yaml", "--json"], { cwd })).stdout)).toMatchObject({
    game: "nim",
    complete: true,
  });
});

test("the match file of npm start plays", async () => {
  const { stdout } = await sky([
    "run",
    packagePath("match.yaml"),
    "--json",
    "--seed",
    "1",
    "--logs",
    temporaryFolder(),
  ]);
  expect(JSON.parse(stdout).bots).toMatchObject([{ status: "finished" }, { status: "finished" }]);
});

test("match.schema.json is what npm run schema writes", () => {
  expect(JSON.parse(read("match.schema.json"))).toEqual(matchJsonSchema());
});
