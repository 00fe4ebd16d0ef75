import { availableParallelism } from "node:os";
import { isAbsolute } from "node:path";
import { InputError } from "../../base/errors.ts";
import { excerpt, formatBytes } from "../../base/text.ts";
import type { LaunchSpec } from "../program.ts";

export const SYSTEM_PATH: readonly string[] = ["/usr/local/bin", "/usr/bin", "/bin"];

/** Where Sky looks for programs. A relative entry of PATH could lead into a bot's folder. */
export const searchPath = (): string[] => [...(process.env.PATH ?? "").split(":").filter(isAbsolute), ...SYSTEM_PATH];

/** Libraries that otherwise start a thread, with its buffers, for every core of the machine. */
const POOL_SIZES: string[] = ["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "RAYON_NUM_THREADS"];

/** The JVM would size its heap and its pools for the whole machine. A bot's own flags win over these. */
function javaOptions({ memory }: LaunchSpec["limits"], scratch: string): string {
  const heap = `-XX:MaxRAM=${Math.ceil(memory)} -XX:MaxRAMPercentage=70`;
  const processors = `-XX:ActiveProcessorCount=${Math.min(2, availableParallelism())}`;
  return `${heap} ${processors} -XX:-UsePerfData "-Djava.io.tmpdir=${scratch}"`;
}

/** A program's environment, before its own variables. Of Sky's it holds at most PATH. */
export function baseEnvironment(spec: LaunchSpec, scratch: string): Record<string, string> {
  return {
    PATH: (spec.sandbox === true ? undefined : process.env.PATH) ?? SYSTEM_PATH.join(":"),
    HOME: scratch,
    TMPDIR: scratch,
    USER: "bot",
    LOGNAME: "bot",
    LANG: "C.UTF-8",
    ...Object.fromEntries(POOL_SIZES.map((name) => [name, "1"])),
    KMP_AFFINITY: "disabled", // conda's OpenMP aborts if it cannot map the machine's cores
    GOMAXPROCS: "2",
    OPENSSL_CONF: "/dev/null", // Node does not start if it is refused the system's
    JAVA_TOOL_OPTIONS: javaOptions(spec.limits, scratch),
  };
}

/** These say where a bot's programs, its scratch folder and its transport are. */
const RESERVED: RegExp = /^(PATH|HOME|TMPDIR|SKY_\w*)$/;
/** Lists of flags. A bot's own come after Sky's, which fit the runtime to its limits. */
const FLAG_LISTS: readonly string[] = ["JAVA_TOOL_OPTIONS", "NODE_OPTIONS"];
const MAX_VARIABLE_BYTES: number = 64 * 1024;

/** Throws an `InputError` unless a bot may have this `env`. */
export function checkVariables(env: Record<string, string>): void {
  let bytes = 0;
  for (const [name, value] of Object.entries(env)) {
    if (!/^[A-Za-z_]\w*$/.test(name)) {
      throw new InputError(`\`env\` has the name "${excerpt(name)}". Use letters, digits and _, and no digit first.`);
    }
    if (RESERVED.test(name)) {
      throw new InputError(`\`env\` cannot set ${excerpt(name)}: PATH, HOME, TMPDIR and SKY_* are Sky's own.`);
    }
    if (value.includes("\0")) throw new InputError(`\`env\` has a NUL character in ${excerpt(name)}.`);
    bytes += Buffer.byteLength(`${name}=${value}`);
  }
  if (bytes > MAX_VARIABLE_BYTES) throw new InputError(`\`env\` is larger than ${formatBytes(MAX_VARIABLE_BYTES)}.`);
}

/**
 * Adds a program's own variables to Sky's. A wrapper runs outside the sandbox, where LD_PRELOAD or BASH_ENV would be a
 * way out, so there they are set by `env` as the first program inside.
 */
export function withOwnVariables(
  { argv, ownEnv = {} }: ReturnType<LaunchSpec["command"]>,
  given: Record<string, string>,
  isWrapped: boolean,
): { argv: string[]; variables: Record<string, string> } {
  const own = Object.entries(ownEnv).map(([name, value]) => [
    name,
    FLAG_LISTS.includes(name) && given[name] ? `${given[name]} ${value}` : value,
  ]);
  if (!isWrapped || own.length === 0) return { argv, variables: { ...given, ...Object.fromEntries(own) } };
  // `env` would take a program with = in its path for one more variable.
  const start = argv[0]?.includes("=") ? ["/bin/sh", "-c", 'exec "$0" "$@"'] : [];
  return { argv: ["/usr/bin/env", ...own.map((pair) => pair.join("=")), ...start, ...argv], variables: given };
}

const JAVA_NOTICE: Buffer = Buffer.from("Picked up JAVA_TOOL_OPTIONS: -XX:MaxRAM=");

/** The JVM announces the options above, which would head every Java bot's log and every compiler error. */
export function withoutJavaNotice(log: Buffer): Buffer {
  const isNotice = log[0] === JAVA_NOTICE[0] && JAVA_NOTICE.equals(log.subarray(0, JAVA_NOTICE.length));
  return isNotice ? log.subarray(log.indexOf("\n") + 1) : log;
}
