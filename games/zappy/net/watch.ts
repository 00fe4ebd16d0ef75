import { once } from "node:events";
import { connect, type Socket } from "node:net";
import type { WatchContext } from "sky-arena/game";
import {
  excerpt,
  InputError,
  LineConnection,
  MachineError,
  messageOf,
  readFlags,
  readWholeNumber,
} from "sky-arena/host";
import { OPTIONS, type Options } from "../options.ts";
import { MAX_BROADCAST_LINE } from "../rules/parse.ts";
import { Mirror } from "./mirror.ts";

const USAGE: string = `USAGE: sky watch zappy -p port [-h host]

Follows any Zappy server as a GUI client, until a team wins or the server closes the connection. The host is localhost by default.

Example:
  sky watch zappy -p 4242 -h localhost`;

const FRAME_MS: number = 50;
const GREETING_MS: number = 10_000;
/** Far above what a busy server sends, so that the picture never lags. */
const LINES_PER_SECOND: number = 1_000_000;

async function dial(host: string, port: number, signal: AbortSignal): Promise<Socket> {
  const socket = connect({ host, port, autoSelectFamily: true });
  try {
    await once(socket, "connect", { signal });
    return socket;
  } catch (error) {
    socket.destroy();
    signal.throwIfAborted();
    const cause = messageOf(error instanceof AggregateError ? error.errors[0] : error);
    throw new MachineError(`Cannot reach a Zappy server at ${excerpt(host)}:${port}: ${excerpt(cause, 200)}`);
  }
}

/** Resolves when there is nothing more to see. */
async function follow(socket: Socket, context: WatchContext): Promise<Mirror> {
  const mirror = new Mirror();
  const defaults: Options = OPTIONS.parse({});
  const began = performance.now();
  let shownAt = began;
  let greeted = false;
  let settle: (error?: unknown) => void = () => {};
  const ended = new Promise<void>((resolve, reject) => {
    settle = (error) => (error ? reject(error) : resolve());
  });
  const notZappy = (why: string): void => settle(new MachineError(`That is not a Zappy server: ${why}.`));

  function show(): void {
    const now = performance.now();
    mirror.pass((now - shownAt) / 1000);
    shownAt = now;
    if (!mirror.hasMap) return;
    const view = mirror.spectacle();
    const names = [...mirror.teams];
    const options = { ...defaults, width: view.width, height: view.height, teams: names, hosted: true };
    context.show({ view, options, turn: Math.floor(mirror.time), names, scores: [...mirror.scores] });
  }
  function read(line: string): void {
    if (greeted) for (const request of mirror.read(line)) connection.send(`${request}\n`);
    else if (line.trim() === "WELCOME") connection.send("GRAPHIC\n");
    else notZappy(`it began with "${excerpt(line, 40)}", not WELCOME`);
    greeted = true;
    if (mirror.winner !== null) settle();
  }
  function guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      settle(error);
    }
  }

  const connection = new LineConnection(socket, {
    maxLineBytes: MAX_BROADCAST_LINE + 100,
    linesPerSecond: LINES_PER_SECOND,
    onLine: (line) => guarded(() => read(line)),
    onClose: () => (mirror.hasMap ? settle() : notZappy("it closed the connection without sending a map")),
  });
  let asked = false;
  const frames = setInterval(() => {
    guarded(show);
    const waited = performance.now() - began;
    if (!mirror.hasMap && waited > GREETING_MS) notZappy(`no map came within ${GREETING_MS / 1000} s`);
    if (asked || !greeted || waited < 10 * FRAME_MS) return;
    // Some servers tell a GUI nothing until it asks.
    asked = true;
    if (!mirror.hasMap || mirror.teams.length === 0) connection.send("msz\nsgt\nmct\ntna\n");
  }, FRAME_MS);
  context.signal.addEventListener("abort", () => settle());
  try {
    await ended;
    show();
    return mirror;
  } finally {
    clearInterval(frames);
    socket.destroy();
  }
}

export async function watch(context: WatchContext): Promise<number> {
  const { flags, words } = readFlags(context.args, { "-p": "value", "-h": "value", "--help": "switch" });
  if (flags["--help"]) {
    context.print(USAGE);
    return 0;
  }
  if (words[0] !== undefined)
    throw new InputError(`"${excerpt(words[0], 40)}" is not a flag or the value of one.\n\n${USAGE}`);
  if (flags["-p"] === undefined) throw new InputError(`-p (the port) is missing.\n\n${USAGE}`);
  const port = readWholeNumber("-p", flags["-p"], 1, 65535);
  const { winner } = await follow(await dial(flags["-h"] ?? "localhost", port, context.signal), context);
  context.signal.throwIfAborted();
  if (winner === null) context.warn("The server has closed the connection.");
  return 0;
}
