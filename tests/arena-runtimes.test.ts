import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { loadConfig } from "../src/arena/config/config.ts";
import { arenaProject, hand, openArena, QUICK_GAME, startArena } from "../src/arena/testing/arena.ts";
import { makeEnvironment } from "../src/bot/build/testing/index.ts";
import { hasCommand, temporaryFolder } from "../src/testing/index.ts";

const file = (path: string, content: string | Buffer) => ({ path, content: Buffer.from(content).toString("base64") });

test("an uploaded build reads nothing of an arena that lies inside a runtime", async () => {
  const outside = temporaryFolder();
  makeEnvironment(outside, 0);
  vi.stubEnv("PATH", `${outside}/bin:/usr/bin:/bin`);
  vi.stubEnv("TMPDIR", join(outside, "lib"));
  onTestFinished(() => vi.unstubAllEnvs());
  const project = await arenaProject({ title: "private title" }, { notes: "private notes" });
  vi.stubEnv("TMPDIR", undefined);
  writeFileSync(join(outside, "lib/open"), "open words");
  const { owls } = project.clients((await openArena(project)).url);
  const paths = [`${outside}/lib/open`, `${project.data}/arena.db`, project.config, `${project.folder}/notes`];
  const files = [
    file("bot.yaml", `build: head -c 200 ${paths.join(" ")}\nrun: sh bot.sh`),
    file("bot.sh", hand("rock")),
  ];
  const { report } = await owls.submit("nosy", undefined, { files });
  expect(report).toContain("open words");
  expect(report).not.toMatch(/SQLite|private/);
});

test("a game's env and read reach every bot, and a house bot adds its own", async () => {
  const tables = temporaryFolder({ shared: "pap" });
  const house = { name: "house", path: "./house.sh", env: { END: "" }, read: ["mine"] };
  const game = { ...QUICK_GAME, env: { TABLES: tables, END: "er" }, read: [tables], "house-bots": [house] };
  const { owls, config, folder } = await startArena({ games: [game] }, { "house.sh": hand("rock"), mine: "" });
  expect((await owls.submit("reader", hand("$(cat $TABLES/shared)$END"))).status).toBe("ok");
  expect((await loadConfig(config)).games.get(QUICK_GAME.game).houseBots).toMatchObject([
    { name: "house", env: { TABLES: tables, END: "" }, read: [tables, join(folder, "mine")] },
  ]);
  for (const [key, wrong] of Object.entries({ env: { HOME: "/" }, read: ["nowhere"] })) {
    writeFileSync(config, JSON.stringify({ games: [{ ...QUICK_GAME, [key]: wrong }] }));
    await expect(loadConfig(config)).rejects.toThrow(`games[0].${key}: `);
  }
});

test.skipIf(!hasCommand("javac"))("a JAR is taken as it is", async () => {
  const main = `class Main { public static void main(String[] args) {
    int turn = 0;
    for (var lines = new java.util.Scanner(System.in); lines.hasNextLine(); ) {
      var line = lines.nextLine();
      if (line.contains("init_bot")) System.out.println("OK");
      if (line.contains("get_move")) System.out.println("{\\"turn\\":" + ++turn + ",\\"move\\":\\"rock\\"}");
    }
  } }`;
  const cwd = temporaryFolder({ "Main.java": main });
  execFileSync("sh", ["-c", "javac Main.java && jar cfe bot.jar Main Main.class"], { cwd });
  const { owls } = await startArena({ games: [{ ...QUICK_GAME, timeouts: { init: 60, move: 30 } }] });
  const files = [file("bot.jar", readFileSync(join(cwd, "bot.jar")))];
  expect(await owls.submit("packed", undefined, { files })).toMatchObject({ status: "ok" });
});
