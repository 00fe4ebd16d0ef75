import { chmodSync } from "node:fs";
import { execa } from "execa";
import { expect, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import type { Diagnosis } from "../src/sandbox/doctor.ts";
import { BOTH_MODES, hasNamespaces, LANDLOCK, tool } from "../src/sandbox/testing/index.ts";
import { hasCommand, sky, temporaryFolder } from "../src/testing/index.ts";

const doctorWithout = (denied: string, ...args: string[]) =>
  execa(tool("deny"), [denied, process.execPath, packagePath("bin/sky.js"), "doctor", ...args], { reject: false });

const those = (result: string, stdout: unknown) =>
  (JSON.parse(`${stdout}`) as Diagnosis).findings.filter((each) => each.result === result).map((each) => each.promise);

test.skipIf(!hasNamespaces)("with namespaces every protection holds", async () => {
  const { stdout, exitCode } = await sky(["doctor"]);
  expect(stdout).toContain("19 of 19 protections work on this machine.");
  expect(exitCode).toBe(0);
});

test.skipIf(!BOTH_MODES.includes(LANDLOCK))("without them it says what is lost and how to get it", async () => {
  const { stdout, exitCode } = await doctorWithout("namespaces", "--json");
  expect(JSON.parse(stdout)).toMatchObject({ layers: ["landlock", "seccomp"] });
  expect(those("holds", stdout)).toHaveLength(19);
  expect(stdout).toMatch(/Namespaces are denied.*Ubuntu 24.04.*Docker/s);
  expect(exitCode).toBe(0);
});

test("with no sandbox to be had it fails, and says why", async () => {
  const { stderr, exitCode } = await doctorWithout("namespaces,landlock");
  expect(stderr).toMatch(/no sandbox here: namespaces are denied.*no Landlock.*--no-sandbox/s);
  expect(exitCode).toBe(1);
});

test("a wrapper that isolates nothing is found out", async () => {
  const wrapper = `${temporaryFolder({ wrapper: '#!/bin/sh\nexec "$@"' })}/wrapper`;
  chmodSync(wrapper, 0o755);
  const { stdout, exitCode } = await sky(["doctor", "--json", "--wrapper", wrapper]);
  expect(those("broken", stdout)).toHaveLength(15);
  expect(exitCode).toBe(1);
});

test.skipIf(!hasCommand("bwrap") || !hasNamespaces)("bubblewrap keeps the promises that the docs give it", async () => {
  const { stdout } = await sky(["doctor", "--json", "--wrapper", "bubblewrap.sh"]);
  expect(those("holds", stdout)).toEqual([
    "A bot cannot read other files",
    "A bot cannot read Sky's environment",
    "A bot cannot write outside its scratch folder",
    "A bot cannot change a file's mode",
    "A bot cannot overfill its scratch folder",
    "A bot cannot open a network connection",
    "A bot cannot hold three times its memory",
    "A bot cannot signal other processes",
    "A bot's processor time is measured",
    "A suspended bot stops",
    "A suspended bot ends when Sky does",
  ]);
});
