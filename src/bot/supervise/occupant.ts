import type { Guest } from "../../game/hosting.ts";
import type { Conversation, Reports } from "../../game/protocol.ts";
import type { BotSpec } from "../spec.ts";
import type { Meter } from "./clock.ts";
import type { Verdict } from "./status.ts";

/** Where a bot's log goes. */
export interface Journal {
  /** The turn that new lines belong to. */
  turn: number;
  /** One or more whole lines. A buffer is valid during the call only. */
  add(channel: string, text: string | Buffer): void;
}

export interface OccupantReports extends Reports {
  /** It can answer no more. That counts at its next call, if there is one: a bot may exit after its last move. */
  died(verdict: Verdict): void;
  disqualify(verdict: Verdict): void;
  /** It may be held up until Sky next reads or writes. */
  waitsForSky(): void;
  /** Sky has spent this long on its output. */
  keptSkyBusy(milliseconds: number): void;
  /** The game's own protocol code threw, or the machine failed. */
  broke(error: unknown): void;
}

/** What is behind a seat: a sandboxed process, a team of network clients, or a guest. */
export interface Occupant {
  /** Returns nothing if the bot could not be started, and has then reported why. */
  start(reports: OccupantReports): Promise<Conversation | undefined>;
  /** Known once it has started. */
  readonly meter?: Meter;
  readonly layers?: readonly string[];
  readonly peakMemory?: number;
  /** For one that is never asked: the processor seconds that it has used since it joined. */
  readonly cpuTime?: number | undefined;
  /** For one on a network protocol that has not joined: where it should have called. */
  readonly joinAdvice?: string | undefined;
  /** Output that no line end has followed yet. */
  readonly partialLine?: string;
  /** Seconds for each move, in place of the match's. */
  readonly moveTimeout?: number;
  /** Its own time limits, in place of the match's. */
  readonly timeouts?: BotSpec["timeouts"];
  /** It has played a match before. If it does not get ready, `startAfresh` and `start` replace it. */
  readonly isReused?: boolean;
  /** It could play another match. */
  readonly mayStay?: boolean;
  /** It is never asked to move, and so never reads its logs. */
  readonly unasked?: boolean;
  /** Its calls and answers go by a network, which stands still whenever Sky does. */
  readonly relayed?: boolean;
  /** Takes in what it has printed so far, which may not have been read when its answer was. */
  readLog?(): void;
  suspend?(): void;
  resume?(): void;
  startAfresh?(wasSilent: boolean): void;
  /** Lets it finish, and keeps it for another match once it is at rest. It has then `ended`, for this one. */
  stay?(awaitsOutput: () => boolean): void;
  closeInput?(): void;
  terminate?(): void;
  kill?(): void;
  /** Settles when none of its processes is left. */
  ended?(): Promise<unknown>;
}

export function guestOccupant(guest: Guest, seat: number): Occupant {
  return { start: async (reports) => guest.open(reports, seat), moveTimeout: guest.moveTimeout, relayed: true };
}
