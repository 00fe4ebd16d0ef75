import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../testing/index.ts";
import { isLocked, openDatabase, takeLock } from "./database.ts";

const FIRST = "CREATE TABLE notes (text TEXT); INSERT INTO notes VALUES ('kept')";
const SECOND = "ALTER TABLE notes ADD COLUMN stars INTEGER DEFAULT 3";

test("migrations run once each, and one that fails changes nothing", () => {
  const path = join(temporaryFolder(), "file: odd?.db");
  openDatabase(path, [FIRST]).close();
  expect(() => openDatabase(path, [FIRST, SECOND, "NONSENSE"])).toThrow("syntax error");
  expect(openDatabase(path, [FIRST]).prepare("SELECT * FROM notes").all()).toEqual([{ text: "kept" }]);
  expect(openDatabase(path, [FIRST, SECOND]).prepare("SELECT * FROM notes").all()).toEqual([
    { text: "kept", stars: 3 },
  ]);
  expect(() => openDatabase(path, [FIRST])).toThrow("written by a newer version of Sky");
});

test("a lock has one holder at a time", () => {
  const path = join(temporaryFolder(), "lock");
  const release = takeLock(path);
  expect([isLocked(path), takeLock(path), isLocked(path)]).toEqual([true, undefined, true]);
  release?.();
  expect(isLocked(path)).toBe(false);
  expect(takeLock(path)).toBeTypeOf("function");
});
