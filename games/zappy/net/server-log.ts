import { closeSync, constants, fstatSync, mkdirSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import type { HostContext } from "sky-arena/game";
import { messageOf, printable, RateBudget } from "sky-arena/host";

const BARE_NAME: RegExp = /^\w[\w.+-]{0,99}$/;
const { O_APPEND, O_CREAT, O_NOFOLLOW, O_NONBLOCK, O_WRONLY } = constants;

type Console = Pick<HostContext, "logs" | "print" | "warn">;

/** A plain file directly in the folder. A link of either kind could lead out of it, and a pipe could block. */
function openInFolder(folder: string, name: string): number | undefined {
  if (!BARE_NAME.test(name)) return undefined;
  let file: number;
  try {
    mkdirSync(folder, { recursive: true });
    file = openSync(join(folder, name), O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_NONBLOCK);
  } catch {
    return undefined;
  }
  const status = fstatSync(file);
  if (status.isFile() && status.nlink === 1) return file;
  closeSync(file);
  return undefined;
}

/** The server's own notices. An admin chooses where they go. */
export class ServerLog {
  readonly #console: Console;
  /** Writing blocks, so clients must not be able to cause much of it. */
  readonly #budget: RateBudget = new RateBudget(20, 500);
  #quietUntil: number = 0;
  #output: "OUT" | "ERROR" | number = "ERROR";

  constructor(console: Console) {
    this.#console = console;
  }

  /** For messages that clients cause: above a certain rate, they are dropped. */
  note(text: string): void {
    if (performance.now() < this.#quietUntil) return;
    this.#quietUntil = performance.now() + this.#budget.spend();
    this.write(text);
  }

  write(text: string): void {
    const line = printable(text);
    if (this.#output === "OUT") this.#console.print(line);
    else if (this.#output === "ERROR") this.#console.warn(line);
    else {
      try {
        writeSync(this.#output, `${new Date().toISOString()} ${line}\n`);
      } catch (error) {
        this.close();
        this.write(`Logging to standard error, because the log file could not be written: ${messageOf(error)}`);
        this.write(text);
      }
    }
  }

  /** Returns whether it could. */
  redirect(name: string): boolean {
    const output = name === "OUT" || name === "ERROR" ? name : openInFolder(this.#console.logs, name);
    if (output === undefined) return false;
    this.close();
    this.#output = output;
    return true;
  }

  close(): void {
    if (typeof this.#output === "number") closeSync(this.#output);
    this.#output = "ERROR";
  }
}
