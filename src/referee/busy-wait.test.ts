import { expect, onTestFinished, test, vi } from "vitest";
import { BusyWait } from "./busy-wait.ts";

/** For each of 200 waits, `p` if it polled and `-` if it left the answer to the event loop. */
function waits(isAnswered: boolean) {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => ++now / 100);
  onTestFinished(() => clock.mockRestore());
  const busyWait = new BusyWait();
  return Array.from({ length: 200 }, () => {
    const poll = vi.fn(() => isAnswered);
    busyWait.wait(poll);
    return poll.mock.calls.length > 0 ? "p" : "-";
  }).join("");
}

test("a referee that always answers at once still lets the event loop run", () => {
  expect(waits(true)).toMatch(/^(p{63}-){3}p+$/);
});

test("a slow referee is seldom polled", () => {
  expect(waits(false)).toMatch(/^(p-{16})+p-*$/);
});
