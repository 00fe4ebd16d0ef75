export type BotStatus = "active" | "busy" | "suspended" | "unresponsive" | "disqualified" | "finished";

export type DisqualificationReason =
  | "build-failed"
  | "init-timeout"
  | "crashed"
  | "memory-limit"
  | "output-limit"
  | "forbidden-syscall"
  | "protocol-error"
  | "too-many-faults";

export interface Verdict {
  reason: DisqualificationReason;
  /** For the bot's own team and the organiser: it may quote the bot's output. */
  detail: string;
}

export type FaultKind = "invalid-move" | "no-move";

export type StatusEvent = "call" | "answer" | "timeout" | "suspend" | "resume" | "kill" | "game_over";

const ENDINGS = { kill: "disqualified", game_over: "finished" } as const;

/** The whole state machine. An event that a row leaves out is a bug in Sky. */
const TRANSITIONS: Record<BotStatus, Partial<Record<StatusEvent, BotStatus>>> = {
  active: { call: "busy", suspend: "suspended", resume: "active", ...ENDINGS },
  busy: { answer: "active", timeout: "unresponsive", ...ENDINGS },
  suspended: { resume: "active", suspend: "suspended", ...ENDINGS },
  unresponsive: {
    call: "unresponsive",
    answer: "active",
    timeout: "unresponsive",
    suspend: "unresponsive",
    resume: "unresponsive",
    ...ENDINGS,
  },
  disqualified: { kill: "disqualified", game_over: "disqualified" },
  finished: { kill: "finished", game_over: "finished" },
};

export function nextStatus(status: BotStatus, event: StatusEvent): BotStatus {
  const next = TRANSITIONS[status][event];
  if (next === undefined) throw new Error(`A bot that is ${status} cannot take "${event}"`);
  return next;
}

export function isOut(status: BotStatus): boolean {
  return status === "disqualified" || status === "finished";
}
