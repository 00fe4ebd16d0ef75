import { spawnSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  statfsSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { removeTree } from "../../base/remove-tree.ts";
import { BOTH_MODES, prefixOf } from "../../sandbox/testing/index.ts";
import { DEBIAN_PYTHON } from "../../testing/index.ts";
import { snapshotBots } from "../../tournament/snapshot.ts";
import { BOUND_BY_MODES, scoresOf, shellBot, testWorkspace } from "./testing/index.ts";

const DIG = 'import os\nfor _ in range(25): os.mkdir("d" * 200); os.chdir("d" * 200)\n';

const built = (name: string, script: string) => ({
  [`${name}/bot.yaml`]: "build: sh make.sh\nrun: sh bot.sh",
  [`${name}/make.sh`]: script,
  [`${name}/bot.sh`]: shellBot(),
  [`${name}/dig.py`]: DIG,
});

/** Node's own removal fails on what these tests leave. */
function roughWorkshop(files: Record<string, string>) {
  const workspace = testWorkspace(files);
  onTestFinished(() => removeTree(workspace.folder));
  return workspace;
}

describe.each([
  { name: "its own user", prefix: [] },
  ...(BOUND_BY_MODES.length > 0 ? [{ name: "a user whom modes bind", prefix: BOUND_BY_MODES }] : []),
])("for Sky as $name", ({ prefix }) => {
  test("whatever a build leaves behind costs that bot alone", async () => {
    const scripts = {
      deep: "python3 dig.py; exit 1",
      closed: "mkdir -p a/b; touch a/b/c \"$(printf '\\377')\"; chmod 000 a/b/c a/b a .; exit 1",
      unreadable: "chmod 000 bot.sh",
      huge: "echo exit > bot.sh; truncate -s 500M bot.sh",
      pipe: "rm bot.sh; ln -s /dev/stdin bot.sh; echo exit > /dev/null; exit 1",
      loop: "rm bot.sh; ln -s bot.sh bot.sh",
    };
    const workspace = roughWorkshop(
      Object.assign(
        { "honest.sh": shellBot() },
        ...Object.entries(scripts).map(([name, script]) => built(name, script)),
      ),
    );
    const bots = ["./honest.sh", ...Object.keys(scripts).map((name) => `./${name}`)];
    const { standings, matches, failed } = await workspace.json(
      { bots, tournament: { format: "gauntlet", games: 2 } },
      { prefix },
    );
    expect({ matches, failed: failed.count }).toEqual({ matches: 12, failed: 0 });
    expect(standings.find(({ name }) => name === "honest").wins).toBe(12);
  });

  test("a shim that does not run costs no bot that can do without it", async () => {
    const shim = "#!/bin/sh\nexit 127\n";
    const shims = Object.fromEntries(["python", "java", "rustc", "cargo", "go"].map((name) => [`shims/${name}`, shim]));
    const workspace = testWorkspace({
      ...shims,
      ...built("made", "true"),
      "talks.sh": shellBot("move=2 # python, java"),
    });
    expect(
      scoresOf(await workspace.tournament(["./made", "./talks.sh"], { prefix, path: [workspace.at("shims")] })),
    ).toEqual({
      made: 1,
      talks: 2,
    });
  });

  test("a sparse script of 3 GB costs that bot alone, and its copy takes no room", async () => {
    const workspace = testWorkspace({
      "honest.sh": shellBot(),
      "huge/bot.yaml": "run: sh bot.sh",
      "huge/bot.sh": "exit 1\n",
    });
    truncateSync(workspace.at("huge/bot.sh"), 3 * 2 ** 30);
    const { folder, standings } = await workspace.json(
      { bots: ["./honest.sh", "./huge"], tournament: { games: 2 } },
      { prefix },
    );
    expect(standings[0]).toMatchObject({ name: "honest", wins: 2 });
    const { size, blocks } = statSync(join(folder, "bots/2/huge/bot.sh"));
    expect([size, blocks < 10_000]).toEqual([3 * 2 ** 30, true]);
  });
});

test("sources that cannot be copied for a build cost that bot alone", async () => {
  const workspace = roughWorkshop({
    ...built("closed", "true"),
    ...built("deep", "true"),
    ...built("named", "true"),
    "honest.sh": shellBot(),
  });
  chmodSync(workspace.at("closed/dig.py"), 0);
  spawnSync(DEBIAN_PYTHON, ["-c", DIG], { cwd: workspace.at("deep") });
  writeFileSync(Buffer.concat([Buffer.from(workspace.at("named/caf")), Buffer.of(0xe9)]), "");
  const bots = await workspace.match(["./closed", "./deep", "./named", "./honest.sh"], { prefix: BOUND_BY_MODES });
  expect(scoresOf(bots)).toEqual({
    closed: expect.stringContaining("dig.py is not readable"),
    deep: expect.stringContaining("a path of more than 2048 bytes"),
    named: expect.stringContaining("is not UTF-8"),
    honest: 1,
  });
});

test("a bot that a tournament cannot copy carries the reason, and the others are copied", () => {
  const workspace = roughWorkshop({ "deep/main.sh": "", "honest.sh": "" });
  spawnSync(DEBIAN_PYTHON, ["-c", DIG], { cwd: workspace.at("deep") });
  const specs = ["deep", "honest.sh"].map((name) => ({ name, path: workspace.at(name), args: [] }));
  const [deep, honest] = snapshotBots(specs, workspace.at("run"), []);
  expect([deep.defect, honest.defect]).toEqual([expect.stringContaining("could not be copied"), undefined]);
  expect(existsSync(workspace.at("run", honest.path))).toBe(true);
});

test("a bot that starts only where it lies, or whose source cannot be named, costs that bot alone", async () => {
  const longest = `named/${"a".repeat(252)}.cc`;
  const workspace = testWorkspace({
    "honest.sh": shellBot(),
    "rooted/bot.yaml": "run: ./main",
    "rooted/main": "#!top@HERE@/rooted/interpreter\n",
    "rooted/interpreter": "#!/bin/sh\n",
    [longest]: "int main() {}",
  });
  symlinkSync("/", workspace.at("rooted/top"));
  expect(scoresOf(await workspace.tournament(["./honest.sh", "./rooted", "./named"]))).toEqual({
    honest: 1,
    rooted: expect.stringContaining("Its copy for the tournament cannot start"),
    named: expect.stringContaining("that name is too long"),
  });
});

test("removing a tree follows no link", () => {
  const workspace = testWorkspace({ "kept/file": "", "tree/file": "" });
  symlinkSync("../kept", workspace.at("tree/link"));
  symlinkSync("kept", workspace.at("link"));
  for (const name of ["tree", "link", "absent"]) removeTree(workspace.at(name));
  expect([readdirSync(workspace.folder), readdirSync(workspace.at("kept"))]).toEqual([["kept"], ["file"]]);
});

const { bavail, bsize } = statfsSync(tmpdir());
const hasRoom = bavail * bsize > 2 ** 31;
const UNSHARE = ["unshare", process.getuid?.() === 0 ? "-m" : "-rm"];
const mayMount = spawnSync(UNSHARE[0], [UNSHARE[1], "mount", "-t", "tmpfs", "none", "/mnt"]).status === 0;

describe.each(BOTH_MODES)("a build's disk, with $name", (mode) => {
  test.skipIf(!mayMount).each([
    ["keeps what it wrote", "head -c 6000000 /dev/zero > big"],
    ["deletes what it wrote", "head -c 6000000 /dev/zero > big || { rm big; exit 1; }"],
    ["ends well even so", "head -c 6000000 /dev/zero > big 2> /dev/null; true"],
  ])("is the machine's failure, and is not remembered, when it runs full and the build %s", async (_, script) => {
    const workspace = testWorkspace(built("b", script));
    mkdirSync(workspace.at("cache/builds"), { recursive: true });
    // In a mount namespace of the test's own, Sky runs on 4 MB and then again on 40.
    const twice =
      'mount -t tmpfs -o size=4m none "$0" && { "$@"; echo "exit $?" >&2; mount -o remount,size=40m "$0" && "$@"; }';
    const prefix = [...UNSHARE, "sh", "-c", twice, workspace.at("cache/builds"), ...prefixOf(mode)];
    const { stdout, stderr } = await workspace.run({ bots: ["./b"] }, { prefix });
    expect(stderr).toMatch(/filled up during its build.*SKY_CACHE[\s\S]*exit 1/);
    expect(JSON.parse(stdout).bots[0]).toMatchObject({ reason: null, score: 1 });
  });

  test.skipIf(!hasRoom)("is not full because the build says so, or fills its own allowance", async () => {
    const workspace = testWorkspace({
      ...built("liar", "echo 'cc1: ENOSPC: No space left on device' >&2; exit 1"),
      ...built("glutton", "head -c 600000000 /dev/zero > big"),
      ...built(
        "scratch",
        "cd $TMPDIR; i=0; while [ $i -lt 20000 ]; do i=$((i + 1)); echo > $i || exit 1; done; sleep 5; exit 1",
      ),
    });
    const bots = await workspace.match(["./liar", "./glutton", "./scratch"], { prefix: prefixOf(mode) });
    expect(bots.map(({ reason }) => reason)).toEqual(["build-failed", "build-failed", "build-failed"]);
  });
});
