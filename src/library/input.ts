import { once } from "node:events";
import { PassThrough } from "node:stream";
import { InputError } from "../base/errors.ts";
import { findGame, loadGame } from "../match/games/game-source.ts";
import { loadProtocol, protocolNames } from "../match/games/protocols.ts";
import { sourceOfReplay } from "../match/replay/replay-game.ts";
import { openReplay } from "../match/replay/replay-reader.ts";
import { retell } from "../match/replay/retell.ts";
import { botsOfMatch } from "./find-match.ts";
import { readLog, seatOf } from "./records.ts";

export interface InputOptions {
  /** The path of the game's module, if it is not in `./games`. */
  game?: string;
  /** Called with a notice about anything that could not be reconstructed exactly. */
  onNotice?(text: string): void;
}

/** The reason that the bot was given for each turn on which its move failed. */
async function faultsInLog(folder: string, bot: string): Promise<Map<number, string>> {
  const faults = new Map<number, string>();
  for await (const { turn, channel, text } of readLog(folder, bot)) {
    if (channel !== "move-errors") continue;
    faults.set(turn, faults.has(turn) ? `${faults.get(turn)}\n${text}` : text.replace(/^[\w-]+: /, ""));
  }
  return faults;
}

/** `sky replay --input`: the bytes that one bot of the match in `folder` was sent. It runs no bot. */
export async function* readInput(folder: string, bot: string, options: InputOptions = {}): AsyncGenerator<Buffer> {
  const replay = await openReplay(folder);
  const { header } = replay;
  const seat = seatOf(header.bots, bot, folder);
  if (header.real_time)
    throw new InputError("This match was played in real time, so its bots' input was not recorded.");
  if (header.start.statuses?.some((change) => change.seat === seat && change.reason === "build-failed")) {
    throw new InputError(`${bot} did not build, so it was not sent any input.`);
  }
  const source = options.game ? await findGame(options.game, process.cwd()) : await sourceOfReplay(header);
  const game = await loadGame(source);
  const specs = botsOfMatch(folder, header.bots) ?? [];
  const spec = specs[seat];
  if (!spec && protocolNames(game).length > 1) {
    options.onNotice?.(
      `This folder does not record which protocol ${bot} spoke, so its input is shown in the sky protocol.`,
    );
  }
  const protocol = await loadProtocol(game, spec?.protocol ?? "sky");
  if (protocol.pace !== "lockstep" || !protocol.retell) {
    throw new InputError(`${bot} spoke ${spec?.protocol}, whose input cannot be reconstructed from a replay.`);
  }
  const faults = await faultsInLog(folder, bot);
  const [output, stop] = [new PassThrough(), new AbortController()];
  const info = { seat, names: header.bots, options: header.options, params: spec?.params, search: spec?.search };
  const listener = {
    seat,
    retelling: protocol.retell((data) => void output.write(data), info),
    timeouts: specs.map((each) => each?.timeouts),
    initSeconds: protocol.initSeconds ?? 0,
    whyFault(turn: number): string {
      if (!faults.has(turn))
        options.onNotice?.(
          `Its log no longer says why its move on turn ${turn} failed, so that message differs from the original.`,
        );
      return faults.get(turn) ?? "unknown";
    },
    drained: () => (output.writableNeedDrain ? once(output, "drain", stop).then(() => {}) : undefined),
  };
  const telling = retell(replay, source, listener, stop.signal).finally(() => output.end());
  // It is awaited below, unless the reader has left by then.
  telling.catch(() => {});
  try {
    yield* output;
    await telling;
  } finally {
    stop.abort();
  }
}
