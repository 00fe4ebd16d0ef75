import { randomUUID } from "node:crypto";
import { mkdirSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../base/errors.ts";
import { isInside } from "../../base/paths.ts";
import type { BotNetwork } from "../../game/protocol.ts";
import type { LaunchSpec } from "../program.ts";
import { baseEnvironment, withOwnVariables } from "./environment.ts";
import type { Fields, Machine } from "./launcher.ts";
import { copiedView, mountedView, type OwnView, redirect } from "./own-folder.ts";
import { type Grants, grantsFor } from "./paths.ts";
import { findWrapper } from "./wrapper.ts";

const DEVICES: string[] = ["/dev/null", "/dev/zero", "/dev/random", "/dev/urandom"];
/** How a program without a root folder of its own finds `localhost`. */
const HOST_NAME_FILES: string[] = ["/etc/hosts", "/etc/nsswitch.conf", "/etc/host.conf"];
const MOST_SCRATCH_BYTES: number = 64 * 2 ** 20;

/** Where one program's files are. */
export interface Places {
  /** Its own folder, if it needs one. The keeper removes it. */
  folder: string | undefined;
  /** The same folder by a path that is short enough for a socket, whatever TMPDIR is. */
  sockets: string;
  /** As the program sees it. */
  scratch: string;
  /** Whether it has a root folder of its own. */
  hasRoot: boolean;
}

export function scratchBytes({ writable, limits }: LaunchSpec): number {
  return Math.floor(writable?.bytes ?? Math.min(MOST_SCRATCH_BYTES, limits.memory / 2));
}

export function makePlaces(spec: LaunchSpec, machine: Machine, id: number): Places {
  const folder = `${machine.folder}/${id}`;
  const sockets = Buffer.byteLength(folder) < 90 ? folder : `/proc/${machine.pid}/cwd/${id}`;
  const needsFolder = !machine.namespaces || spec.network || spec.transport === "fifo" || spec.transport === "zmq";
  if (needsFolder) mkdirSync(folder);
  if (machine.namespaces) return { folder: needsFolder ? folder : undefined, sockets, scratch: "/tmp", hasRoot: true };
  // Landlock lets a program ask for the size and times of any path that it can guess.
  const scratch = `${folder}/${randomUUID().slice(-12)}`;
  mkdirSync(scratch);
  return { folder, sockets, scratch: realpathSync.native(scratch), hasRoot: false };
}

/** Keyed by the list of readable paths, which stays the same object while a bot's preparation is remembered. */
const knownGrants: WeakMap<string[], { hidden: LaunchSpec["hidden"]; grants: Grants }> = new WeakMap();

function grantsOf({ readable, hidden }: LaunchSpec): Grants {
  const known = knownGrants.get(readable);
  const grants = known && known.hidden === hidden ? known.grants : grantsFor(readable, hidden);
  knownGrants.set(readable, { hidden, grants });
  return grants;
}

function transportVariables({ transport }: LaunchSpec, places: Places): Record<string, string> {
  if (transport === "fifo") return { SKY_IN: `${places.folder}/in`, SKY_OUT: `${places.folder}/out` };
  return transport === "zmq" ? { SKY_ENDPOINT: `ipc://${places.sockets}/zmq` } : {};
}

/** What a wrapper needs to know to build a sandbox. Lists have one item a line. */
function wrapperVariables(spec: LaunchSpec, grants: Grants, places: Places): Record<string, string> {
  const transportFiles = { fifo: ["in", "out"], zmq: ["zmq"], stdio: [], none: [] }[spec.transport];
  const folder = spec.transport === "zmq" ? places.sockets : `${places.folder}`;
  const writable = [
    ...transportFiles.map((name) => join(folder, name)),
    ...(spec.writable ? [spec.writable.folder] : []),
  ];
  const lines = (paths: string[]): string => paths.filter((path) => !path.includes("\n")).join("\n");
  return {
    SKY_SANDBOX_READ: lines(grants.readable),
    SKY_SANDBOX_LINKS: lines(grants.links.filter((_, at, all) => !`${all[at]}${all[at ^ 1]}`.includes("\n"))),
    SKY_SANDBOX_WRITE: lines(writable),
    SKY_SANDBOX_SCRATCH_BYTES: `${scratchBytes(spec)}`,
    SKY_SANDBOX_NETWORK: spec.network ? "1" : "",
    SKY_SANDBOX_MEMORY: `${spec.limits.memory}`,
    SKY_SANDBOX_PROCESSES: `${spec.limits.processes}`,
    SKY_SANDBOX_THREADS: `${spec.limits.threads}`,
  };
}

function viewOf({ own }: LaunchSpec, grants: Grants, places: Places): OwnView | undefined {
  if (own === undefined) return undefined;
  return places.hasRoot ? mountedView(own, grants) : copiedView(own, grants, places.scratch);
}

function confinement(spec: LaunchSpec, grants: Grants, places: Places, view: OwnView | undefined): Fields {
  const hostNames = spec.network && !places.hasRoot ? HOST_NAME_FILES : [];
  // A bot inside another granted folder still needs a mount of its own.
  const isCovered = places.hasRoot && view && grants.readable.some((path) => isInside(dirname(view.own), path));
  const fifos = spec.transport === "fifo" ? [`${places.folder}/in`, `${places.folder}/out`] : [];
  return {
    readable: [...grants.readable, ...fifos, ...hostNames, ...(isCovered && view.folder ? [view.own] : [])],
    listable: grants.listable,
    link: grants.links,
    device: DEVICES,
    serve: Object.values(spec.network?.serve ?? {}),
    call: Object.values(spec.network?.call ?? {}),
    endpoint: spec.transport === "zmq" ? `${places.sockets}/zmq` : undefined,
    writable: spec.writable && realpathSync.native(spec.writable.folder),
    writableBytes: spec.writable?.bytes,
    scratchBytes: scratchBytes(spec) + (view?.bytes ?? 0),
    own: view?.own,
    view: view?.folder,
    keep: spec.keep,
  };
}

/** The fields of sandbox/request.c. */
export function launchRequest(spec: LaunchSpec, places: Places, ports: BotNetwork["ports"]): Fields {
  const { sandbox, limits } = spec;
  const command = spec.command(ports);
  const given = { ...baseEnvironment(spec, places.scratch), ...command.env, ...transportVariables(spec, places) };
  let { argv, variables } = withOwnVariables(command, given, typeof sandbox === "object");
  if (typeof sandbox === "object") {
    argv = [findWrapper(sandbox.wrapper[0] ?? ""), ...sandbox.wrapper.slice(1), ...argv];
    Object.assign(variables, wrapperVariables(spec, grantsOf(spec), places));
  }
  const env = Object.entries(variables).map(([name, value]) => `${name}=${value}`);
  // A zero byte ends a field, so it would let an untrusted argument add fields of its own.
  if (argv.length === 0 || [...argv, ...env, ...spec.readable, spec.cwd ?? ""].some((text) => text.includes("\0"))) {
    throw new InputError("A bot's command must not be empty or contain a NUL byte.");
  }
  const grants = sandbox === true ? grantsOf(spec) : undefined;
  const view = grants && viewOf(spec, grants, places);
  const inView = (text: string): string => (view && spec.own ? redirect(text, spec.own, view.own) : text);
  return {
    arg: argv.map(inView),
    env: env.map(inView),
    cwd: spec.cwd === undefined ? places.scratch : inView(spec.cwd),
    folder: places.folder,
    scratch: places.scratch,
    stdio: spec.transport === "stdio",
    fifos: spec.transport === "fifo",
    outlivesFirst: spec.network !== undefined,
    guardMemory: sandbox !== false,
    memory: Math.min(Math.ceil(limits.memory), 2 ** 50),
    processes: Math.min(limits.processes, 2 ** 22),
    threads: Math.min(limits.threads, 2 ** 22),
    ...(grants && confinement(spec, grants, places, view)),
  };
}
