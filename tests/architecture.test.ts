import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../src/base/package.ts";

/** A folder may import from the rows below its own. */
const LAYERS = [
  ["cli"],
  ["index.ts"],
  ["library"],
  ["web"],
  ["arena"],
  ["viewer"],
  ["tuning"],
  ["starters", "tournament"],
  ["runner", "ratings"],
  ["match"],
  ["interface", "referee"],
  ["bot"],
  ["sandbox", "host", "terminal"],
  ["game"],
  ["base"],
];
const MAY_KNOW_GAMES = ["src/match/games/built-in-games.ts", "src/index.ts"];
/** A game names its protocols and its host, whose types name the game in turn. */
const MUTUAL_TYPES = ["src/game/game.ts"];
const IMPORT = /^(?:import|export) (?:type )?(?:[\w\s{},*$]+ from )?"([^"]+)";|\bimport\("([^"]+)"\)/gm;

const sources = ["src", "games"]
  .flatMap((folder) => readdirSync(packagePath(folder), { recursive: true }).map((name) => join(folder, name)))
  .filter((file) => /\.tsx?$/.test(file) && !/\.test\.|\/testing\/|\/testing\.ts/.test(file));

const imports = sources.flatMap((from) =>
  [...readFileSync(packagePath(from), "utf8").matchAll(IMPORT)].map(([, eager, lazy]) => {
    const name = eager ?? lazy;
    return { from, name, to: name.startsWith(".") ? join(dirname(from), name) : undefined };
  }),
);

const part = (file) => file.split("/")[1];
const layerOf = (file) => LAYERS.findIndex((folders) => folders.includes(part(file)));
const listed = (edges) => edges.map(({ from, name }) => `${from} imports ${name}`);

test("imports run one way", () => {
  const inside = imports.filter(({ from, to }) => from.startsWith("src/") && to?.startsWith("src/"));
  expect(inside.length).toBeGreaterThan(500);
  expect(sources.filter((file) => file.startsWith("src/") && layerOf(file) === -1)).toEqual([]);
  expect(listed(inside.filter(({ from, to }) => part(from) !== part(to) && layerOf(to) <= layerOf(from)))).toEqual([]);
});

test("only the list of built-in games and the public API know a game", () => {
  const knowing = imports.filter(({ from, to }) => from.startsWith("src/") && to?.startsWith("games/"));
  expect(listed(knowing.filter(({ from }) => !MAY_KNOW_GAMES.includes(from)))).toEqual([]);
});

test("a built-in game uses nothing that a user's could not", () => {
  const outward = imports.filter(
    ({ from, to }) => from.startsWith("games/") && to && !to.startsWith(`games/${part(from)}/`),
  );
  expect(listed(outward)).toEqual([]);
});

test("no folder is a heap", () => {
  const folders = sources.map((file) => dirname(file));
  const sizeOf = (folder) => folders.filter((other) => other === folder).length;
  expect([...new Set(folders)].filter((folder) => sizeOf(folder) > 18)).toEqual([]);
});

test("the arena's rules know nothing of HTTP", () => {
  const rules = imports.filter(({ from }) => from.startsWith("src/arena/") && !/\/http\/|\/serve\.ts/.test(from));
  expect(listed(rules.filter(({ to }) => to?.includes("/http/")))).toEqual([]);
});

test("no module imports itself, even lazily or for a type", () => {
  const cycles = [];
  const cleared = new Set();
  function visit(file, path) {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    if (path.includes(file) || cleared.has(file)) return;
    for (const { from, to } of imports)
      if (from === file && to && !MUTUAL_TYPES.includes(to)) visit(to, [...path, file]);
    cleared.add(file);
  }
  for (const file of sources) visit(file, []);
  expect(cycles).toEqual([]);
});
