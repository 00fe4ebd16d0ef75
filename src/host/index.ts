// `sky-arena/host`: what a game's network protocols share.
export { InputError, MachineError } from "../base/errors.ts";
export { startTicker, type Ticker } from "./ticker.ts";
