import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { hasCommand, temporaryFolder } from "../../testing/index.ts";
import { compileLauncher, launcherBinary } from "./launcher-binary.ts";

// As in a copy of Sky that carries no launcher.
vi.mock("../../base/package.ts", async (original) => {
  const real = await original();
  return { ...real, packagePath: (first, ...rest) => real.packagePath(first === "dist" ? "no-dist" : first, ...rest) };
});

afterEach(() => void vi.unstubAllEnvs());

describe("on first use", () => {
  test("two runs at once, with no home to write to, leave one launcher that then needs no compiler", async () => {
    const folder = temporaryFolder({ "not a folder": "" });
    vi.stubEnv("SKY_CACHE", `${folder}/not a folder/cache`);
    vi.stubEnv("TMPDIR", folder);
    const [first, second] = await Promise.all([launcherBinary(), launcherBinary()]);
    expect(second).toBe(first);
    expect(readdirSync(`${folder}/sky-arena-${process.geteuid?.()}`)).toHaveLength(1);
    execFileSync(first, ["probe", "nothing", ""]);
    vi.stubEnv("CC", "no-such-compiler");
    expect(await launcherBinary()).toBe(first);
  });

  test("a temporary folder that others may write to is not trusted", async () => {
    const folder = temporaryFolder({ "not a folder": "" });
    mkdirSync(`${folder}/sky-arena-${process.geteuid?.()}`);
    chmodSync(`${folder}/sky-arena-${process.geteuid?.()}`, 0o777);
    vi.stubEnv("SKY_CACHE", `${folder}/not a folder/cache`);
    vi.stubEnv("TMPDIR", folder);
    await expect(launcherBinary()).rejects.toThrow("Set SKY_CACHE");
  });

  test("a missing compiler is named, with how to get one", async () => {
    vi.stubEnv("SKY_CACHE", temporaryFolder());
    vi.stubEnv("CC", "no-such-compiler");
    await expect(launcherBinary()).rejects.toThrow(/"no-such-compiler".*build-essential/);
  });
});

test.skipIf(!hasCommand("aarch64-linux-gnu-gcc"))("it compiles for arm64 without a warning", async () => {
  vi.stubEnv("CI", "true");
  const output = `${temporaryFolder()}/launcher`;
  await compileLauncher(output, { compiler: "aarch64-linux-gnu-gcc", mustBeStatic: true });
  const ELF_ARM64 = 183;
  expect(readFileSync(output).readUInt16LE(18)).toBe(ELF_ARM64);
});
