import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";

const COMMANDS = readdirSync(packagePath("src/cli/commands"), { recursive: true }).flatMap(
  (file) => /(\w+)\.ts$/.exec(file)?.[1] ?? [],
);

test("sky --help lists every command", async () => {
  const { stdout, exitCode } = await sky(["--help"]);
  expect(exitCode).toBe(0);
  expect(COMMANDS.filter((name) => !stdout.includes(`\n  ${name} `))).toEqual([]);
});

test.each(COMMANDS)("sky %s --help gives an example", async (name) => {
  const { stdout, exitCode } = await sky([name, "--help"]);
  expect(exitCode).toBe(0);
  expect(stdout).toMatch(new RegExp(`Examples?:\\n.*sky ${name}`));
});

test("colour follows FORCE_COLOR and NO_COLOR", async () => {
  const cwd = temporaryFolder();
  const listing = async (env) =>
    (await sky(["bots"], { cwd, env: { FORCE_COLOR: undefined, NO_COLOR: undefined, ...env } })).stdout;
  expect(await listing({ FORCE_COLOR: "1" })).toContain("\x1b[");
  expect(await listing({ NO_COLOR: "1" })).not.toContain("\x1b");
});

test("a cache that cannot be written stops nothing", async () => {
  const folder = temporaryFolder({ file: "" });
  expect((await sky(["games"], { env: { SKY_CACHE: `${folder}/file/below` } })).stdout).toContain("snake");
});
