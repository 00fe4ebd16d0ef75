import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";

/** The size of the element that is given the ref. */
export function useSize<Box extends Element>(): [RefObject<Box | null>, { width: number; height: number }] {
  const ref = useRef<Box>(null);
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      if (entry) setSize({ width: entry.contentRect.width, height: entry.contentRect.height });
    });
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  return [ref, size];
}

/** Whether the focused element has a use of its own for this key. */
function isTaken({ target, key }: KeyboardEvent): boolean {
  if (!(target instanceof Element)) return false;
  if (target.closest("input:not([type=range], [type=checkbox]), textarea")) return true;
  // A list keeps the focus after a choice, and must not swallow the steps that follow.
  if (target.closest("select")) return !["ArrowLeft", "ArrowRight", "[", "]"].includes(key);
  return (key === " " || key === "Enter") && target.closest("button, a, summary, [type=checkbox]") !== null;
}

/** Keys for the whole page. `actionFor` gives what a key does, or nothing to leave it to the browser. */
export function useKeys(actionFor: (event: KeyboardEvent) => (() => void) | undefined): void {
  const latest = useRef(actionFor);
  latest.current = actionFor;
  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented || isTaken(event)) return;
      const action = latest.current(event);
      if (!action) return;
      event.preventDefault();
      action();
    }
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);
}
