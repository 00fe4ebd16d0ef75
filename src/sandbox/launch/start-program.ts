import { closeSync, constants, openSync, rmSync } from "node:fs";
import { codeOf, messageOf } from "../../base/errors.ts";
import { machineFailure, sandboxLost } from "../failures.ts";
import type { LaunchSpec, Program, ProgramEvents } from "../program.ts";
import { NO_CHANNEL, PipeChannel } from "../transports/channel.ts";
import { ProgramNetwork } from "../transports/network.ts";
import { PipeReader } from "../transports/pipes.ts";
import type { ZmqChannel } from "../transports/zmq-channel.ts";
import { KeeperStats } from "../usage/keeper-stats.ts";
import type { ProcessIds } from "../usage/usage.ts";
import { withoutJavaNotice } from "./environment.ts";
import type { Fields, Launcher } from "./launcher.ts";
import { layersOf, requireProtection } from "./protection.ts";
import { launchRequest, makePlaces } from "./request.ts";
import { RunningProgram } from "./running-program.ts";

const { O_RDONLY, O_WRONLY, O_RDWR, O_NONBLOCK } = constants;

interface Started {
  ids: ProcessIds;
  /** Input, output, log and stats; -1 for one that the transport lacks. */
  descriptors: [number, number, number, number];
  /** The keeper's last report, or the reason why there is none. */
  ended: Promise<string[] | string>;
}

/** Holding both ends of a named pipe lets the program open the two in either order, and more than once. */
function takeDescriptors(launcher: Launcher, offered: number[], isFifo: boolean): Started["descriptors"] {
  const modes = [isFifo ? O_RDWR : O_WRONLY, isFifo ? O_RDWR : O_RDONLY, O_RDONLY, O_RDONLY];
  const taken: number[] = [];
  try {
    for (const [index, number] of offered.entries()) {
      const path = `/proc/${launcher.machine.pid}/fd/${number}`;
      taken.push(number < 0 ? -1 : openSync(path, (modes[index] as number) | O_NONBLOCK));
    }
  } catch (error) {
    for (const descriptor of taken) if (descriptor >= 0) closeSync(descriptor);
    throw error;
  }
  return taken as Started["descriptors"];
}

/** The launcher offers the descriptors and the keeper reports the start, in either order. */
function request(launcher: Launcher, id: number, fields: Fields): Promise<Started> {
  return new Promise((resolve, reject) => {
    const reports: Record<string, number[]> = {};
    let onEnded: (report: string[] | string) => void;
    const ended = new Promise<string[] | string>((settle) => {
      onEnded = settle;
    });
    const abandon = (why: string, isLost: boolean): void => {
      launcher.stop(id);
      launcher.release(id);
      launcher.forget(id);
      onEnded(why);
      reject(isLost ? sandboxLost(why) : machineFailure("start a bot", why));
    };
    launcher.launch(id, fields, (kind, words) => {
      if (kind === "failed" || kind === "lost") return abandon(words.join(" "), kind === "lost");
      reports[kind] = words.map(Number);
      if (kind === "ended") onEnded(words);
      if (reports.ended && reports.offered) launcher.forget(id);
      if (kind === "ended" || !reports.offered || !reports.started) return;
      const [keeper = 0, ...offered] = reports.offered;
      const [first = 0, firstInside = 0] = reports.started;
      const proc = launcher.machine.namespaces ? `/proc/${keeper}/root/proc` : "/proc";
      try {
        const descriptors = takeDescriptors(launcher, offered, fields.fifos === true);
        launcher.release(id);
        resolve({ ids: { keeper, first, firstInside, proc }, descriptors, ended });
      } catch (error) {
        // The descriptors vanish only with the launcher.
        abandon(messageOf(error), codeOf(error) === "ENOENT");
      }
    });
  });
}

/** `launch`, through a given launcher. */
export async function startProgram(launcher: Launcher, spec: LaunchSpec, events: ProgramEvents): Promise<Program> {
  const { machine } = launcher;
  requireProtection(machine);
  const id = launcher.newId();
  let network: ProgramNetwork | undefined;
  let zmq: ZmqChannel | undefined;
  let started: Started;
  try {
    const places = makePlaces(spec, machine, id);
    if (spec.network) network = await ProgramNetwork.open(spec.network, places.sockets, machine.confined);
    if (spec.transport === "zmq") {
      const { ZmqChannel } = await import("../transports/zmq-channel.ts");
      zmq = await ZmqChannel.open(`${places.sockets}/zmq`, spec.limits.reply, events);
    }
    started = await request(launcher, id, launchRequest(spec, places, network?.ports ?? {}));
  } catch (error) {
    network?.close();
    await zmq?.finish();
    rmSync(`${machine.folder}/${id}`, { recursive: true, force: true });
    throw codeOf(error) ? machineFailure("start a bot", error) : error;
  }

  const [input, output, log, stats] = started.descriptors;
  const program = new RunningProgram({
    spec,
    network,
    layers: layersOf(spec.sandbox, machine),
    ids: started.ids,
    stats: new KeeperStats(stats),
    log: new PipeReader(log, (bytes) => {
      const text = withoutJavaNotice(bytes);
      if (text.length > 0) events.onLog(text);
    }),
    channel: zmq ?? (input < 0 ? NO_CHANNEL : new PipeChannel(input, output, events)),
  });
  zmq?.deliver(() => {
    program.condemn({ reason: "output-limit", detail: `It sent a message of more than ${spec.limits.reply} bytes` });
  });
  // No event may come before the caller has the program, even if that has ended already.
  void started.ended.then((report) => setImmediate(() => program.end(report)));
  return program;
}
