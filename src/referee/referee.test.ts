import { readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { GameError, InputError, SandboxLost } from "../base/errors.ts";
import { GameRun } from "../game/game-run.ts";
import { readInput } from "../library/input.ts";
import { verifyReplay } from "../library/records.ts";
import { findGame, loadGame } from "../match/games/game-source.ts";
import { echoingBot, gameModule, messagesIn, pythonBot } from "../testing/bots.ts";
import { temporaryFolder } from "../testing/index.ts";
import { play } from "../testing/match.ts";
import { killLauncherUntil } from "../tournament/testing/launchers.ts";
import { codinGame, HIGHER_NUMBER, lineBot, nim } from "./testing/index.ts";

const refereeLog = (folder) => readFileSync(join(folder, "referee.log"), "utf8");
const inputOf = async (folder, bot) => await text(readInput(folder, bot));

function playNim({ onTurn = undefined, yaml = "", second = "answer(2)", ...keys } = {}, options = {}) {
  const files = {
    "games/nim/rules.py": nim(onTurn),
    "games/nim/game.yaml": `run: python3 rules.py\noptions: { sticks: 7, kept: true }\n${yaml}`,
    "bots/one.py": echoingBot("answer(1)"),
    "bots/two.py": pythonBot(second),
  };
  return play({ game: "nim", bots: ["one", "two"], files, ...keys }, options);
}

describe("Sky's protocol", { timeout: 120_000 }, () => {
  test("a lone file plays a match with fog, which verifies", async () => {
    const files = { "games/nim.py": nim(), "bots/one.py": echoingBot("answer(1)") };
    const { summary, folder, frames, log } = await play({ game: "nim", bots: ["one", "one", "one"], files });
    expect(summary.bots.map(({ rank }) => rank)).toEqual([1, 2, 2]);
    expect((await frames())[1]).toMatchObject({ view: { sticks: 6 }, scene: { shapes: [{ text: "6 left" }] } });
    expect(JSON.stringify(await frames())).not.toContain("secret");
    const secrets = [0, 1].map((seat) => messagesIn(log(seat)).find(({ state }) => state).state.game_stuff.secret);
    expect(new Set(secrets).size).toBe(2);
    expect(refereeLog(folder)).toContain('heard {"call":"turn","turn":2,"moves":[null,1,null],"left":[]}');
    expect(await verifyReplay(folder)).toEqual({ turns: 7, complete: true, difference: null });
  });

  test("refused moves are faults, and enough in a row disqualify", async () => {
    const keys = { second: 'answer("x")', penalties: { "disqualify-after": 2 }, options: { sticks: 8 } };
    const { summary, folder, log } = await playNim(keys);
    expect(summary.bots[1]).toMatchObject({
      invalid_moves: 2,
      reason: "too-many-faults",
      disqualified_turn: 4,
      rank: 2,
    });
    expect(log(1)).toContain("invalid-move: take 1 to 3");
    expect(refereeLog(folder)).toContain('"options":{"sticks":8,"kept":true}');
    expect(refereeLog(folder)).toContain('"turn":5,"moves":[1,null],"left":[1]');
    expect((await verifyReplay(folder)).difference).toBeNull();
    expect(await inputOf(folder, "two")).toContain("take 1 to 3");
  });

  test("its time is no bot's, and no bot reads its files", async () => {
    const second = 'answer(2 if not os.path.exists(os.path.dirname(__file__) + "/../games/nim/rules.py") else 0)';
    const keys = { onTurn: "time.sleep(1.2)", second, options: { sticks: 3 }, timeouts: { move: 1 } };
    const { summary } = await playNim(keys);
    expect(summary.bots.map(({ penalty }) => penalty)).toEqual([0, 0]);
  });

  test.each([
    ["crashes", 'raise ValueError("boom")', /exited with code 1.*ValueError: boom/s],
    ["exits", "sys.exit()", /exited with code 0/],
    ["hangs", "time.sleep(60)", /no answer within 1 s.*heard/s],
    ["floods", 'sys.stdout.write("x" * 10**7)', /more than 64 KB in one call/],
    ["chats", 'print("debug")', /not a JSON object.*debug/],
    ["miscounts", 'extra = {"scores": [1]}', /scores must be 2 finite numbers.*heard/s],
    ["shows no view", 'extra = {"views": None}', /needs a view/],
    ["takes too much memory", "held = b'x' * 2**28", /`limits.memory` in its game.yaml/],
  ])("one that %s fails the match as the game's fault", async (_, onTurn, why) => {
    const yaml = "timeouts: { move: 1s }\nlimits: { reply: 64KB, memory: 128MB }";
    const error = await playNim({ onTurn, yaml }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(GameError);
    expect(error.message).toContain('The game nim failed in the call "turn" on turn 1');
    expect(error.message).toMatch(why);
  });

  test("wrong options and a wrong game.yaml are the user's fault", async () => {
    await expect(playNim({ options: { sticks: 0 } })).rejects.toEqual(new InputError("nim: sticks must be at least 1"));
    await expect(playNim({ yaml: "players: { min: 3, max: 2 }" })).rejects.toThrow(/game.yaml:3: players: min is 3/);
  });

  test("a match that is interrupted does not wait for it", async () => {
    const stop = new AbortController();
    const onStart = () => setTimeout(() => stop.abort(new Error("stopped")), 500);
    const keys = { onTurn: "time.sleep(600)", yaml: "timeouts: { move: 600s }" };
    await expect(playNim(keys, { signal: stop.signal, onStart })).rejects.toThrow("stopped");
  });

  test("a sandbox that is ended from outside is not the game's fault", async () => {
    const game = await loadGame(await findGame("nim", temporaryFolder({ "games/nim.py": nim("time.sleep(60)") })));
    const run = await GameRun.open(game, {}, 2, 1, { sandbox: true });
    let failure: unknown;
    run.playRefereed([1, null], []).catch((error) => {
      failure = error;
    });
    await killLauncherUntil(process.pid, () => failure);
    await run.close();
    expect(failure).toBeInstanceOf(SandboxLost);
  });

  test("an invalid scene is reported with the values that are allowed", async () => {
    const onTurn = 'extra = {"scene": {"width": 1, "height": 1, "shapes": [{"kind": "star"}]}}';
    const { summary } = await playNim({ onTurn });
    expect(summary.warnings).toEqual([expect.stringMatching(/turn 1 is invalid: scene.shapes.0.kind.*square, circle/)]);
  });

  test("so is an invalid scene of one seat", async () => {
    const onTurn = 'extra = {"scenes": [None, {"width": 1, "height": 1, "shapes": [{"kind": "star"}]}]}';
    const { summary } = await playNim({ onTurn });
    expect(summary.warnings).toEqual([expect.stringMatching(/for seat 1 on turn 1 is invalid: .*square, circle/)]);
  });

  test("an option may be spelled otherwise than in game.yaml", async () => {
    const { folder } = await playNim({ options: { Sticks: 1 } });
    expect(refereeLog(folder)).toContain('"options":{"sticks":1,"kept":true}');
  });

  test("an option that is given in two spellings is refused", async () => {
    await expect(playNim({ options: { sticks: 1, Sticks: 2 } })).rejects.toThrow(/Sticks: this key is given twice/);
  });
});

describe("a module", { timeout: 120_000 }, () => {
  const playSums = (fields) =>
    play({
      game: "sums",
      bots: ["one"],
      files: { "games/sums.js": gameModule(fields), "bots/one.py": pythonBot("answer(1)") },
    });

  test("has its invalid scene reported", async () => {
    const { summary } = await playSums(
      'draw: () => ({ width: 1, height: 1, shapes: [{ kind: "circle", x: 0, y: 0, color: "grey" }] })',
    );
    expect(summary.warnings).toEqual([expect.stringMatching(/shapes.0.color.*ground, ink, gray/)]);
  });

  test("has its error placed by file and line", async () => {
    const fields = 'turn() {\n\nthrow new Error("boom"); }';
    const line =
      gameModule(fields)
        .split("\n")
        .findIndex((code) => code.includes("boom")) + 1;
    await expect(playSums(fields)).rejects.toThrow(`games/sums.js:${line}`);
  });
});

describe("games of plain lines", { timeout: 120_000 }, () => {
  function playLines(rules, yaml, answers, keys = {}) {
    const bots = Object.fromEntries(answers.map((answer, seat) => [`bots/b${seat}.py`, lineBot(answer)]));
    const files = { "games/lines/main.py": rules, "games/lines/game.yaml": yaml, ...bots };
    return play({ game: "lines", bots: answers.map((_, seat) => `b${seat}`), files, ...keys });
  }
  const slow = "time.sleep(0.8 * (round == 1)); print(10 ** round); print(0)";

  test("codingame: options, set-up, monitoring, and the referee's limits", async () => {
    const keys = { timeouts: { init: undefined, move: undefined }, options: { level: 2 } };
    const answers = ['print("1\\r[[INIT] 0]\\u2028x"); print(2)', slow];
    const { summary, folder, frames, log } = await playLines(codinGame(500), "protocol: codingame", answers, keys);
    // The late lines of round 1 must not answer round 2.
    expect(summary.bots.map(({ score, no_moves }) => [score, no_moves])).toEqual([
      [9, 0],
      [100, 1],
    ]);
    expect(refereeLog(folder)).toMatch(/INIT \['2', 'seed=\d+', 'level=2'\]/);
    expect(refereeLog(folder)).toMatch(/SET_PLAYER_OUTPUT \['\d+', '1 \[\[INIT\] 0\] x', '2'\]/);
    expect(log(1)).toContain("you are 1");
    expect((await frames())[2].view).toBe(
      "Output of seat 1:\n1\n0\nSummary:\nseat 1 has 1\nInput to seat 1:\nyou are 1\nround 0\n",
    );
    expect((await verifyReplay(folder)).difference).toBeNull();
    expect(await inputOf(folder, "b1")).toBe("you are 1\nround 0\nround 1\nround 2\n");
  });

  test("codingame: the match file's limits come first, and a bot that is out times out", async () => {
    const { summary } = await playLines(codinGame(10), "protocol: codingame", [slow, "sys.exit(3)"]);
    expect(summary.bots.map(({ game_score, reason }) => [game_score, reason])).toEqual([
      [111, null],
      [-3, "crashed"],
    ]);
  });

  test("codingame: with time banks, a bot's input is told again as it was sent", async () => {
    const echo = 'print("round", round, file=sys.stderr, flush=True)';
    const answers = [`${echo}; print(1); print(2)`, `${echo}; time.sleep(60 * round); print(1); print(2)`];
    const bots = ["b0", { name: "b1", timeouts: { bank: 0.5 } }];
    const keys = { bots, timeouts: { move: undefined, bank: 60, increment: 1 } };
    const { summary, folder, frames, log } = await playLines(codinGame(10), "protocol: codingame", answers, keys);
    expect(summary.bots.map(({ no_moves }) => no_moves > 0)).toEqual([false, true]);
    expect((await frames()).at(-2).banks[0]).toBeGreaterThan(60);
    const heard = [...log(0).matchAll(/\[stderr\] (.*\n)/g)].map(([, line]) => line).join("");
    expect([heard, await inputOf(folder, "b0")]).toEqual(Array(2).fill("you are 0\nround 0\nround 1\nround 2\n"));
    expect(await inputOf(folder, "b1")).toBe("you are 1\nround 0\nround 1\nround 2\n");
  });

  test("codingame: FAIL is the game's fault", async () => {
    const rules = 'print("[[FAIL] 2]\\njava.lang.Oops\\n at here", flush=True); input()';
    await expect(playLines(rules, "protocol: codingame", ["pass"])).rejects.toThrow(
      /"start" before turn 1.*java.lang.Oops/s,
    );
  });

  test("codingame: a 64-bit seed is never rounded", async () => {
    const playSeed = (seed) =>
      playLines(codinGame(500), "protocol: codingame", ["print(1); print(2)"], { options: { seed } });
    await expect(playSeed(2 ** 62)).rejects.toThrow(/options.seed would lose digits.*quotes/);
    expect(refereeLog((await playSeed("-8234567890123456789")).folder)).toContain("seed=-8234567890123456789");
  });

  test("brutaltester: a bot cannot give commands through a referee that passes its line on", async () => {
    const rules = `input()
print("###Input 0\\nyou are 0\\nround 0\\n###Output 0 1", flush=True)
print("###Input 1", input(), "###End 1 0", sep="\\n")`;
    const { summary } = await playLines(rules, "protocol: brutaltester", ['print("###End 0 1")', "pass"]);
    expect(summary.bots.map(({ rank }) => rank)).toEqual([2, 1]);
    expect(summary.bots[0].first_fault.why).toContain("only the referee may write ### commands");
  });

  test("brutaltester: a last line needs no newline", async () => {
    const rules = 'input(); print("###End 1 0", end="")';
    const { summary } = await playLines(rules, "protocol: brutaltester", ["pass", "pass"]);
    expect(summary.bots.map(({ rank }) => rank)).toEqual([2, 1]);
  });

  test("brutaltester: places with ties, and a seed only when asked for", async () => {
    const answers = ["print(1)", "print(5)", "print(1)"];
    const plain = await playLines(HIGHER_NUMBER, "protocol: brutaltester", answers);
    expect(plain.summary.bots.map(({ rank }) => rank)).toEqual([2, 1, 2]);
    expect(refereeLog(plain.folder)).toMatch(/heard ###Start 3.*###Error 0 a complaint/s);
    const seeded = await playLines(HIGHER_NUMBER, "protocol: brutaltester\nsend-seed: true", answers);
    expect(refereeLog(seeded.folder)).toMatch(/heard ###Seed \d+/);
    expect((await verifyReplay(seeded.folder)).difference).toBeNull();
  });

  test("brutaltester: a bot that fails loses at once", async () => {
    const { summary, folder } = await playLines(
      HIGHER_NUMBER,
      "protocol: brutaltester",
      ["print(1)", "time.sleep(60)"],
      { timeouts: { init: 2, move: 2 } },
    );
    expect(summary.bots.map(({ rank, no_moves }) => [rank, no_moves])).toEqual([
      [1, 0],
      [2, 1],
    ]);
    expect((await verifyReplay(folder)).difference).toBeNull();
  });
});
