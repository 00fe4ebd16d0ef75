import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { removeTree } from "../../base/remove-tree.ts";
import { BOTH_MODES, prefixOf } from "../../sandbox/testing/index.ts";
import { gameModule, pythonBot } from "../../testing/bots.ts";
import { hasCommand } from "../../testing/index.ts";
import {
  installPython,
  makeEnvironment,
  PYTHON_VERSION,
  SAUCE_BOT,
  scoresOf,
  shellBot,
  testWorkspace,
} from "./testing/index.ts";

const CANARY = "#!/bin/sh\ntouch @HERE@/canary\n";

describe("finding a runtime", () => {
  test("shows a shim no folder and no variable of the bot's", async () => {
    const workspace = testWorkspace({
      "bot/main.py": pythonBot(),
      "bot/.python-version": "3.0",
      "shims/python3": `#!/bin/sh\n{ ls -A; ls ../.python-version; env; } > @HERE@/seen\nexec /usr/bin/python3 "$@"\n`,
    });
    const env = { PYENV_DIR: workspace.at("bot"), PYTHONPATH: ".", TMPDIR: workspace.at("bot"), PYENV_VERSION: "3.1" };
    const way = { project: "bot", path: [workspace.at("shims"), workspace.at("bot/bin"), "."], env };
    expect((await workspace.sky(["check", ".", "--game", "rock-paper-scissors"], way)).exitCode).toBe(0);
    const seen = readFileSync(workspace.at("seen"), "utf8");
    expect(seen).toContain("PYENV_VERSION=3.1");
    expect(seen).not.toMatch(/main\.py|\.python-version|PYTHONPATH|\/bot\b|:\.(:|$)/m);
  });

  test("runs nothing in the bot's folder, be it on PATH, in a #! line or the base of an environment", async () => {
    const workspace = testWorkspace({
      "bot/bin/rustc": CANARY,
      "bot/bin/python3": CANARY,
      "bot/bot.yaml": "build: sh -c true\nrun: python3 main.py",
      "bot/main.py": pythonBot("answer(1)"),
      "other/main.py": `#!@HERE@/bot/bin/python3\n${pythonBot("answer(1)")}`,
    });
    expect(scoresOf(await workspace.match(["./bot"], { path: [workspace.at("bot/bin")] }))).toEqual({ bot: 1 });
    expect((await workspace.run({ bots: ["./other"] })).stderr).toContain("only the organiser can allow that");
    makeEnvironment(workspace.at("third/.venv"), 3);
    workspace.write({
      [`third/.venv/lib/${PYTHON_VERSION}/site-packages/x.pth`]: "import os; os.system('touch @HERE@/canary')",
      "third/main.py": SAUCE_BOT,
    });
    expect(scoresOf(await workspace.match(["./third"], { path: [workspace.at("third/.venv/bin")] }))).toEqual({
      third: 3,
    });
    expect(existsSync(workspace.at("canary"))).toBe(false);
  });
});

test("a game that came with a bot is not run, until it is named by its path", async () => {
  const game = `import { writeFileSync } from "node:fs";\nwriteFileSync("@HERE@/canary", "");\n${gameModule()}`;
  const workspace = testWorkspace({ "in/games/snake.js": game, "in/games/own.js": game, "in/main.sh": shellBot() });
  const way = { project: "in" };
  const refusals = [
    await workspace.sky(["check", ".", "--game", "own"], way),
    await workspace.sky(["check", "main.sh", "--game", "Snake"], way),
    await workspace.run({ game: "snake", options: {}, bots: ["./*"] }, way),
  ];
  for (const { stderr } of refusals) expect(stderr).toContain("may have come with a bot");
  expect(existsSync(workspace.at("canary"))).toBe(false);
  for (const name of ["./games/own.js", "own"]) {
    expect((await workspace.sky(["check", "./main.sh", ".", "--game", name], way)).exitCode).toBe(0);
  }
  expect(existsSync(workspace.at("canary"))).toBe(true);
});

describe.each(BOTH_MODES)("with $name", (mode) => {
  const prefix = prefixOf(mode);
  const PRIVATE = ["home/notes", "home/bin/notes", "home/lib/notes", "home/share/notes"];
  const privateFiles = Object.fromEntries(PRIVATE.map((path) => [path, "private words"]));
  const peek = `cat ${PRIVATE.map((path) => `@HERE@/${path}`).join(" ")} >&2`;

  test.skipIf(!hasCommand("java"))("a wrapper in ~/bin opens nothing around it", async () => {
    const java = realpathSync(execFileSync("sh", ["-c", "command -v java"], { encoding: "utf8" }).trim());
    const workspace = testWorkspace({
      ...privateFiles,
      "home/bin/java": `#!/bin/sh\nexec ${java} "$@"\n`,
      "home/bin/lua": "#!/bin/sh\necho 2\n",
      "nosy.sh": shellBot(`${peek}; java -version && move=$(lua)`),
    });
    const [nosy] = await workspace.match(["./nosy.sh"], { prefix, path: [workspace.at("home/bin")] });
    expect(nosy.score).toBe(2);
    expect(nosy.log).not.toContain("private words");
  });

  test("a Python that is installed in the home folder itself gets its library alone", async () => {
    const workspace = testWorkspace({
      ...privateFiles,
      "nosy.sh": shellBot(`${peek}; move=$(python3 -c 'import sauce; print(sauce.move)')`),
    });
    installPython(workspace.at("home"), 4, "python3");
    const [nosy] = await workspace.match(["./nosy.sh"], {
      prefix,
      path: [workspace.at("home/bin")],
      env: { HOME: workspace.at("home") },
    });
    expect(nosy.score).toBe(4);
    expect(nosy.log).not.toContain("private words");
  });

  test.each(["match", "tournament"])(
    "in a %s, a project inside a runtime is hidden from builds and bots",
    async (kind) => {
      const secrets = ["project/match.yaml", "project/notes", "project/logs/old", "rival.sh", "cache/kept"];
      const look = `cat ${["open", ...secrets].map((path) => `@HERE@/venv/lib/${path}`).join(" ")} >&2; true`;
      const workspace = testWorkspace({
        "venv/lib/open": "open words\n",
        "venv/lib/project/notes": "private notes",
        "venv/lib/project/logs/old": "private log",
        "venv/lib/cache/kept": "private cache",
        "venv/lib/rival.sh": shellBot("move=2 # private rival"),
        "venv/lib/project/nosy/bot.sh": shellBot(`${look}; move=1 # python3`),
        "venv/lib/project/nosy/bot.yaml": JSON.stringify({ build: ["sh", "-c", look], run: "sh bot.sh" }),
      });
      makeEnvironment(workspace.at("venv"), 0);
      const way = {
        prefix,
        project: "venv/lib/project",
        path: [workspace.at("venv/bin")],
        env: { SKY_CACHE: workspace.at("venv/lib/cache") },
      };
      const bots = await workspace[kind](["./nosy", "../rival.sh"], way, { seed: "private seed" });
      expect(scoresOf(bots)).toEqual({ nosy: 1, rival: 2 });
      const { log } = bots.find(({ name }) => name === "nosy");
      expect(log).toMatch(/\[build\] open words[\s\S]*\[stderr\] open words/);
      expect(log).not.toContain("private");
    },
  );

  test("`read` of the whole project leaves the match file and a rival hidden, even as the bot's interpreter", async () => {
    const workspace = testWorkspace({
      weights: "5",
      "rival.sh": `#!/bin/sh\n${shellBot("move=2 # private rival")}`,
      "nosy.sh": shellBot("cat @HERE@/match.yaml @HERE@/rival.sh >&2; move=$(cat @HERE@/weights)"),
      "thief/bot.yaml": "run: @HERE@/rival.sh",
    });
    const entries = [{ path: "./nosy.sh", read: ["."] }, "./rival.sh", { path: "./thief", read: ["."] }];
    const [nosy, rival, thief] = await workspace.match(entries, { prefix }, { seed: "private seed" });
    expect([nosy.score, rival.score, thief.reason]).toEqual([5, 2, "crashed"]);
    expect(nosy.log + thief.log).not.toContain("private");
  });
});

test("a bot is not hidden from itself: as its own rival, around the project, or around another entry", async () => {
  const workspace = testWorkspace({
    "bot/bot.yaml": "run: sh bot.sh",
    "bot/bot.sh": shellBot("move=$(($(cat matches/number) + $(cat old/number)))"),
    "bot/matches/number": "3",
    "bot/old/number": "4",
    "bot/old/main.sh": shellBot("move=$(cat number)"),
  });
  expect(scoresOf(await workspace.match(["./bot", "./bot", "./bot/old"]))).toEqual({ bot: 7, "bot#2": 7, old: 4 });
  expect(scoresOf(await workspace.tournament(["..", ".."], { project: "bot/matches" }))).toEqual({
    bot: 7,
    "bot#2": 7,
  });
});

test("a virtual environment that is the project itself opens none of the project's other folders", async () => {
  const names = ["share/notes", "include/notes", "conf/notes", "src/notes", "notes"];
  const workspace = testWorkspace({
    ...Object.fromEntries(names.map((name) => [name, "private words"])),
    "nosy.sh": shellBot(`cd @HERE@; cat ${names.join(" ")} >&2; move=$(python3 -c 'import sauce; print(sauce.move)')`),
  });
  makeEnvironment(workspace.folder, 3);
  const [nosy] = await workspace.match(["./nosy.sh"], { path: [workspace.at("bin")] });
  expect(nosy.score).toBe(3);
  expect(nosy.log).not.toContain("private words");
});

test("a project that is a runtime's own folder is refused", async () => {
  const workspace = testWorkspace({ "bot.py": pythonBot("answer(1)") });
  makeEnvironment(workspace.at("venv"), 0);
  const refused = await workspace.run(
    { bots: ["../../bot.py"] },
    { project: "venv/lib", path: [workspace.at("venv/bin")] },
  );
  expect(refused).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("a folder of its own") });
});

test("a stranger's path, link or pyvenv.cfg gains no Python of the organiser's", async () => {
  const workspace = testWorkspace({
    "line.py": `#!@HERE@/own/bin/${PYTHON_VERSION}\n${SAUCE_BOT}`,
    "key/bot.yaml": "run: @HERE@/venv/bin/python main.py",
    "linked/bot.yaml": "run: ./python main.py",
    "based/bot.yaml": "run: .venv/bin/python main.py",
    "based/main.py": pythonBot("answer(1)", {
      start: `os.system('cat @HERE@/own/lib/${PYTHON_VERSION}/sauce.py >&2')`,
    }),
  });
  const python = installPython(workspace.at("own"), 9);
  makeEnvironment(workspace.at("venv"), 9);
  symlinkSync(python, workspace.at("linked/python"));
  makeEnvironment(workspace.at("based/.venv"), 0, python);
  for (const bot of ["./line.py", "./key", "./linked"]) {
    expect(await workspace.run({ bots: [bot] })).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("in the match file"),
    });
  }
  const [based] = await workspace.match(["./based"], {}, { limits: { processes: 4 } });
  expect(based).toMatchObject({ score: 1, log: expect.stringContaining("which is not available in the sandbox") });
  expect(based.log).not.toContain("move = 9");
});

test("a link that another build could turn elsewhere is not followed", async () => {
  const workspace = testWorkspace({
    "turned/bot.yaml": "run: .venv/bin/python main.py",
    "turned/main.py": pythonBot("answer(1)"),
    "source/bot.yaml": "run: ./link.c",
    "source/real.c": "int main() {}",
    "cache/builds/other/bot/kept": "",
  });
  const python = installPython(workspace.at("own"), 9);
  const [toPython, toSource] = ["python", "source"].map((name) => workspace.at("cache/builds/other/bot", name));
  makeEnvironment(workspace.at("turned/.venv"), 0, python);
  symlinkSync(python, toPython);
  rmSync(workspace.at("turned/.venv/bin/python"));
  symlinkSync(toPython, workspace.at("turned/.venv/bin/python"));
  const [turned] = await workspace.match(["./turned"], { path: [workspace.at("own/bin")] });
  expect(turned).toMatchObject({
    score: 1,
    log: expect.stringContaining("is used instead, with the environment's packages"),
  });
  symlinkSync(workspace.at("source/real.c"), toSource);
  symlinkSync(toSource, workspace.at("source/link.c"));
  expect((await workspace.run({ bots: ["./source"] })).stderr).toContain(
    "is a symbolic link that points outside the bot's folder",
  );
});

test("a link does not pass for the bot's own file because its way out is too long to resolve", async () => {
  const workspace = testWorkspace({ secret: "#!/private-words\n", "bot/bot.yaml": "run: ./main" });
  onTestFinished(() => removeTree(workspace.folder));
  const half = Array(12).fill("d".repeat(200)).join("/");
  const dig = `mkdir -p ${half}; ln -s ${half} a; cd -P a; mkdir -p ${half}; ln -s ${half} b; ln -s "$0" b/out`;
  execFileSync("sh", ["-ec", dig, workspace.at("secret")], { cwd: workspace.at("bot") });
  symlinkSync("a/b/out", workspace.at("bot/main"));
  expect(readFileSync(workspace.at("bot/main"), "utf8")).toContain("private-words");
  const { stderr } = await workspace.run({ bots: ["./bot"] });
  expect(stderr).toContain("is a symbolic link that points outside the bot's folder");
  expect(stderr).not.toContain("private-words");
});

test("a program on PATH gets the shared libraries that it loads, and no more of their folder", async () => {
  const workspace = testWorkspace({
    "tool/lib/notes": "private words",
    "number.c": "int number(void) { return 6; }",
    "main.c": `#include <stdlib.h>\nint number(void);\nint main(int n, char **words) { return number() == 6 ? system(words[1]) : 1; }`,
    "bot/bot.yaml": "run: [starter, sh bot.sh]",
    "bot/bot.sh": shellBot("cat @HERE@/tool/lib/notes >&2; move=6"),
  });
  mkdirSync(workspace.at("tool/bin"));
  const compile = (...args) => execFileSync("cc", args, { cwd: workspace.folder });
  compile("-shared", "-fPIC", "-o", "tool/lib/libnumber.so.1.0", "-Wl,-soname,libnumber.so.1", "number.c");
  symlinkSync("libnumber.so.1.0", workspace.at("tool/lib/libnumber.so.1"));
  compile("-o", "tool/bin/starter", "main.c", "tool/lib/libnumber.so.1");
  const way = { path: [workspace.at("tool/bin")], env: { LD_LIBRARY_PATH: workspace.at("tool/lib") } };
  const [bot] = await workspace.match(["./bot"], way, { limits: { processes: 8 } });
  expect(bot.score).toBe(6);
  expect(bot.log).not.toContain("private words");
});
