// `sky-arena/host`: what a game's network protocols share.
export { InputError, MachineError, messageOf } from "../base/errors.ts";
export { LineSplitter } from "../base/lines.ts";
export { didYouMean, excerpt, foldSpelling, plural, printable } from "../base/text.ts";
export { acknowledgePromptly } from "./acknowledge.ts";
export type { CloseReason, ConnectionLimits, ConnectionOptions, LineConnectionOptions } from "./connection.ts";
export { Connection, LineConnection } from "./connection.ts";
export { readFlags, readNumber, readPort, readWholeNumber } from "./flags.ts";
export { type Listener, type ListenOptions, listen } from "./listen.ts";
export { RateBudget } from "./rate-budget.ts";
export { startTicker, type Ticker } from "./ticker.ts";
