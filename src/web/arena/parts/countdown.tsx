import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { formatMoment } from "../../ui/format.ts";
import { useArena } from "../context.tsx";

function formatLeft(milliseconds: number): string {
  const days = Math.floor(milliseconds / 86_400_000);
  const clock = new Date(milliseconds).toISOString().slice(11, 19);
  return days > 0 ? `${days} d ${clock}` : clock;
}

/** To the opening, and then to the deadline, by the arena's clock. */
export function Countdown(): VNode | null {
  const { opens, deadline, skew } = useArena();
  const [, tick] = useState(0);
  useEffect(() => {
    if (!opens && !deadline) return;
    const timer = setInterval(() => tick(Date.now()), 1000);
    return () => clearInterval(timer);
  }, [opens, deadline]);
  const leftUntil = (moment: string | null): number => (moment ? Date.parse(moment) - Date.now() - skew : 0);
  const [words, moment] = leftUntil(opens) > 0 ? ["Opens in", opens] : ["Deadline in", deadline];
  if (!moment) return null;
  const left = leftUntil(moment);
  return (
    <span class="countdown" role="timer" title={formatMoment(moment)}>
      {left > 0 ? (
        <>
          {words} <strong>{formatLeft(left)}</strong>
        </>
      ) : (
        "The deadline has passed"
      )}
    </span>
  );
}
