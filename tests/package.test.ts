import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { execa } from "execa";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { packagePath, skyVersion } from "../src/base/package.ts";

const INSTALL_MS = 400_000;
const NOBODY = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
const root = mkdtempSync(join(tmpdir(), "sky-package-"));
const installed = join(root, "mon répertoire");
const sky = join(installed, "node_modules/sky-arena");
const bin = join(sky, "bin/sky.js");
const checkout = join(root, "checkout");
const tarball = join(root, `sky-arena-${skyVersion()}.tgz`);
const NPM_FLAGS = ["--prefer-offline", "--no-audit", "--no-fund"];
const TSC_FLAGS = ["--strict", "--module", "nodenext", "--target", "es2022"];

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
  const left = /^(node_modules|dist|logs|\.git)(\/|$)/;
  cpSync(packagePath(), checkout, {
    recursive: true,
    filter: (path) => !left.test(path.slice(packagePath().length + 1)),
  });
  const commit = "git init -q && git add . && git -c user.name=Sky -c user.email=sky@example.com commit -qm Sky";
  await execa("sh", ["-c", commit], { cwd: checkout, env: { GIT_CONFIG_GLOBAL: "/dev/null" } });
  symlinkSync(packagePath("node_modules"), join(checkout, "node_modules"));
  await execa("npm", ["pack", "--pack-destination", root], { cwd: checkout });
  mkdirSync(installed);
  const nodes = Object.fromEntries(
    [22, 24].map((major) => [`node${major}`, `npm:node-linux-${process.arch}@${major}`]),
  );
  const dependencies = { "sky-arena": `file:${tarball}`, ...nodes };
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

    const vendor = readdirSync(join(sky, "dist/vendor"), { recursive: true }).filter((name) => name.endsWith(".cjs"));
    expect(vendor.length).toBeGreaterThan(5);
    const loadAll = "for (const file of process.argv.slice(1)) Object.values(require(file)).forEach((load) => load())";
    expect((await run("-e", loadAll, ...vendor.map((name) => join(sky, "dist/vendor", name)))).stderr).toBe("");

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
  await execa(packagePath("node_modules/.bin/tsc"), [...TSC_FLAGS, "main.mts"], { cwd });
  expect((await run("main.mjs")).stdout).toBe("won");
});

test("the tarball holds the manual and the schema, and no tests", () => {
  const has = (path) => existsSync(join(sky, path));
  expect(
    ["docs/protocol.md", "games/snake/README.md", "match.schema.json", "LICENSE"].filter((path) => !has(path)),
  ).toEqual([]);
  expect(["tests", "src", "logs", "games/snake/index.ts"].filter(has)).toEqual([]);
});

test("every file that the tarball's manual links to is in the tarball", () => {
  const pages = readdirSync(sky, { recursive: true }).filter((name) => /^(?!node_modules).*\.md$/.test(name));
  const links = pages.flatMap((page) =>
    [
      ...readFileSync(join(sky, page), "utf8")
        .replace(/^```.*?^```/gms, "")
        .matchAll(/\]\((?!https?:)([^)#]+)/g),
    ].map(([, path]) => join(dirname(page), path)),
  );
  expect(links).toContain("docs/viewer.png");
  expect(links.filter((path) => !existsSync(join(sky, path)))).toEqual([]);
});

test("the tarball carries the licences of the code that it bundles", () => {
  const notices = readFileSync(join(sky, "dist/THIRD-PARTY-NOTICES.txt"), "utf8");
  for (const name of ["commander", "esbuild", "fastify", "preact", "zeromq"]) expect(notices).toContain(`\n${name} `);
  expect(notices).toContain("Permission is hereby granted");
});

test("packing leaves the checkout as it was", async () => {
  expect((await execa("git", ["status", "--porcelain"], { cwd: checkout })).stdout).toBe("");
});

/** Installs under a prefix of its own, and gives npm's warnings and a shell in an empty folder. */
async function installGlobally(source) {
  const [prefix, cwd] = ["prefix-", "project-"].map((name) => mkdtempSync(join(root, name)));
  const flags = ["--global", "--prefix", prefix, "--loglevel=warn", ...NPM_FLAGS];
  const { stderr } = await execa("npm", ["install", ...flags, source], { cwd });
  const env = { PATH: `${prefix}/bin:${process.env.PATH}`, CC: "/no/compiler", SKY_CACHE: join(prefix, "cache") };
  const warnings = stderr.split("\n").filter((line) => line.startsWith("npm warn"));
  return { cwd, warnings, type: async (line) => (await execa("sh", ["-c", line], { cwd, env })).stdout };
}

test("a global install of the tarball warns of nothing, and sky link lets a project import it", async () => {
  const { cwd, warnings, type } = await installGlobally(tarball);
  expect(warnings).toEqual([]);
  expect(await type("sky new game race && sky link && node --test games/race/rules.test.mjs")).toContain("pass 3");
  writeFileSync(join(cwd, "main.mts"), PROGRAM);
  await execa(packagePath("node_modules/.bin/tsc"), [...TSC_FLAGS, "--noEmit", "main.mts"], { cwd });
});

test(
  "a global install from git plays a new game",
  async () => {
    const { warnings, type } = await installGlobally(`git+file://${checkout}`);
    // Newer versions of npm point out that they ran the build.
    expect(warnings.filter((line) => !line.startsWith("npm warn install-scripts"))).toEqual([]);
    await type("sky new game race --lang typescript");
    expect(JSON.parse(await type("sky run race.yaml --json"))).toMatchObject({ game: "race", complete: true });
  },
  INSTALL_MS,
);
