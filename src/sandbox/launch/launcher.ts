import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import type { Socket } from "node:net";
import { tmpdir } from "node:os";
import { resolve as resolvePath } from "node:path";
import { MachineError } from "../../base/errors.ts";
import { LineSplitter } from "../../base/lines.ts";
import { readStat } from "../usage/proc-files.ts";
import { launcherBinary } from "./launcher-binary.ts";

export type Fields = Record<string, string | number | boolean | readonly (string | number)[] | undefined>;

/** Gets each report about one program: its kind, and the words that follow. */
export type ReportHandler = (kind: string, words: string[]) => void;

/** What the launcher found on this machine. */
export interface Machine {
  pid: number;
  /** Whether it puts programs in the sandbox, or only starts and watches them. */
  confined: boolean;
  namespaces: boolean;
  /** The step that the system refused, where there are no namespaces. */
  namespacesRefusal: string;
  /** 0 without Landlock. */
  landlockAbi: number;
  /** Holds a folder for each program that needs one, and vanishes with the launcher. */
  folder: string;
}

function encode(fields: Fields): Buffer {
  let text = "\0\0\0\0";
  for (const [key, value] of Object.entries(fields)) {
    if (typeof value === "object") for (const item of value) text += `${key}=${item}\0`;
    else if (value !== undefined) text += `${key}=${value}\0`;
  }
  const message = Buffer.from(text);
  message.writeUInt32LE(message.length - 4);
  return message;
}

/** The long-lived process of sandbox/main.c. It ends, with all its programs, when Sky does. */
export class Launcher {
  readonly machine: Machine;
  #hasEnded: boolean = false;
  readonly #requests: Socket;
  readonly #reports: Socket;
  readonly #handlers: Map<number, ReportHandler> = new Map();
  #lastId: number = 0;

  /** `prefix` is a command to start it through. */
  static async start(confined: boolean, prefix: string[] = [], binary?: string): Promise<Launcher> {
    const [{ execa }, path] = await Promise.all([import("execa"), binary ?? launcherBinary()]);
    const [command = path, ...args] = [...prefix, path, confined ? "confined" : "plain", resolvePath(tmpdir()), "/tmp"];
    // Detached, it has no terminal to pass on, and is left to clean up when Sky's process group is killed.
    const child = execa(command, args, {
      cwd: "/",
      extendEnv: false,
      env: {},
      detached: true,
      cleanup: false,
      buffer: false,
      reject: false,
      stderr: "ignore",
    });
    child.unref();
    const launcher = new Launcher(confined, path, child.stdin as Socket, child.stdout as Socket);
    await launcher.#ready();
    return launcher;
  }

  private constructor(confined: boolean, binary: string, requests: Socket, reports: Socket) {
    this.machine = { pid: 0, confined, namespaces: false, namespacesRefusal: "", landlockAbi: 0, folder: "" };
    this.#requests = requests.on("error", () => {});
    this.#reports = reports.on("error", () => {});
    requests.unref?.();
    const lines = new LineSplitter({
      maxBytes: 4096,
      onOverflow: () => {},
      onLine: (line) => {
        const [id, kind = "", ...words] = line.split(" ");
        this.#handlers.get(Number(id))?.(kind, words);
      },
    });
    reports.on("data", (bytes: Buffer) => lines.push(bytes));
    reports.on("close", () => {
      this.#hasEnded = true;
      // A launcher that was killed has left its folder, which may be nested too deep for Node.
      if (existsSync(this.machine.folder)) spawnSync(binary, ["remove", this.machine.folder], { stdio: "ignore" });
      for (const handler of [...this.#handlers.values()]) handler("lost", ["the launcher ended"]);
    });
  }

  #ready(): Promise<void> {
    return new Promise((resolve, reject) => {
      let refusal = "";
      this.#handlers.set(0, (kind, words) => {
        if (kind === "failed") refusal = words.join(" ");
        else if (kind === "lost") reject(new MachineError(`Sky's launcher did not start: ${refusal || "it ended"}.`));
        else {
          const [pid, namespaces, landlockAbi] = words.map(Number);
          const folder = words.slice(3).join(" ");
          const found = { pid, namespaces: namespaces === 1, namespacesRefusal: refusal, landlockAbi, folder };
          Object.assign(this.machine, found);
          this.forget(0);
          resolve();
        }
      });
    });
  }

  /** The reports of a launcher that was killed stay open until its keepers have ended too, so /proc is asked. */
  get alive(): boolean {
    return !this.#hasEnded && !"ZX".includes(readStat(`/proc/${this.machine.pid}`)?.state ?? "X");
  }

  newId(): number {
    return ++this.#lastId;
  }

  /** Node stays alive from now until `forget`. */
  launch(id: number, fields: Fields, handler: ReportHandler): void {
    this.#handlers.set(id, handler);
    this.#reports.ref();
    if (!this.#hasEnded) this.#requests.write(encode({ launch: id, ...fields }));
    else handler("lost", ["the launcher ended"]);
  }

  /** Has the launcher close its copies of the descriptors that it offered. */
  release(id: number): void {
    this.#requests.write(encode({ release: id }));
  }

  stop(id: number): void {
    this.#requests.write(encode({ stop: id }));
  }

  keepToCores(cores: readonly number[]): void {
    this.#requests.write(encode({ cores: cores.join(",") }));
  }

  forget(id: number): void {
    this.#handlers.delete(id);
    if (this.#handlers.size === 0) this.#reports.unref();
  }

  close(): void {
    this.#requests.end();
  }
}
