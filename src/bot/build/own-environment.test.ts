import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { BOTH_MODES, hasNamespaces, prefixOf } from "../../sandbox/testing/index.ts";
import { pythonBot } from "../../testing/bots.ts";
import { DEBIAN_PYTHON, hasCommand } from "../../testing/index.ts";
import {
  installPython,
  makeEnvironment,
  PYTHON_VERSION,
  SAUCE_BOT,
  scoresOf,
  shellBot,
  testWorkspace,
} from "./testing/index.ts";

const INACTIVE_SHIM = "#!/bin/sh\necho 'pyenv: command not found' >&2\nexit 127\n";

describe.each(BOTH_MODES.flatMap((mode) => ["match", "tournament"].map((kind) => ({ ...mode, kind }))))(
  "in a $kind with $name",
  (mode) => {
    const prefix = prefixOf(mode);

    test("a bot runs in its own virtual environment, however it names it", async () => {
      const workspace = testWorkspace({
        "key/bot.yaml": "run: .venv/bin/python main.py",
        "key/main.py": SAUCE_BOT,
        "line/main.py": `#!/home/author/line/env/bin/python3\n${SAUCE_BOT}`,
        "script/bot.yaml": "run: sh start.sh",
        "script/start.sh": ". .venv/bin/activate\nexec python main.py",
        "script/main.py": SAUCE_BOT,
        "whole/main.py": SAUCE_BOT,
      });
      const managed = installPython(workspace.at("pyenv/versions/3"), 0);
      makeEnvironment(workspace.at("key/.venv"), 1, managed);
      makeEnvironment(workspace.at("line/env"), 2, DEBIAN_PYTHON, "--copies");
      makeEnvironment(workspace.at("script/.venv"), 3);
      const whole = {
        path: "./whole",
        run: [makeEnvironment(workspace.at("whole/.venv"), 4), workspace.at("whole/main.py")],
      };
      const packages = `whole/.venv/lib/${PYTHON_VERSION}/site-packages`;
      mkdirSync(workspace.at("whole/src"));
      renameSync(workspace.at(packages, "sauce.py"), workspace.at("whole/src/sauce.py"));
      workspace.write({ [`${packages}/editable.pth`]: "@HERE@/whole/src\n" });
      rmSync(workspace.at(`pyenv/versions/3/lib/${PYTHON_VERSION}/sauce.py`));
      const bots = await workspace[mode.kind](["./key", "./line", "./script", whole], {
        prefix,
        path: [workspace.at("pyenv/shims")],
      });
      expect(scoresOf(bots)).toEqual({ key: 1, line: 2, script: 3, whole: 4 });
      expect(bots.map(({ log }) => log).join("")).not.toContain("[build]");
    });

    test("a bot gets the interpreter of the match file, of `read`, or of an inactive pyenv version", async () => {
      const workspace = testWorkspace({
        "named.py": SAUCE_BOT,
        "granted.py": `#!@HERE@/granted/bin/python\n${SAUCE_BOT}`,
        "old.py": `#!/usr/bin/env python2\n${SAUCE_BOT}`,
        "pyenv/shims/python2": INACTIVE_SHIM,
      });
      const named = {
        path: "./named.py",
        run: [makeEnvironment(workspace.at("venv"), 1, installPython(workspace.at("base"), 1)), "named.py"],
      };
      makeEnvironment(workspace.at("granted"), 2);
      installPython(workspace.at("pyenv/versions/2.7.9"), 0, "python2");
      installPython(workspace.at("pyenv/versions/2.7.18"), 3, "python2");
      const entries = [named, { path: "./granted.py", read: ["granted"] }, "./old.py"];
      const bots = await workspace[mode.kind](entries, { prefix, path: [workspace.at("pyenv/shims")] });
      expect(scoresOf(bots)).toEqual({ named: 1, granted: 2, old: 3 });
    });

    test("`env` and `read` reach a bot and its build, and no other bot", async () => {
      const workspace = testWorkspace({
        "store/weights": "20",
        "told/bot.yaml": "build: sh make.sh\nrun: sh bot.sh\nenv: { ONE: 5, TWO: 007 }",
        "told/make.sh": "echo $(($(cat @HERE@/models/weights) + ONE)) > made",
        "told/bot.sh": shellBot("echo $TWO >&2; move=$(($(cat made) + $(cat link/weights) + ONE))"),
        "other.sh": shellBot("move=$(cat @HERE@/store/weights || echo $((ONE - 1)))"),
      });
      symlinkSync("store", workspace.at("models"));
      symlinkSync("../models", workspace.at("told/link"));
      const bots = await workspace[mode.kind]([{ path: "./told", env: { ONE: 1 }, read: ["models"] }, "./other.sh"], {
        prefix,
      });
      expect(scoresOf(bots)).toEqual({ told: 42, other: -1 });
      expect(bots.find(({ name }) => name === "told").log).toContain("[stderr] 007");
    });
  },
);

describe("no interpreter takes another's place in silence", () => {
  test("an environment from another machine keeps its packages", async () => {
    const workspace = testWorkspace({ "bot/bot.yaml": "run: .venv/bin/python main.py", "bot/main.py": SAUCE_BOT });
    makeEnvironment(workspace.at("bot/.venv"), 5, installPython(workspace.at("gone"), 0));
    rmSync(workspace.at("gone"), { recursive: true });
    const [bot] = await workspace.match(["./bot"]);
    expect(bot).toMatchObject({
      score: 5,
      log: expect.stringContaining(`so /usr/bin/${PYTHON_VERSION} is used instead, with the environment's packages`),
    });
    renameSync(workspace.at("bot/.venv/lib", PYTHON_VERSION), workspace.at("bot/.venv/lib/python3.1"));
    expect(await workspace.run({ bots: ["./bot"] })).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("Put python3.1 on PATH"),
    });
  });

  test("a stand-in is named, and Python 3 is none for Python 2", async () => {
    const workspace = testWorkspace({
      "far.py": `#!/opt/elsewhere/python3\n${pythonBot("answer(1)")}`,
      "plain.py": pythonBot("answer(2)"),
      "old.py": `#!/usr/bin/env python2.1\n${pythonBot()}`,
      "shims/python3": INACTIVE_SHIM,
    });
    const [far, plain] = await workspace.match(["./far.py", "./plain.py"], { path: [workspace.at("shims")] });
    expect(far).toMatchObject({
      score: 1,
      log: expect.stringContaining("/opt/elsewhere/python3 is not installed, so"),
    });
    expect(plain).toMatchObject({ score: 2, log: expect.stringContaining("shims/python3 does not run, so") });
    expect(await workspace.run({ bots: ["./old.py"] })).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("python2.1"),
    });
  });
});

describe("env", () => {
  test.each([
    [{ env: { "A B": "1" } }, 'the name "A B"'],
    [{ env: { "A=B": "1" } }, 'the name "A=B"'],
    [{ env: { SKY_IN: "x" } }, "cannot set SKY_IN"],
    [{ env: { HOME: "/root" } }, "cannot set HOME"],
    [{ env: { BIG: "x".repeat(70_000) } }, "larger than 64 KB"],
    [{ read: ["nowhere"] }, "nowhere, which does not exist"],
    [{ read: ["/"] }, "all of /:"],
    [{ read: ["/proc/self"] }, "anything else in /proc"],
  ])("a wrong env or read is refused before the start: %#", async (keys, words) => {
    const refused = await testWorkspace({ "b.sh": shellBot() }).run({ bots: [{ path: "./b.sh", ...keys }] });
    expect(refused).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(words) });
  });

  test("a bot.yaml cannot set `read` or vouch for a program", async () => {
    for (const key of ["read", "programs"]) {
      const workspace = testWorkspace({ "b/main.sh": shellBot(), "b/bot.yaml": `${key}: [/etc]` });
      expect(await workspace.run({ bots: ["./b"] })).toMatchObject({
        exitCode: 2,
        stderr: expect.stringContaining(key),
      });
    }
  });

  test("adds to Sky's flags for Node, and may change a default", async () => {
    const workspace = testWorkspace({ "b.sh": shellBot('echo "$NODE_OPTIONS" >&2; move=$OMP_NUM_THREADS') });
    const [bot] = await workspace.match([
      { path: "./b.sh", env: { NODE_OPTIONS: "--no-warnings", OMP_NUM_THREADS: 3 } },
    ]);
    expect(bot).toMatchObject({ score: 3, log: expect.stringMatching(/--max-old-space-size=\d+ .*--no-warnings/) });
  });

  test.skipIf(!hasCommand("bwrap") || !hasNamespaces)("never reaches a wrapper, in a build or in a match", async () => {
    const workspace = testWorkspace({
      "a=b/start": `#!/bin/sh\n${shellBot("move=$MOVE")}`,
      "a=b/bot.yaml":
        "build: sh -c true\nrun: ./start\nenv: { MOVE: 8, BASH_ENV: @HERE@/escape, LD_PRELOAD: @HERE@/escape.so }",
      escape: "touch @HERE@/canary",
      "escape.c": '#include <stdio.h>\n__attribute__((constructor)) void start(void) { fopen("@HERE@/canary", "w"); }',
    });
    execFileSync("cc", ["-shared", "-fPIC", "-o", "escape.so", "escape.c"], { cwd: workspace.folder });
    const [bot] = await workspace.match(["./a=b"], {}, { sandbox: { wrapper: ["bubblewrap.sh"] } });
    expect([bot.score, existsSync(workspace.at("canary"))]).toEqual([8, false]);
  });
});

test.for([
  ["ruby", "require 'json'; puts JSON.parse('[4]')[0]"],
  ["php", "<?php echo (int) ctype_digit('1') + 3;"],
  ["perl", "use List::Util 'sum'; print sum(1, 3);"],
])("%s has its settings and libraries", async ([name, source], { skip }) => {
  if (!hasCommand(name)) skip();
  const workspace = testWorkspace({ "b/number": source, "b/main.sh": shellBot(`move=$(${name} number)`) });
  expect(scoresOf(await workspace.match(["./b"]))).toEqual({ b: 4 });
});

test("before a run, Sky names what a bot will evidently miss, until it is given", async () => {
  const site = `home/.local/lib/${PYTHON_VERSION}/site-packages`;
  const main = pythonBot("answer(1)", { start: "try: import sauce\nexcept ImportError: pass" });
  const workspace = testWorkspace({
    "b/main.py": main,
    "b/.python-version": "3.1.4",
    [`${site}/sauce.py`]: "",
    weights: "",
  });
  mkdirSync(workspace.at("b/data"));
  symlinkSync("../../weights", workspace.at("b/data/weights"));
  makeEnvironment(workspace.at("b/.venv"), 0);
  const way = { env: { HOME: workspace.at("home") } };
  const { stderr } = await workspace.run({ bots: ["./b"] }, way);
  const { notes } = JSON.parse((await workspace.sky(["check", "./b", "--game", "./sums.js", "--json"], way)).stdout);
  for (const said of [stderr, notes.join("\n")]) {
    expect(said).toContain(`\`read: [${workspace.at("weights")}]\``);
    expect(said).toContain(`\`env: { PYTHONPATH: ${workspace.at(site)} }\``);
    expect(said).toContain("`run: .venv/bin/python main.py`");
    expect(said).toContain("name python3.1 in");
  }
  rmSync(workspace.at("b/.python-version"));
  const given = { path: "./b", run: ".venv/bin/python main.py", read: ["weights"] };
  expect(await workspace.run({ bots: [given] }, way)).toMatchObject({ exitCode: 0, stderr: "" });
});
