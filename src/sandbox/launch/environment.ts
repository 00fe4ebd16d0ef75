import { availableParallelism } from "node:os";
import { isAbsolute } from "node:path";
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
    LANG: "C.UTF-8",
    ...Object.fromEntries(POOL_SIZES.map((name) => [name, "1"])),
    GOMAXPROCS: "2",
    OPENSSL_CONF: "/dev/null", // Node does not start if it is refused the system's
    JAVA_TOOL_OPTIONS: javaOptions(spec.limits, scratch),
  };
}

const JAVA_NOTICE: Buffer = Buffer.from("Picked up JAVA_TOOL_OPTIONS: -XX:MaxRAM=");

/** The JVM announces the options above, which would head every Java bot's log and every compiler error. */
export function withoutJavaNotice(log: Buffer): Buffer {
  const isNotice = log[0] === JAVA_NOTICE[0] && JAVA_NOTICE.equals(log.subarray(0, JAVA_NOTICE.length));
  return isNotice ? log.subarray(log.indexOf("\n") + 1) : log;
}
