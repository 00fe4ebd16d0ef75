import { isatty } from "node:tty";
import { exit } from "../base/exit.ts";

/** The reason with which `interruption()` aborts. The command exits with 130, or 143 after SIGTERM. */
export class Interrupted extends Error {
  override readonly name: string = "Interrupted";
  readonly exitCode: number;

  constructor(signal: "SIGINT" | "SIGTERM") {
    super("Interrupted.");
    this.exitCode = signal === "SIGINT" ? 130 : 143;
  }
}

let controller: AbortController | undefined;

/** Aborted by Ctrl-C or SIGTERM, so that a command can put its files in order. A second signal ends Sky at once. */
export function interruption(): AbortSignal {
  if (controller) return controller.signal;
  const created = new AbortController();
  controller = created;
  for (const name of ["SIGINT", "SIGTERM"] as const) {
    process.on(name, () => {
      const reason = new Interrupted(name);
      if (created.signal.aborted) exit(reason.exitCode);
      created.abort(reason);
    });
  }
  return created.signal;
}

/**
 * Node resets the SIGHUP handling that `nohup` sets up. But `nohup` also redirects every standard stream away from the
 * terminal, so a command with no terminal ignores SIGHUP itself.
 */
export function outliveHangUp(): void {
  if (![0, 1, 2].some((stream) => isatty(stream))) process.on("SIGHUP", () => {});
}
