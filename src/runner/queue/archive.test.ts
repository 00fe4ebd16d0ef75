import { chmodSync, existsSync, readdirSync, readFileSync, readlinkSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { BotFile } from "../../bot/find/bot-files.ts";
import { temporaryFolder } from "../../testing/index.ts";
import { extract, pack, packPath, unpack } from "./archive.ts";
import { Delivery } from "./delivery.ts";
import { parseAddress } from "./link.ts";

const ROOT: BotFile = { path: "", kind: "folder" };
const file = (path: string, bytes = 0): BotFile => ({ path, kind: "file", bytes, executable: false });

test("a folder arrives as it left, but for special mode bits", () => {
  const source = temporaryFolder({ "bin/run me": "#!/bin/sh\n", "data/π\n": new Uint8Array([0, 10, 255]), empty: "" });
  chmodSync(join(source, "bin/run me"), 0o4700);
  symlinkSync("/nowhere", join(source, "link"));
  const copy = join(temporaryFolder(), "copy");
  const packed = packPath("head", source);
  extract(unpack(packed), copy);
  expect(packPath("head", copy)).toEqual(packed);
  expect([...readFileSync(join(copy, "data/π\n"))]).toEqual([0, 10, 255]);
  expect(statSync(join(copy, "bin/run me")).mode & 0o4100).toBe(0o100);
  expect(readlinkSync(join(copy, "link"))).toBe("/nowhere");
});

test("no listing writes outside its folder, by its names or through its links", () => {
  const outside = temporaryFolder({ "canary/.keep": "" });
  const path = fc
    .array(fc.constantFrom("a", "b", "..", ".", ""), { minLength: 1, maxLength: 3 })
    .map((parts) => parts.join("/"));
  const target = fc.constantFrom(join(outside, "canary"), join(outside, "canary/new"));
  const entry = fc.oneof(
    path.map((name) => file(name)),
    fc.record({ path, kind: fc.constant("folder" as const) }),
    fc.record({ path, kind: fc.constant("link" as const), target }),
  );
  let run = 0;
  const property = fc.property(fc.array(entry, { maxLength: 4 }), (entries) => {
    try {
      extract(unpack(pack(null, [ROOT, ...entries])), join(outside, `copy${run++}`));
    } catch (error) {
      expect(String(error)).toMatch(/outside itself|EEXIST/);
    }
    expect(readdirSync(join(outside, "canary"))).toEqual([".keep"]);
    expect(readdirSync(outside).filter((name) => !/^(copy|canary)/.test(name))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a replay that grew under one attempt is continued by it, and replaced by another", () => {
  const folder = join(temporaryFolder(), "match");
  const replay = () => readFileSync(join(folder, "replay.jsonl.gz"), "utf8");
  const link: BotFile = { path: "link", kind: "link", target: folder };
  const finished = (text: string) => unpack(pack(null, [ROOT, link, file("replay.jsonl.gz", 4)], [Buffer.from(text)]));
  const delivery = new Delivery(folder);
  delivery.grow("first", 0, Buffer.from("ab"));
  delivery.grow("first", 3, Buffer.from("d"));
  expect(replay()).toBe("ab");
  delivery.finish("first", finished("abcd"), undefined);
  expect(replay()).toBe("abcd");
  delivery.finish("second", finished("wxyz"), undefined);
  expect([replay(), existsSync(join(folder, "link"))]).toEqual(["wxyz", false]);
});

test("an address is shown without its password", () => {
  expect(parseAddress("rediss://me:p%40ss@[::1]:7000/2")).toEqual({
    label: "rediss://[::1]:7000/2",
    options: { host: "::1", port: 7000, db: 2, username: "me", password: "p@ss", tls: {} },
  });
  for (const url of [
    "localhost:6379",
    "http://:p@ss@localhost",
    "redis://localhost?password=p@ss",
    "redis://:%@localhost",
  ]) {
    expect(() => parseAddress(url)).toThrow(/^The queue must be a URL like (?!.*p@ss)/);
  }
});
