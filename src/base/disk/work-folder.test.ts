import { existsSync, readdirSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../testing/index.ts";
import { WorkFolder } from "./work-folder.ts";

test("a new folder clears away those that nobody holds, and no other", () => {
  const parent = temporaryFolder({ "work-dead/in-use": "", "work-dead/x": "", "work-other/x": "", "else/in-use": "" });
  const [first, second] = [new WorkFolder(parent, "work-"), new WorkFolder(parent, "work-")];
  expect(existsSync(first.path)).toBe(true);
  first.remove();
  expect(readdirSync(parent).sort()).toEqual(["else", "work-other", basename(second.path)].sort());
  second.remove();
});
