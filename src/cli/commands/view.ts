import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import type { Command } from "commander";
import { InputError } from "../../base/errors.ts";
import { printable } from "../../base/text.ts";
import { wholeNumber } from "../arguments.ts";
import { interruption } from "../interruption.ts";

interface Flags {
  port?: number;
  host?: string;
  game?: string;
  open: boolean;
}

/** Only for a person at a desktop. The address is printed anyway, so a failure is ignored. */
function openBrowser(url: string): void {
  if (!process.stdout.isTTY || !(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)) return;
  spawn("xdg-open", [url], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
}

async function view(given: string | undefined, flags: Flags): Promise<void> {
  if (given !== undefined && !existsSync(given)) throw new InputError(`${given} does not exist.`);
  const folder = given ?? "logs";
  const { serveView } = await import("../../viewer/serve-view.ts");
  const { isLoopback } = await import("../../viewer/http/local-server.ts");
  const signal = interruption();
  const { url } = await serveView({ folder, port: flags.port, address: flags.host, game: flags.game, signal });
  console.error(printable(`Showing ${folder}. Press Ctrl-C to stop.`));
  if (!isLoopback(flags.host)) console.error("Anyone who can reach this machine can read every log and seed in it.");
  console.log(url);
  if (flags.open) openBrowser(url);
  if (!signal.aborted) await once(signal, "abort");
  throw signal.reason;
}

export function define(command: Command): void {
  command
    .description("Open matches and tournaments in the browser")
    .argument("[folder]", "a folder of runs, a match or a tournament (default: logs)")
    .option("--port <number>", "the port to listen on (default: 7590, or a free one)", wholeNumber(0, 65535))
    .option("--host <address>", "the address to listen on (default: 127.0.0.1)")
    .option("--game <path>", "your own game, if it is not in ./games; it is needed to show what each bot saw")
    .option("--no-open", "print the address without opening a browser")
    .addHelpText("after", "\nExample:\n  sky view\n  sky view logs --port 8080 --no-open")
    .action(view);
}
