import { chmodSync, cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { packagePath, skyVersion } from "../src/base/package.ts";

const INSTALL_MS = 400_000;
const NOBODY = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
const root = mkdtempSync(join(tmpdir(), "sky-package-"));
const installed = join(root, "mon répertoire");
const bin = join(installed, "node_modules/sky-arena/bin/sky.js");
const NPM_FLAGS = ["--prefer-offline", "--no-audit", "--no-fund"];

const PROGRAM = `import { defineGame, runMatch, type Summary, z } from "sky-arena";
import type { Scene } from "sky-arena/game";
import { listen } from "sky-arena/host";

const timeouts = { init: "60s", move: 30 };
const summary: Summary = await runMatch({ game: "connect-four", bots: ["minimax", "random"], seed: 1, timeouts });
// @ts-expect-error A summary has no such key.
summary.winner;
// @ts-expect-error There is no such clock.
export const wrong = () => runMatch({ game: "snake", clock: "sundial" });
export const used: [Scene | undefined, ...unknown[]] = [undefined, defineGame, z, listen];
console.log(summary.bots[0]?.game_status);
`;

beforeAll(async () => {
  // Packing builds again, which must not pull the bundle from under the other tests.
  const copy = join(root, "checkout");
  const left = /^(node_modules|dist|logs|\.git)(\/|$)/;
  cpSync(packagePath(), copy, { recursive: true, filter: (path) => !left.test(path.slice(packagePath().length + 1)) });
  symlinkSync(packagePath("node_modules"), join(copy, "node_modules"));
  await execa("npm", ["pack", "--pack-destination", root], { cwd: copy });
  mkdirSync(installed);
  const nodes = Object.fromEntries(
    [22, 24].map((major) => [`node${major}`, `npm:node-linux-${process.arch}@${major}`]),
  );
  const dependencies = { "sky-arena": `file:../sky-arena-${skyVersion()}.tgz`, ...nodes };
  writeFileSync(join(installed, "package.json"), JSON.stringify({ type: "module", dependencies }));
  await execa("npm", ["install", "--ignore-scripts", "--no-bin-links", ...NPM_FLAGS], { cwd: installed });
  cpSync(process.execPath, join(installed, "node"));
  chmodSync(root, 0o755);
  await execa("chmod", ["-R", "a+rX,a-w", installed]);
}, INSTALL_MS);

afterAll(async () => {
  await execa("chmod", ["-R", "u+w", root]);
  rmSync(root, { recursive: true, force: true });
});

/** An ordinary user with an empty folder, no compiler, and the install read-only. */
function stranger(node) {
  const cwd = mkdtempSync(join(root, "ma soirée "));
  chmodSync(cwd, 0o777);
  const env = { PATH: "/usr/bin:/bin", HOME: cwd, CC: "/no/compiler" };
  return { cwd, run: (...args) => execa(join(installed, node), args, { cwd, env, extendEnv: false, ...NOBODY }) };
}

describe.each([
  ["this Node", "node"],
  ["Node 22", "node_modules/node22/bin/node"],
  ["Node 24", "node_modules/node24/bin/node"],
])("the tarball on %s", (_, node) => {
  test("plays a sandboxed match and a tournament, and shows them", async () => {
    const { cwd, run } = stranger(node);
    expect((await run(bin, "--version")).stdout).toBe(skyVersion());
    await run(bin, "init");
    const match = await run(bin, "run", "match.yaml", "--json");
    expect(match.stderr).toBe("");
    expect(JSON.parse(match.stdout)).toMatchObject({
      sandbox: expect.arrayContaining(["seccomp"]),
      bots: [{ status: "finished" }, { status: "finished" }],
    });

    writeFileSync(join(cwd, "typed.ts"), 'const word: string = "OK"; console.log(word); process.stdin.resume();');
    writeFileSync(join(cwd, "cup.yaml"), "game: connect-four\nbots: [random, ./typed.ts]\ntournament: { games: 2 }");
    expect(JSON.parse((await run(bin, "run", "cup.yaml", "--json")).stdout)).toMatchObject({
      complete: true,
      standings: [{ name: "random", wins: 2 }, { disqualified: 0 }],
    });

    const viewing = run(bin, "view", "--port", "0", "--no-open");
    onTestFinished(() => viewing.kill() && viewing.catch(() => {}));
    const { value: url } = await viewing.iterable().next();
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text())[1];
    expect((await fetch(new URL(script, url))).status).toBe(200);
    expect(await (await fetch(new URL("/api/runs", url))).text()).toContain("connect-four");
  });
});

test.skipIf(!existsSync("/usr/games/stockfish"))("the tarball tests one chess engine against another", async () => {
  const { cwd, run } = stranger("node");
  for (const name of ["new", "old"]) cpSync("/usr/games/stockfish", join(cwd, name));
  writeFileSync(join(cwd, "book.epd"), "7k/8/6K1/8/8/8/8/R7 w - -\n");
  const flags = ["--tc", "10+0.1", "--openings", "book.epd", "--sprt", "--games", "2", "--jobs", "1", "--json"];
  expect(JSON.parse((await run(bin, "play", "chess", "./new", "./old", ...flags)).stdout)).toMatchObject({
    standings: [{ wins: 1 }, { wins: 1 }],
  });
  expect((await run(bin, "matches", "--pgn")).stdout.match(/1\. Ra8# /g)).toHaveLength(2);
});

test("a TypeScript program imports the tarball with its types, and runs a match", async () => {
  const { cwd, run } = stranger("node");
  symlinkSync(join(installed, "node_modules"), join(cwd, "node_modules"));
  writeFileSync(join(cwd, "main.mts"), PROGRAM);
  const flags = ["--strict", "--module", "nodenext", "--target", "es2022", "main.mts"];
  await execa(packagePath("node_modules/.bin/tsc"), flags, { cwd });
  expect((await run("main.mjs")).stdout).toBe("won");
});

test("the tarball holds the manual and the schema, and no tests", () => {
  const has = (path) => existsSync(join(installed, "node_modules/sky-arena", path));
  expect(
    ["docs/protocol.md", "games/snake/README.md", "match.schema.json", "LICENSE"].filter((path) => !has(path)),
  ).toEqual([]);
  expect(["tests", "src", "logs", "games/snake/index.ts"].filter(has)).toEqual([]);
});
