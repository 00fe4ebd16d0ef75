import { setFlagsFromString } from "node:v8";

/**
 * For a process of Sky's own that works through match after match. V8 takes a steady stream of short-lived objects
 * as a reason to grow its heap by tens of megabytes, in every worker, though next to nothing in it is alive.
 */
export function keepHeapSmall(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--heap-growing-percent=25");
}
