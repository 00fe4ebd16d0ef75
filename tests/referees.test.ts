import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startArena } from "../src/arena/testing/arena.ts";
import { nim } from "../src/referee/testing/index.ts";
import { gameModule, pythonBot } from "../src/testing/bots.ts";
import { hasCommand, sky, temporaryFolder } from "../src/testing/index.ts";
import { play } from "../src/testing/match.ts";
import { until } from "../src/tournament/testing/project.ts";
import { startRedis } from "../src/tournament/testing/redis.ts";
import { getPictures, view } from "../src/viewer/testing/index.ts";

const SLOW = { timeout: 300_000 };
const FILES = {
  "games/nim/rules.py": nim(),
  "games/nim/game.yaml": "run: python3 rules.py\nplayers: { min: 2, max: 2 }",
  "games/nim/README.md": "Take the last stick.",
  "bots/one.py": pythonBot("answer(1)"),
  "bots/wise.py": pythonBot('answer(state["game_stuff"]["sticks"] % 4 or 1)'),
};

async function playTournament(flags) {
  const keys = { game: "nim", bots: ["one", "wise"], timeouts: { init: 60, move: 30 }, tournament: { games: 2 } };
  const cwd = temporaryFolder({ ...FILES, "match.yaml": JSON.stringify(keys) });
  const { stdout, stderr } = await sky(["run", "match.yaml", "--json", ...flags], { cwd });
  expect(stdout, stderr).not.toBe("");
  const { folder } = JSON.parse(stdout);
  for (const match of ["000001", "000002"]) {
    const read = (name) => readFileSync(join(folder, "matches", match, name), "utf8");
    expect(JSON.parse(read("summary.json")).bots.find(({ rank }) => rank === 1).name).toBe("wise");
    expect(read("referee.log")).toContain("heard");
  }
  return { cwd, folder };
}

test("a tournament plays its own copy of the referee", SLOW, async () => {
  const { cwd, folder } = await playTournament(["--jobs", "1"]);
  rmSync(join(cwd, "games"), { recursive: true });
  const { exitCode, stderr } = await sky(["resume", folder, "--games", "4", "--jobs", "1"], { cwd });
  expect(exitCode, stderr).toBe(0);
  expect(readFileSync(join(folder, "matches/000004/referee.log"), "utf8")).toContain("heard");
});

test.skipIf(!hasCommand("redis-server"))("a worker is sent the referee", SLOW, async () => {
  const redis = await startRedis();
  await redis.worker(["--jobs", "1"], { SKY_CACHE: temporaryFolder() });
  await playTournament(["--queue", redis.url]);
});

test("the viewer shows each seat its own view and drawing", SLOW, async () => {
  const { project } = await play({ game: "nim", bots: ["one", "wise"], files: FILES });
  const url = `${await view(join(project, "logs"))}/api/matches/match`;
  const [first, second] = [
    await getPictures(`${url}/seats/0/pictures/0`),
    await getPictures(`${url}/seats/1/pictures/0`),
  ];
  expect(second.map(({ view }) => view.sticks)).toEqual([7, 6, 4, 3, 0]);
  expect(second[1].scene.shapes[0].text).toBe(`secret ${second[1].view.secret}`);
  expect(first[1].view.secret).not.toBe(second[1].view.secret);
});

test.each([
  ["nim.py", nim("sticks + (call['moves'][seat] or 0)"), /TypeError.*The moves of that turn/s],
  ["nim.py", nim("sticks += 3"), /has not ended by turn 10000/],
  ["nim.py", nim('extra = {"spectate": os.urandom(8).hex()}'), /same seed and moves differ/],
  ["nim.js", gameModule("turn: (state) => state.missing.key"), /failed in turn\(\).*games\/nim.js:\d+/s],
])("sky check --game finds the fault of game %#", SLOW, async (file, rules, fault) => {
  const cwd = temporaryFolder({ [`games/${file}`]: rules });
  const { stdout, exitCode } = await sky(["check", "--game", "nim"], { cwd });
  expect(stdout).toMatch(fault);
  expect(exitCode).toBe(1);
});

test.each(["python", "typescript"])(
  "a new game in %s passes its check, and so does its bot",
  SLOW,
  async (language) => {
    const cwd = temporaryFolder();
    await sky(["new", "game", "race", "--lang", language], { cwd });
    expect(readFileSync(join(cwd, "games/race/README.md"), "utf8")).toContain("# race");
    expect((await sky(["check", "--game", "race", "--time", "1s"], { cwd })).stdout).toContain("race works");
    writeFileSync(join(cwd, "match.yaml"), "game: race\nbots: [starter, starter]\ntimeouts: { init: 60, move: 30 }");
    expect((await sky(["check", "starter", "--match", "match.yaml"], { cwd })).stdout).toContain("starter works");
  },
);

test("in the arena, a starter bot joins the ladder and a person plays it", SLOW, async () => {
  const games = [{ game: "nim", "house-bots": ["wise"], timeouts: { init: 60, move: 30 } }];
  const { owls, foxes, stranger } = await startArena({ games }, FILES);
  const { rules, downloads, tables, preview } = await stranger.get("/api/games/nim");
  expect([rules, tables, preview.shapes[0].text]).toEqual(["Take the last stick.", false, "7 left"]);
  const source = await stranger.get(downloads.find(({ name }) => name === "bot.py").url);
  const { bot, status } = await foxes.submit("starter", source, { language: "python" });
  expect(status).toBe("ok");
  await stranger.finished(1);
  expect((await owls.call("POST", "/api/sessions", { game: "nim" })).text).toContain("only against bots");

  const session = `/api/sessions/${(await owls.post("/api/sessions", { game: "nim", against: [bot], seat: 0 })).id}`;
  const whenWanted = () =>
    until(async () => {
      const seen = await owls.get(session);
      return (seen.players_turn.length > 0 || seen.status === "complete") && seen;
    });
  let seen = await whenWanted();
  expect(seen.scene.shapes[0].text).toBe(`secret ${seen.game_stuff.secret}`);
  while (seen.status !== "complete") {
    await owls.post(`${session}/turn`, { move: seen.game_stuff.sticks % 4 });
    seen = await whenWanted();
  }
  expect(seen.winners).toEqual(["owls"]);
});

test.each(["codingame", "brutaltester"])("for a %s game, Sky says why it writes no starter bot", async (protocol) => {
  const cwd = temporaryFolder({ "games/lines/main.py": "", "games/lines/game.yaml": `protocol: ${protocol}` });
  for (const command of [["init"], ["new", "bot", "mine"]]) {
    const { stderr, exitCode } = await sky([...command, "--game", "lines"], { cwd });
    expect([exitCode, stderr]).toEqual([2, expect.stringMatching(`cannot write a starter bot.*a ${protocol} referee`)]);
  }
  expect(readdirSync(cwd)).toEqual(["games"]);
});
