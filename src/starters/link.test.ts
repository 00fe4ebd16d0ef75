import { existsSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../base/package.ts";
import { temporaryFolder } from "../testing/index.ts";
import { linkSky } from "./link.ts";

const LINK = "node_modules/sky-arena";

test("it links the running Sky once, and names it in no package.json", () => {
  const folder = temporaryFolder();
  expect(linkSky(folder)).toMatch(/^Linked /);
  expect(linkSky(folder)).toContain("already this Sky");
  expect(realpathSync(join(folder, LINK))).toBe(realpathSync(packagePath()));
  expect(existsSync(join(folder, "package.json"))).toBe(false);
});

test("it replaces a link to a Sky that has moved, and says so", () => {
  const folder = temporaryFolder();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(join(folder, "gone"), join(folder, LINK));
  expect(linkSky(folder)).toContain(`instead of ${join(folder, "gone")}`);
  expect(realpathSync(join(folder, LINK))).toBe(realpathSync(packagePath()));
});

test("it leaves an installed copy, a file in the way and Sky's own folder alone", () => {
  const folder = temporaryFolder({ [`${LINK}/package.json`]: "{}" });
  expect(() => linkSky(folder)).toThrow("is not a link");
  expect(readFileSync(join(folder, LINK, "package.json"), "utf8")).toBe("{}");
  expect(() => linkSky(temporaryFolder({ node_modules: "" }))).toThrow(/Cannot link.*node_modules/);
  expect(linkSky(packagePath())).toContain("Sky itself");
  expect(existsSync(packagePath(LINK))).toBe(false);
});
