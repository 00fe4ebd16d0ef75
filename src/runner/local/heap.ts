import { setFlagsFromString } from "node:v8";

function setGrowth(youngFactor: number, oldPercent: number): void {
  setFlagsFromString(`--semi-space-growth-factor=${youngFactor}`);
  setFlagsFromString(`--heap-growing-percent=${oldPercent}`);
}

/**
 * For a process of Sky's own that works through match after match. V8 treats a steady stream of short-lived objects
 * as a reason to grow its heap by tens of megabytes, in every worker, though next to nothing in it is alive.
 */
export function keepHeapSmall(): void {
  setGrowth(1, 25);
  // Bytecode is cached at the exit, and V8 takes it back only under the same flags. These are its defaults.
  process.prependOnceListener("exit", () => setGrowth(2, 0));
}
