import type { RunEntry } from "./run-api.ts";

export const isOver = ({ status }: RunEntry): boolean => !["waiting", "building", "playing"].includes(status);

/** How it went for the draft, in a few words. */
export function outcomeOf({ status, result, seat }: RunEntry): string {
  if (!result) return status === "compile-error" ? "does not build" : "could not be played";
  const own = result.seats[seat];
  if (own?.disqualified) return "was disqualified";
  const verb = own?.rank !== 1 ? 0 : result.seats.filter(({ rank }) => rank === 1).length > 1 ? 1 : 2;
  return (result.complete ? ["lost", "drew", "won"] : ["was behind", "was even", "was ahead"])[verb] as string;
}
