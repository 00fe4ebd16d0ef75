import fc from "fast-check";
import { expect, test } from "vitest";
import { Decoder } from "./decode.ts";
import { BOT_LANGUAGES, generateBot } from "./generate.ts";
import { gameModule } from "./languages/typescript-types.ts";
import { parseInterface } from "./parse.ts";
import { interfaceText, NAMES, valuesOf } from "./testing/arbitraries.ts";
import { buildBot, encodeCalls, typeErrors } from "./testing/index.ts";

/** Cases that random generation would seldom produce. */
const CORNERS = `type Wide = enum { ${Array.from({ length: 300 }, (_, tag) => `V${tag}`).join(",")} };
type Note = enum { ClassVar, Text { text: str, bits: [bool] }, Text_val, Wide { Wide: Wide, made: [[bool; 2]] } };
function wide = (echo: [Wide; 30]) -> [Wide; 30];
function note = (a: [u8], b: [u8], echo: [Note]) -> [Note];
function first = () -> [Note; 2];`;

// SKY_TEST_SEED=n tries other interfaces.
const seed = Number(process.env.SKY_TEST_SEED ?? 5);
const texts = fc.sample(interfaceText(16), { seed, numRuns: 6, unbiased: true }).map((text) => `${text}\n${CORNERS}`);

const everyName = (make: (name: string) => string) => NAMES.map(make).join(" ");
const AWKWARD = {
  "awkward types": `${everyName((name) => `type ${name} = struct { ${name}: u8 };`)}
    type Plain = enum { ${everyName((name) => `${name},`)} };
    type Full = enum { ${everyName((name) => `${name} { ${name}: ${name} },`)} };
    type All = struct { ${everyName((name) => `${name}: [${name}; 1],`)} plain: [Plain; 50], full: [Full; 50] };
    function all = (${everyName((name) => `${name}: ${name},`)} echo: All) -> All;
    function blank = (${everyName((name) => `${name}: u8,`)}) -> All;`,
  "awkward functions": `type Box = struct { all: [f32; 9] };
    ${everyName((name) => `function ${name} = (${name}: u8, box: Box) -> [Box; 1];`)}`,
};

/** The skeleton, in which each function that has an `echo` returns it. */
const echoing = (skeleton: string) => skeleton.replace(/(\becho\b.*\n.*\n\s*return ).*?(;?)$/gm, "$1echo$2");

function defaultOf(type) {
  const record = (fields) => Object.fromEntries(fields.map((field) => [field.name, defaultOf(field.type)]));
  if (type.kind === "builtin") return { str: "", bool: false, u64: 0n, i64: 0n }[type.name] ?? 0;
  if (type.kind === "alias") return defaultOf(type.target);
  if (type.kind === "array") return Array(type.length ?? 0).fill(defaultOf(type.element));
  if (type.kind === "struct") return record(type.fields);
  const [{ name: kind, fields }] = type.variants;
  return type.plain ? kind : { kind, ...(fields.length > 0 && { data: record(fields) }) };
}

const cases = Object.entries({ python: 6, typescript: 6, cpp: 2 }).flatMap(([language, count]) =>
  [...texts.slice(0, count).map((text, at) => [`random interface ${at}`, text]), ...Object.entries(AWKWARD)].map(
    (named) => [language, ...named],
  ),
);

test.each(cases)("%s returns random values of %s unchanged", async (language, _name, text) => {
  const model = parseInterface(text);
  const calls = model.functions.flatMap(({ parameters }, index) => {
    const values = fc.tuple(...parameters.map(({ type }) => valuesOf(type)));
    return fc.sample(values, { seed: seed + index, numRuns: 6 }).map((sample) => [index, sample]);
  });
  const bot = await buildBot(model, language, echoing(BOT_LANGUAGES[language].skeleton(model)));
  const { replies, log, exitCode } = await bot.run(encodeCalls(model, calls));
  expect([bot.warnings, log, exitCode]).toEqual(["", "", 0]);

  const decoder = new Decoder(Infinity);
  decoder.push(replies);
  for (const [index, values] of calls) {
    const { name, parameters, result } = model.functions[index];
    if (!result) continue;
    expect(decoder.read(result), name).toEqual(parameters.at(-1)?.name === "echo" ? values.at(-1) : defaultOf(result));
  }
  expect(decoder.unfinished).toBe(0);
});

test("all the TypeScript of random interfaces passes a strict compiler", async () => {
  const files = [...texts, ...Object.values(AWKWARD)].flatMap((text, at) =>
    Object.entries({ ...generateBot(text, "typescript"), "game.ts": gameModule(parseInterface(text), text) }).map(
      ([name, source]) => [`${at}/${name}`, source],
    ),
  );
  expect(await typeErrors(Object.fromEntries(files))).toEqual([]);
});
