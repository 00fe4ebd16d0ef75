/**
 * The only addition to the plain wire format. An interactor that finds this variable set first reads a u32, serves
 * that many calls, and then writes `READY_BYTE`.
 */
export const READY_VARIABLE: string = "SKY_SAY_READY";

/** ASCII's "acknowledge", which no stray debug output starts with. */
export const READY_BYTE: number = 6;

/** What an interactor says when Sky has started it, but talks on another transport. */
export const NO_INPUT: string = "Standard input is empty. A typed bot needs transport: stdio.";
