import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { codeOf, MachineError, messageOf } from "../../base/errors.ts";

/**
 * A folder that the kernel keeps empty. Shims also look for a version file in parent folders, which rules out /tmp and
 * the cache.
 */
const EMPTY_FOLDER: string = "/proc/tty/ldisc";

/**
 * What version managers need to find the organiser's choice. `PYENV_DIR` and similar variables could name a bot's
 * folder.
 */
const PASSED: RegExp =
  /^(HOME|LD_LIBRARY_PATH|JAVA_HOME|GOROOT|CARGO_HOME|RUSTUP_(HOME|TOOLCHAIN)|XDG_(CONFIG|DATA)_HOME|[A-Z]+ENV_(ROOT|VERSION)|(ASDF|MISE)_(DIR|DATA_DIR|\w+_VERSION))$/;

const NEVER_DOWNLOAD: Record<string, string> = { RUSTUP_AUTO_INSTALL: "0", GOTOOLCHAIN: "local" };

/**
 * Runs one of the organiser's programs outside the sandbox, to learn where it lives. Returns what it printed, or
 * nothing if it failed, as a shim for an inactive version does.
 */
export function probe(
  command: string,
  args: string[],
  path: readonly string[],
): { out: string; err: string } | undefined {
  const passed = Object.entries(process.env).filter(([name]) => PASSED.test(name));
  const { status, signal, error, stdout, stderr } = spawnSync(command, args, {
    cwd: existsSync(EMPTY_FOLDER) ? EMPTY_FOLDER : "/",
    env: { ...Object.fromEntries(passed), ...NEVER_DOWNLOAD, PATH: path.join(":"), LANG: "C.UTF-8" },
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
    timeout: 60_000,
    killSignal: "SIGKILL",
  });
  // A script whose interpreter is missing is permanently broken. Any other failure says nothing about the program.
  if (error ? !["ENOENT", "ENOEXEC", "EACCES"].includes(codeOf(error) ?? "") : signal === "SIGKILL") {
    throw new MachineError(`Sky could not find out where ${command} is installed: ${messageOf(error ?? signal)}.`);
  }
  return status === 0 ? { out: stdout.trim(), err: stderr } : undefined;
}
