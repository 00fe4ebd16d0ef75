import { once } from "node:events";
import { existsSync, readdirSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { gameModule, pythonBot } from "../../testing/bots.ts";
import { hasCommand, sky, temporaryFolder } from "../../testing/index.ts";
import { play } from "../../testing/match.ts";
import { javaMainClass } from "./java-main.ts";
import { TOOL_PACKAGES } from "./languages.ts";

let cache = "";
beforeEach(() => {
  cache = temporaryFolder();
  vi.stubEnv("SKY_CACHE", cache);
  return () => vi.unstubAllEnvs();
});

const SHELL_BOT = String.raw`while read -r line; do case $line in
  *init_bot*) echo OK;;
  *get_move*) turn=$((turn + 1)); echo "{\"turn\":$turn,\"move\":$(cat number 2>/dev/null || echo 1)}";;
esac; done
`;

async function alone(files, keys = {}) {
  const match = await play({
    game: "sums",
    options: { turns: 1 },
    files: { "games/sums.js": gameModule(), ...files },
    ...keys,
  });
  return { ...match.summary.bots[0], log: match.log(0) };
}

const folderBot = (script) => ({
  "bots/b/bot.yaml": "build: sh make.sh\nrun: sh bot.sh",
  "bots/b/make.sh": script,
  "bots/b/bot.sh": SHELL_BOT,
});

describe.skipIf(!hasCommand("cc"))("a source file that does not compile", () => {
  test("is build-failed, with the compiler's message", async () => {
    const bot = await alone({ "bots/-my bot.C": "int main(void) { return oops; }" });
    expect(bot).toMatchObject({
      reason: "build-failed",
      detail: expect.stringMatching(/_my_bot\.c:1:\d+: error.*oops/),
    });
    expect(bot.log).toMatch(/turn 0 \[build\] .*oops/);
  });

  test("is stopped when it includes an endless file", async () => {
    expect((await alone({ "bots/b.c": '#include "/dev/zero"' })).reason).toBe("build-failed");
  });

  test("cannot include a file outside the bot, as it can with no sandbox", async () => {
    const files = { "bots/b.c": `#include "${temporaryFolder({ "secret.h": "canary" })}/secret.h"\nint main(void) {}` };
    expect((await alone(files, { sandbox: false })).log).toContain("canary");
    const bot = await alone(files);
    expect(bot.reason).toBe("build-failed");
    expect(bot.log).not.toContain("canary");
  });
});

describe("a folder's build", () => {
  test("runs on a copy, and what it makes is played", async () => {
    const project = temporaryFolder(folderBot("echo 41 > number; echo made"));
    const bot = await alone({}, { bots: [`${project}/bots/b`] });
    expect(bot).toMatchObject({ score: 41, log: expect.stringContaining("[build] made") });
    expect(existsSync(join(project, "bots/b/number"))).toBe(false);
  });

  test("does not see a match file that lies in the bot's folder", async () => {
    const bots = [{ path: ".", build: "sh -c 'cat match.yaml bot.sh'", run: "sh bot.sh" }];
    const { log } = await alone({ "bot.sh": SHELL_BOT }, { bots, seed: "open-sesame" });
    expect(log).toContain("[build] while read");
    expect(log).not.toContain("open-sesame");
  });

  test("is made once for processes that want it together, and again when it changes", async () => {
    const match = "game: sums\noptions: { turns: 1 }\nbots: [b, b]\ntimeouts: { init: 60, move: 30 }";
    const files = {
      ...folderBot("sleep 0.5; od -An -N3 -i /dev/urandom > number"),
      "games/sums.js": gameModule(),
      "match.yaml": match,
    };
    const scores = async (changes = {}) => {
      const { stdout } = await sky(["run", "match.yaml", "--json"], { cwd: temporaryFolder({ ...files, ...changes }) });
      return JSON.parse(stdout).bots.map(({ score }) => score);
    };
    const together = (await Promise.all([scores(), scores(), scores()])).flat();
    expect(new Set(together).size).toBe(1);
    expect(readdirSync(join(cache, "builds"))).toHaveLength(1);
    expect(await scores({ "bots/b/make.sh": "echo -5 > number" })).toEqual([-5, -5]);
  });

  test("reaches no file, link target or listener outside, as it does with no sandbox", async () => {
    const outside = temporaryFolder({ secret: "7" });
    let connections = 0;
    const server = createServer((socket) => socket.end(String(++connections))).listen(0, "127.0.0.1");
    onTestFinished(() => server.close());
    await once(server, "listening");
    const script = `cat link > found && mv found number; echo x > ${outside}/written; bash -c 'cat </dev/tcp/127.0.0.1/${server.address().port}'; true`;
    const project = temporaryFolder(folderBot(script));
    symlinkSync(join(outside, "secret"), join(project, "bots/b/link"));
    const reach = async (sandbox) => {
      const { score } = await alone({}, { bots: [`${project}/bots/b`], sandbox });
      return [score, existsSync(join(outside, "written")), connections];
    };
    expect(await reach(true)).toEqual([1, false, 0]);
    expect(await reach(false)).toEqual([7, true, 1]);
  });

  test.each([
    ["sleep 100", "timeouts.build"],
    ["yes | head -c 100000000; sleep 100", "printed more than"],
    ["rm bot.sh; exit 3", "code 3"],
  ])("%s fails", async (script, detail) => {
    const bot = await alone(folderBot(script), { timeouts: { build: detail === "timeouts.build" ? 0.3 : 60 } });
    expect(bot).toMatchObject({ reason: "build-failed", detail: expect.stringContaining(detail) });
  });

  test("that ran out of time is tried again with more", async () => {
    const bots = [`${temporaryFolder(folderBot("sleep 1"))}/bots/b`];
    expect((await alone({}, { bots, timeouts: { build: 0.05 } })).reason).toBe("build-failed");
    expect((await alone({}, { bots })).reason).toBeNull();
  });

  const tool = [...TOOL_PACKAGES.keys()].find((name) => !hasCommand(name));
  test.skipIf(tool === undefined)("with a compiler that is missing is the machine's fault", async () => {
    const files = { "bots/b/bot.yaml": `build: ${tool} build\nrun: ./b` };
    await expect(alone(files, { bots: ["b"] })).rejects.toMatchObject({
      name: "MachineError",
      message: expect.stringContaining("apt-get install"),
    });
  });
});

describe("a script", () => {
  const windows = (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
  test.each([
    ["bots/b.sh", windows(`#!/bin/sh\n${SHELL_BOT}`)],
    ["bots/b.PY", Buffer.from(windows(pythonBot("answer(1)")), "utf16le")],
    ["bots/b.py", windows(`#!/opt/elsewhere/python3.99\n${pythonBot("answer(1)")}`)],
    ["bots/random.py", pythonBot("answer(random.randint(1, 1))", { start: "import random" })],
    ["bots/b/main.py", pythonBot("answer(1)")],
  ])("%s plays as it was saved", async (path, content) => {
    const bots = [`./${path.replace("/main.py", "")}`];
    expect(await alone({ [path]: content }, { bots })).toMatchObject({ score: 1, status: "finished" });
  });

  test("in a folder with CRLF is refused with the cause", async () => {
    const files = { "bots/b/bot.yaml": "run: ./bot.sh", "bots/b/bot.sh": windows(`#!/bin/sh\n${SHELL_BOT}`) };
    await expect(alone(files)).rejects.toThrow("Windows line endings");
  });

  test("whose interpreter is missing stops the run", async () => {
    await expect(alone({ b: "#!/usr/bin/env no-such-language\n" }, { bots: ["./b"] })).rejects.toThrow(
      "no-such-language, which is not installed",
    );
  });
});

test.each([
  ["class Bot { public static void main(String[] a) {} }", "Bot.java", "Bot"],
  [
    "// public class No\npackage a.b;\npublic final class Yes { class In {} static void main() {} }",
    "Yes.java",
    "a.b.Yes",
  ],
  [
    "public class Data { char c = '}'; String s = \"}\"; }\nclass Go { public static void main(String... a) {} }",
    "Data.java",
    "Go",
  ],
])("the main class of %s", (text, file, main) => {
  expect(javaMainClass(text)).toEqual({ file, main });
});
