import { chmodSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../base/errors.ts";
import { splitLine } from "../../bot/find/bot-schema.ts";
import { gameModule } from "../../testing/bots.ts";
import { temporaryFolder } from "../../testing/index.ts";
import { loadMatchFile } from "./match-file.ts";

const BOTS = { "bots/alpha.sh": "", "bots/snake/beta.sh": "" };

async function load(text, files = BOTS) {
  const folder = temporaryFolder({ ...files, "match.yaml": text });
  const file = await loadMatchFile(join(folder, "match.yaml"));
  return JSON.parse(JSON.stringify(file).replaceAll(folder, ""));
}

const refusal = (text, files) =>
  load(text, files).then(
    () => "accepted",
    (error) =>
      error instanceof InputError ? error.message.replace(/\/\S*sky-test-\w+\//g, "") : Promise.reject(error),
  );

test("only the game is required", async () => {
  const file = await load("game: snake", {
    ...BOTS,
    "bots/README.md": "",
    "bots/zappy/other.sh": "",
    "bots/.hidden.sh": "",
  });
  expect(file.bots.map(({ name }) => name)).toEqual(["beta", "alpha"]);
  expect(file.seed).toMatch(/^[0-9a-f]{32}$/);
  expect(file).toMatchObject({ logs: "/logs", hidden: expect.arrayContaining(["/match.yaml", "/logs"]) });
  expect(file.settings).toEqual({
    timeouts: { init: 5, move: 1 },
    clock: "fair",
    suspend: true,
    penalties: { "invalid-move": 2, "no-move": 1, "disqualify-after": 10, "max-faults": "never" },
    limits: { memory: 512 * 2 ** 20, threads: 64, log: 2 ** 20, reply: 2 ** 20 },
    sandbox: true,
  });
});

test("bots are found by exact name, by path and in the long form", async () => {
  const { bots } = await load(
    `game: snake
bots:
  - alpha
  - alpha
  - .\\my bot\\x.sh
  - greedy
  - { name: tuned, path: my, args: [--depth, 3, 007] }`,
    {
      "bots/alpha.sh": "",
      "bots/alpha2.sh": "",
      "bots/snake/alpha.sh": "",
      "my bot/x.sh": "",
      "my/bot.yaml": "run: sh 'the bot.sh' --fast\nargs: [a]\ntransport: FIFO",
    },
  );
  expect(bots.map(({ name, path }) => `${name} ${path.replace(/.*(\/bots\/snake\/greedy)/, "$1")}`)).toEqual([
    "alpha /bots/snake/alpha.sh",
    "alpha#2 /bots/snake/alpha.sh",
    "x /my bot/x.sh",
    "greedy /bots/snake/greedy.py",
    "tuned /my",
  ]);
  expect(bots[4]).toMatchObject({
    run: ["sh", "the bot.sh", "--fast"],
    args: ["--depth", "3", "007"],
    transport: "fifo",
  });
});

describe("a file as people save it", () => {
  const CLEAN = `game: rock-paper-scissors
options: { rounds: 7 }
bots: [alpha, alpha]
seed: 42
timeouts:
  move: 0.5
suspend: false
clock: cpu
penalties: { no-move: 3, max-faults: never }
limits: { memory: 256MB }
`;
  const utf16 = Buffer.from(`\ufeff${CLEAN}`, "utf16le");
  test.each([
    ["a BOM", `\ufeff${CLEAN}`],
    ["UTF-16", utf16],
    ["big-endian UTF-16", Buffer.from(utf16).swap16()],
    ["a legacy code page", Buffer.from(`# déjà vu\n${CLEAN}`, "latin1")],
    ["CRLF and trailing spaces", CLEAN.replaceAll("\n", "  \r\n")],
    ["no-break spaces", CLEAN.replaceAll(" ", "\u00a0")],
    ["capitals", CLEAN.toUpperCase().replaceAll("ALPHA", "alpha")],
    ["underscores", CLEAN.replaceAll("-", "_")],
    ["no for false", CLEAN.replace("false", "No")],
    ["500 ms", CLEAN.replace("0.5", "500 ms")],
    ["0,5s", CLEAN.replace("0.5", "0,5s")],
    ["256 MiB", CLEAN.replace("256MB", "256 MiB")],
    ["a quoted number", CLEAN.replace("7", '"7"')],
  ])("with %s reads as the clean one", async (_, saved) => {
    expect(await load(saved)).toEqual(await load(CLEAN));
  });

  test("as JSON with tabs", async () => {
    const { parse } = await import("yaml");
    expect(await load(JSON.stringify(parse(CLEAN), null, "\t"))).toEqual(await load(CLEAN));
  });

  test("a seed too long for a number loses no digit", async () => {
    expect((await load("game: snake\nseed: 123456789012345678901234567890")).seed).toBe(
      "123456789012345678901234567890",
    );
  });
});

describe("a wrong file", () => {
  test.each([
    ["", "match.yaml:1: game: this is missing: expected a string."],
    ["game: snak", 'match.yaml:1: game: There is no game "snak". Did you mean "snake"?'],
    ["game: snake\ntimeout: 1", 'match.yaml:2: timeout: this key is unknown. Did you mean "timeouts"?'],
    [
      "game: snake\nbots:\n  - beta\n  - alpah",
      'match.yaml:4: bots[1]: There is no bot "alpah" in bots/snake/ or bots/. Did you mean "alpha"?',
    ],
    ["game: snake\noptions:\n  sise: 9", 'match.yaml:3: options.sise: this key is unknown. Did you mean "size"?'],
    ["game: rock-paper-scissors\noptions:\n  rounds: 0", "match.yaml:3: options.rounds: expected at least 1, not 0."],
    [
      "game: snake\nclock: fiar",
      'match.yaml:2: clock: expected one of fair, cpu, wall, not "fiar". Did you mean "fair"?',
    ],
    ["game: snake\ntimeouts:\n  move: soon", "match.yaml:3: timeouts.move: expected a time such as 500ms or 2s"],
    ["game: snake\ntimeouts:\n  move: 1,000ms", "match.yaml:3: timeouts.move: expected a time"],
    ["game: snake\ntimeouts: { move: 0,5s }", "match.yaml:2: timeouts.5s: inside { } a comma ends a value"],
    ["game: snake\nlimits: { memory: 512 }", "match.yaml:2: limits.memory: expected a size such as 64MB, from 1 MB"],
    ["game: snake\npenalties: { max-faults: 0 }", "match.yaml:2: penalties.max-faults: expected at least 1, not 0."],
    ["game: snake\nseed: 1\nSeed: 2", "match.yaml:3: seed: this key is given twice."],
    ["game: snake\nbots: alpha", 'match.yaml:2: bots: expected a list, not "alpha".'],
    ["game: snake\nbots: [alpha]", "match.yaml:2: bots: snake is for 2 to 8 players, but the match has 1 bot."],
    [
      "game: snake\nbots:\n  - name: alpha\n    transport: udp",
      "match.yaml:4: bots[0].transport: expected one of stdio, fifo, zmq",
    ],
    [
      "game: snake\nbots:\n  - name: alpha\n    protocol: tcp",
      'match.yaml:4: bots[0].protocol: snake has no protocol "tcp"',
    ],
    ["game: snake\nbots:\n  - name: ../alpha", "a name cannot be a path"],
    ["game: snake\nbots: [./gone.py]", "match.yaml:2: bots[0]: gone.py does not exist."],
    ["game: snake\nbots: [./match.yaml]", "match.yaml cannot be run"],
    ["game: snake\nbots:\n  - { name: alpha, run: a && b }", "&& needs a shell"],
    ["game: snake\nsandbox: { wrapper: [nowhere] }", "match.yaml:2: sandbox.wrapper: nowhere is neither"],
    ["```yaml\ngame: snake\n```", "match.yaml:1: the lines that begin with ``` are Markdown"],
    ["game: snake\nbots:\n\t- alpha", "match.yaml:3: this is not valid YAML"],
    ["game: “snake”", "curly quotes"],
    ["- snake", "match.yaml:1: expected a mapping of keys to values"],
    [Buffer.from("game: snake\nseed: é", "latin1"), "match.yaml:2: seed: the file is not UTF-8"],
  ])("%j", async (text, message) => {
    expect(await refusal(text)).toContain(message);
  });

  const layers = Array.from({ length: 12 }, (_, n) => `  a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`);
  test.each([
    ["size", `game: snake\n#${"x".repeat(300_000)}`, "the limit is 262144"],
    ["nested lists", `game: ${"[".repeat(100_000)}`, "nested more than 32 levels deep"],
    ["nested dashes", `bots:\n  ${"- ".repeat(100_000)}x`, "nested more than 32 levels deep"],
    ["aliases", `game: snake\noptions:\n  a0: &a0 x\n${layers.join("\n")}`, "limit of 100000 values"],
    ["an alias in itself", "game: snake\noptions: &a { a: *a }", "nested more than 32 levels deep"],
  ])("past the limit of %s", async (_, text, message) => {
    expect(await refusal(text)).toContain(message);
  });

  test("whatever is typed into it is read or refused, never a crash", async () => {
    const pieces = ["game", "snake", "bots", "alpha", "options", "size", "limits", "seed", "__proto__", "1e999", "~"];
    const marks = [": ", "\n", "\n  ", "- ", "[", "]", "{", "}", ", ", "&a ", "*a ", '"', "? ", "!!set ", "|"];
    const text = fc.array(fc.constantFrom(...pieces, ...marks), { maxLength: 14 });
    const property = fc.asyncProperty(text, async (parts) => {
      expect(await refusal(`game: snake\n${parts.join("")}`)).toMatch(/^accepted$|^match\.yaml:\d+: /);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe("a stranger's bot", () => {
  const MATCH = "game: snake\nbots: [theirs, theirs]";

  test("may set no limit, name or path", async () => {
    for (const key of ["limits: { memory: 9GB }", "name: x", "path: /", "sandbox: false"]) {
      expect(await refusal(MATCH, { "bots/theirs/bot.yaml": `run: sh x\n${key}` })).toMatch(
        /bot\.yaml:2: \w+: this key is unknown/,
      );
    }
  });

  test("may run nothing of the user's by a path or a link", async () => {
    const folder = temporaryFolder({
      "match.yaml": MATCH,
      "mine.sh": "#!/bin/sh",
      "bots/theirs/bot.yaml": "run: ../../mine.sh",
      "bots/linked/bot.yaml": "run: ./link.sh",
    });
    chmodSync(join(folder, "mine.sh"), 0o755);
    await expect(loadMatchFile(join(folder, "match.yaml"))).rejects.toThrow("only the organiser can allow that");
    symlinkSync(join(folder, "mine.sh"), join(folder, "bots/linked/link.sh"));
    const other = temporaryFolder({ "match.yaml": `game: snake\nbots: [${folder}/bots/linked]` });
    await expect(loadMatchFile(join(other, "match.yaml"))).rejects.toThrow(
      "a symbolic link that points outside the bot's folder",
    );
  });

  test("a line splits into the words that were quoted", () => {
    const quote = (word) => `"${word.replace(/["\\]/g, "\\$&")}"`;
    const roundTrip = fc.property(fc.array(fc.string()), (words) => {
      expect(splitLine(words.map(quote).join("  "))).toEqual(words);
    });
    fc.assert(roundTrip, { seed: 1 });
  });
});

describe("a user's game", () => {
  test.each([
    ["export default {}", "is not a game: it needs a name"],
    [gameModule("turn: undefined"), "it needs the callback turn()"],
    [gameModule("defaults: { limits: { memory: 'lots' } }"), "defaults.limits.memory: expected a size"],
    ["const = 1", "games/sums.ts:1:7: Expected identifier"],
    [
      gameModule("initialize() { throw new InvalidOptions('too cramped'); }"),
      "match.yaml:1: options: sums: too cramped",
    ],
  ])("is refused with its cause", async (source, message) => {
    expect(await refusal("game: sums", { ...BOTS, "games/sums.ts": source })).toContain(message);
  });

  test("may be a folder with imports of its own, saved on Windows, and bring its defaults", async () => {
    const index = `import { move } from "./pace.ts";\n${gameModule("defaults: { timeouts: { move } }")}`;
    const files = {
      ...BOTS,
      "games/sums/index.ts": Buffer.from(`\ufeff${index}`, "utf16le"),
      "games/sums/pace.ts": "export const move: string = '9s';",
    };
    expect((await load("game: sums\ntimeouts: { init: 2 }", files)).settings.timeouts).toEqual({ init: 2, move: 9 });
  });
});
