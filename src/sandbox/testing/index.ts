import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, onTestFinished, vi } from "vitest";
import { packagePath } from "../../base/package.ts";
import { temporaryFolder } from "../../testing/index.ts";
import { launch, launcherFor } from "../launch/launch.ts";
import { Launcher } from "../launch/launcher.ts";
import { launcherBinary } from "../launch/launcher-binary.ts";
import { startProgram } from "../launch/start-program.ts";
import type { LaunchSpec } from "../program.ts";

export const MB = 2 ** 20;

/** One way in which a machine may run the launcher. */
export interface Mode {
  name: string;
  sandbox: LaunchSpec["sandbox"];
  deny?: string;
  asUser?: boolean;
  landlockAbi?: number;
}

const isRoot = process.getuid?.() === 0;
export const hasNamespaces = (await launcherFor(true)).machine.namespaces;
const hasLandlock = (await launcherFor(true)).machine.landlockAbi > 0;

export const OFF: Mode = { name: "no sandbox", sandbox: false };
export const NAMESPACES: Mode = { name: "namespaces", sandbox: true };
export const LANDLOCK: Mode = { name: "namespaces denied", sandbox: true, deny: "namespaces" };
export const BUBBLEWRAP: Mode = { name: "bubblewrap", sandbox: { wrapper: ["bubblewrap.sh"] } };
export const BOTH_MODES = [...(hasNamespaces ? [NAMESPACES] : []), ...(hasLandlock ? [LANDLOCK] : [])];
const asUser = (mode: Mode): Mode => ({ ...mode, name: `${mode.name}, as an ordinary user`, asUser: true });
export const ALL_MODES = [...BOTH_MODES, ...(isRoot ? BOTH_MODES.map(asUser) : [])];

/** The same user with the sandbox off. */
export const unprotected = (mode: Mode): Mode => (mode.asUser ? asUser(OFF) : OFF);

const tools = mkdtempSync(join(tmpdir(), "sky-test-tools-"));
chmodSync(tools, 0o755);
const launchers = new Map<string, Promise<Launcher>>();
afterAll(async () => {
  for (const launcher of launchers.values()) (await launcher).close();
  rmSync(tools, { recursive: true });
});

/** Compiles a C file of this folder, once for each test file. */
export function tool(name: string) {
  const binary = join(tools, name);
  const source = packagePath("src/sandbox/testing", `${name}.c`);
  if (!existsSync(binary)) execFileSync("cc", ["-Wall", "-Wextra", "-Werror", "-pthread", "-o", binary, source]);
  return binary;
}

export const prefixOf = (mode: Mode) => [
  ...(mode.asUser ? ["/usr/bin/setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"] : []),
  ...(mode.landlockAbi ? ["/usr/bin/env", `SKY_LANDLOCK_ABI=${mode.landlockAbi}`] : []),
  ...(mode.deny ? [tool("deny"), mode.deny] : []),
];

function launcherOf(mode: Mode) {
  const start = async () => {
    const binary = join(tools, `launcher-${launchers.size}`);
    copyFileSync(await launcherBinary(), binary);
    return Launcher.start(mode.sandbox === true, prefixOf(mode), binary);
  };
  if (!launchers.has(mode.name)) launchers.set(mode.name, start());
  return launchers.get(mode.name) as Promise<Launcher>;
}

/** A temporary folder in which any user may do anything, so that only the sandbox can be in the way. */
export function openFolder(files: Record<string, string> = {}) {
  const folder = temporaryFolder(files);
  execFileSync("chmod", ["-R", "a+rwX", folder]);
  return folder;
}

export type Overrides = Partial<Omit<LaunchSpec, "limits">> & { limits?: Partial<LaunchSpec["limits"]> };

/** Starts a program, and collects what it writes. It is killed when the test ends. */
export async function start(mode: Mode, argv: string[], overrides: Overrides = {}) {
  const spec: LaunchSpec = {
    command: () => ({ argv, env: {} }),
    sandbox: mode.sandbox,
    transport: "stdio",
    ...overrides,
    readable: [tools, ...(overrides.readable ?? [])],
    limits: { memory: 512 * MB, processes: 1, threads: 64, reply: MB, ...overrides.limits },
  };
  const seen = { output: "", log: "", closed: [] as string[] };
  const launcher = await launcherOf(mode);
  const starting = () =>
    startProgram(launcher, spec, {
      onData: (bytes) => (seen.output += bytes),
      onLog: (bytes) => (seen.log += bytes),
      onClose: (direction) => seen.closed.push(direction),
    });
  // Sky and its launcher are otherwise one user, and share the files that Sky makes.
  const umask = mode.asUser ? process.umask(0) : undefined;
  const program = await starting().finally(() => umask !== undefined && process.umask(umask));
  onTestFinished(async () => {
    program.kill();
    await program.exited;
  });
  const until = (text: string) => eventually(() => seen.output.includes(text), `"${text}"`, seen);
  return { program, seen, until };
}

/** Busy loops until the test ends. They share the bots' launcher, as Linux may divide the cores by session first. */
export async function loadEveryCore(loopsACore: number) {
  const spec: LaunchSpec = {
    command: () => ({ argv: [tool("misbehave"), "think", "itself", "60000"], env: {} }),
    readable: [tools],
    limits: { memory: 64 * MB, processes: 1, threads: 1, reply: MB },
    sandbox: true,
    transport: "none",
  };
  for (let loop = 0; loop < loopsACore * availableParallelism(); loop++) {
    const program = await launch(spec, { onData() {}, onLog() {}, onClose() {} });
    onTestFinished(() => program.kill());
  }
}

/** Runs a program to its end. */
export async function run(mode: Mode, argv: string[], overrides: Overrides = {}) {
  const { program, seen } = await start(mode, argv, overrides);
  program.closeInput();
  const exit = await program.exited;
  return { ...exit, output: seen.output.trim(), log: seen.log, peakMemory: program.peakMemory };
}

export function eventually(holds: () => boolean, what = "a condition", context: unknown = "") {
  const check = () => {
    if (!holds()) throw new Error(`Waited in vain for ${what} ${JSON.stringify(context).slice(0, 2000)}`);
  };
  return vi.waitFor(check, { timeout: 60_000, interval: 5 });
}

export const python = (code: string, ...args: string[]) => ["/usr/bin/python3", "-u", "-c", code, ...args];
export const shell = (code: string, ...args: string[]) => ["/bin/sh", "-c", code, "sh", ...args];
