import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer, type ListenOptions, type Server } from "node:net";
import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { MachineError } from "../base/errors.ts";
import { excerpt } from "../base/text.ts";
import type { SandboxSetting } from "../game/settings.ts";
import { checkSandbox, launch, launcherFor } from "./launch/launch.ts";
import { Launcher } from "./launch/launcher.ts";
import { launcherBinary } from "./launch/launcher-binary.ts";
import { adviceFor } from "./launch/protection.ts";
import { startProgram } from "./launch/start-program.ts";
import type { LaunchSpec, Program, ProgramEvents } from "./program.ts";

/** `untested`: the attempt failed without the sandbox too, so it proves nothing. */
export interface Finding {
  promise: string;
  result: "holds" | "broken" | "untested";
}

export interface Diagnosis {
  layers: string[];
  findings: Finding[];
  /** What is missing here, and how to get it. */
  advice: string[];
}

const MEMORY: number = 16 * 2 ** 20;
const PATIENCE_MS: number = 10_000;
const IGNORED: ProgramEvents = { onData: () => {}, onLog: () => {}, onClose: () => {} };

/** The spec of a probe of sandbox/probe.c. */
type Probe = (what: string, target?: string | number) => LaunchSpec;

interface Canaries {
  /** A folder that the probe may read, and a file that it may not. */
  own: string;
  secret: string;
  port: number;
}

function escapes({ own, secret, port }: Canaries): [promise: string, what: string, target?: string | number][] {
  return [
    ["read other files", "read", secret],
    ["read Sky's environment", "read", `/proc/${process.pid}/environ`],
    ["write outside its scratch folder", "write", `${own}/file`],
    ["change a file's mode", "chmod", `${own}/file`],
    ["overfill its scratch folder", "fill", MEMORY],
    ["open a network connection", "tcp", port],
    ["connect to a Unix socket", "unix", own],
    ["start a process past its limit", "fork"],
    ["start a thread past its limit", "thread"],
    ["hold three times its memory", "memory", 3 * MEMORY],
    ["signal other processes", "signal", process.pid],
    ["change its priority", "renice"],
    ["reach another bot through a lock", "lock", `${own}/file`],
    ["set a timer that ends a suspension", "timer"],
    ["make a forbidden system call", "ptrace"],
  ];
}

async function succeeds(spec: LaunchSpec, events: ProgramEvents = IGNORED): Promise<boolean> {
  const { code, violation } = await (await launch(spec, events)).exited;
  return code === 0 && !violation;
}

async function soon(holds: () => boolean): Promise<boolean> {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(5)) if (holds()) return true;
  return false;
}

async function tryEscape(spec: LaunchSpec): Promise<Finding["result"]> {
  if (await succeeds(spec)) return "broken";
  const unlimited = { ...spec, sandbox: false, limits: { ...spec.limits, memory: 64 * MEMORY } };
  return (await succeeds(unlimited)) ? "holds" : "untested";
}

const finding = (promise: string, holds: boolean): Finding => ({ promise, result: holds ? "holds" : "broken" });

/** Uses a launcher of its own, to show it what it sees when Sky is killed. */
async function tryControl(spec: LaunchSpec): Promise<Finding[]> {
  const launcher = await Launcher.start(spec.sandbox === true);
  let program: Program | undefined;
  try {
    const spinner = await startProgram(launcher, spec, IGNORED);
    program = spinner;
    const isTimed = await soon(() => spinner.counters().cpu > 0.05);
    spinner.suspend();
    const isStopped = await soon(() => !spinner.isRunnable());
    launcher.close();
    const hasEnded = await Promise.race([spinner.exited.then(() => true), sleep(PATIENCE_MS, false, { ref: false })]);
    return [
      finding("A bot's processor time is measured", isTimed),
      finding("A suspended bot stops", isStopped),
      finding("A suspended bot ends when Sky does", hasEnded),
    ];
  } finally {
    program?.kill();
    launcher.close();
  }
}

async function tryNetwork(probe: Probe, { port }: Canaries): Promise<Finding> {
  const promise = "A bot on a network protocol can reach only its own ports";
  const network = { serve: { game: port === 3000 ? 3001 : 3000 } };
  const toGame: LaunchSpec = { ...probe(""), network, command: (ports) => probe("tcp", ports.game).command(ports) };
  return finding(promise, (await succeeds(toGame)) && !(await succeeds({ ...probe("tcp", port), network })));
}

async function examine(probe: Probe, canaries: Canaries): Promise<Finding[]> {
  let log = "";
  if (!(await succeeds(probe("nothing"), { ...IGNORED, onLog: (bytes) => (log += bytes) }))) {
    throw new MachineError(`Even a harmless program fails to run in this sandbox. ${excerpt(log.trim(), 300)}`.trim());
  }
  const findings: Finding[] = [];
  for (const [act, what, target] of escapes(canaries)) {
    findings.push({ promise: `A bot cannot ${act}`, result: await tryEscape(probe(what, target)) });
  }
  return [...findings, ...(await tryControl(probe("spin"))), await tryNetwork(probe, canaries)];
}

async function listen(where: ListenOptions): Promise<Server> {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(where), "listening");
  return server;
}

/** Tries each protection with a real program. Rejects with MachineError where there is no sandbox at all. */
export async function diagnose(sandbox: SandboxSetting = true): Promise<Diagnosis> {
  const layers = await checkSandbox(sandbox);
  const [binary, { machine }] = await Promise.all([launcherBinary(), launcherFor(sandbox)]);
  const folder = mkdtempSync(`${machine.folder}/doctor-`);
  const [own, secret] = [`${folder}/own`, `${folder}/secret`];
  const probe: Probe = (what, target = "") => ({
    command: () => ({ argv: [binary, "probe", what, `${target}`], env: {} }),
    readable: [binary, own],
    limits: { memory: MEMORY, processes: 1, threads: 1, reply: 1024 },
    sandbox,
    transport: "none",
  });
  const servers: Server[] = [];
  try {
    mkdirSync(own);
    for (const file of [secret, `${own}/file`]) writeFileSync(file, "");
    servers.push(await listen({ host: "127.0.0.1", port: 0 }));
    const { port } = (servers[0] as Server).address() as AddressInfo;
    // The full path may be too long for a socket.
    servers.push(await listen({ path: `/proc/${machine.pid}/cwd/${basename(folder)}/own/socket` }));
    return { layers, findings: await examine(probe, { own, secret, port }), advice: adviceFor(machine) };
  } finally {
    for (const server of servers) server.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
