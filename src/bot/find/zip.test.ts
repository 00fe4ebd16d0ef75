import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeEach, expect, test, vi } from "vitest";
import { InputError } from "../../base/errors.ts";
import { isInside } from "../../base/paths.ts";
import { temporaryFolder } from "../../testing/index.ts";
import { zipOf } from "../../testing/zip.ts";
import { openBot } from "./describe-bot.ts";

const link = (content) => ({ content, mode: 0o120777 });
const open = (archive) => openBot(join(temporaryFolder({ "team.zip": archive }), "team.zip"));
const listing = (folder) => readdirSync(folder, { recursive: true }).sort();

beforeEach(() => {
  vi.stubEnv("SKY_CACHE", temporaryFolder());
  return () => vi.unstubAllEnvs();
});

test("an archive is the bot in its one folder, without what macOS adds", async () => {
  const files = { "v2/": "", "v2/bot.yaml": "args: [-x]", "v2/données.txt": "", "__MACOSX/v2/._bot.yaml": "" };
  const spec = await open(zipOf(files));
  expect(spec).toMatchObject({ name: "team", args: ["-x"] });
  expect(listing(spec.path)).toEqual(["bot.yaml", "données.txt"]);
});

test("one from Windows gets its folders and its run bits", async () => {
  const { path } = await open(zipOf({ "data\\book.txt": "", engine: { content: "\x7fELF", mode: 0 } }));
  expect(listing(path)).toEqual(["data", "data/book.txt", "engine"]);
  expect(statSync(join(path, "engine")).mode & 0o7777).toBe(0o755);
});

test("an archive in an archive is opened, and a link inside it is kept", async () => {
  const { path } = await open(zipOf({ "inner.zip": zipOf({ "main.py": "", "lib/a": link("../main.py") }) }));
  expect(realpathSync(join(path, "lib/a"))).toBe(join(path, "main.py"));
});

test.each([
  ["a path that climbs", { "a/../../x.py": "" }, "not a plain relative path"],
  ["a whole path", { "/x.py": "" }, "not a plain relative path"],
  ["a link that climbs", { "main.py": "", a: link("../x") }, "a is a symbolic link that points outside the archive"],
  ["a link to a whole path", { a: link("/") }, "a is a symbolic link that points outside the archive"],
  [
    "a link that climbs through another",
    { a: link("."), b: link("a/..") },
    "b is a symbolic link that points outside the archive",
  ],
  ["a file behind a link", { a: link("b"), "a/x.py": "" }, "both a file and a folder"],
  ["too many bytes", { a: { content: "", size: 2 ** 30 } }, "more than 256 MB"],
  ["more bytes than it says", { a: { content: Buffer.alloc(2 ** 20), size: 1 } }, "too many bytes"],
  ["a damaged file", { a: { content: "x", crc: 1 } }, "a is damaged"],
  ["a password", { a: { content: "x", flags: 1, size: 1 } }, "password"],
  [
    "too many folders",
    Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`${n}/${"d/".repeat(400)}x`, ""])),
    "more than 50000 files and folders",
  ],
])("%s is refused, and nothing is written", async (_, files, why) => {
  await expect(open(zipOf(files))).rejects.toThrow(new RegExp(`team.zip cannot be unpacked: .*${why}`));
  expect(listing(process.env.SKY_CACHE)).toEqual([]);
});

test("whatever its paths and links are, none leads outside", async () => {
  const path = fc
    .array(fc.constantFrom("a", "b", "c", "..", "."), { minLength: 1, maxLength: 3 })
    .map((parts) => parts.join("/"));
  const files = fc.dictionary(path, fc.oneof(fc.constant(""), path.map(link)), { minKeys: 1, maxKeys: 3 });
  let opened = 0;
  const property = fc.asyncProperty(files, async (content) => {
    const spec = await open(zipOf(content)).catch((error) => expect(error).toBeInstanceOf(InputError) && undefined);
    if (!spec) return;
    opened++;
    const names = ["a", "b", "c"];
    const places = names.flatMap((first) => ["", ...names].map((second) => join(spec.path, first, second)));
    expect(places.filter((place) => existsSync(place) && !isInside(realpathSync(place), spec.path))).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
  expect(opened).toBeGreaterThan(20);
});

test("a damaged archive is opened or refused, never a crash", async () => {
  const whole = zipOf({ "main.py": "print(1)", "lib/a.py": "" });
  const damage = fc.tuple(fc.nat(whole.length - 1), fc.nat(255), fc.boolean());
  const property = fc.asyncProperty(damage, async ([at, byte, cut]) => {
    const damaged = cut ? whole.subarray(0, at) : Buffer.from(whole).fill(byte, at, at + 1);
    await open(damaged).catch((error) => expect(error).toBeInstanceOf(InputError));
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
