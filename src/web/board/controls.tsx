import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Control } from "../../game/scene.ts";
import { useKeys } from "../ui/hooks.ts";

const KEY_NAMES: Record<string, string> = {
  ArrowUp: "↑",
  ArrowDown: "↓",
  ArrowLeft: "←",
  ArrowRight: "→",
  " ": "Space",
};

export interface Choosing {
  controls: readonly Control[];
  isChosen(control: Control): boolean;
  choose(control: Control): void;
  /** Sends what was chosen. Set only if the controls have groups. */
  send: (() => void) | undefined;
}

/**
 * A control without a group is a whole move. Those with one add up to a list, which is sent once every group has its
 * item.
 */
export function useChoosing(controls: readonly Control[], onMove: ((move: unknown) => void) | undefined): Choosing {
  const [chosen, setChosen] = useState<ReadonlyMap<string, string>>(new Map());
  const groups = new Set(controls.flatMap(({ group }) => group ?? []));
  const among = (choices: ReadonlyMap<string, string>, { group, label }: Control): boolean =>
    group !== undefined && choices.get(group) === label;
  function finish(choices: ReadonlyMap<string, string>): void {
    setChosen(new Map());
    onMove?.(controls.filter((control) => among(choices, control)).map(({ move }) => move));
  }
  function choose(control: Control): void {
    if (control.group === undefined) {
      onMove?.(control.move);
      return;
    }
    const choices = new Map(chosen);
    if (among(chosen, control)) choices.delete(control.group);
    else choices.set(control.group, control.label);
    if ([...groups].every((group) => choices.has(group))) finish(choices);
    else setChosen(choices);
  }
  const send = groups.size > 0 ? () => finish(chosen) : undefined;
  useKeys(({ key }) => {
    if (!onMove) return undefined;
    // Groups may share keys: one goes to the first group that still lacks its item.
    const bound = controls.filter((control) => control.key?.toLowerCase() === key.toLowerCase());
    const control = bound.find(({ group }) => group === undefined || !chosen.has(group)) ?? bound.at(-1);
    if (control) return () => choose(control);
    return key === "Enter" ? send : undefined;
  });
  return { controls, isChosen: (control) => among(chosen, control), choose, send };
}

export function ControlButtons({ choosing, disabled }: { choosing: Choosing; disabled: boolean }): VNode {
  const { controls, isChosen, choose, send } = choosing;
  return (
    <fieldset class="controls" disabled={disabled} aria-label="Your move">
      {[...new Set(controls.map(({ group }) => group))].map((group) => (
        <div key={group} class="row">
          {group !== undefined && <strong>{group}</strong>}
          {controls
            .filter((control) => control.group === group)
            .map((control) => (
              <button
                key={control.label}
                type="button"
                aria-pressed={group === undefined ? undefined : isChosen(control)}
                onClick={() => choose(control)}
              >
                {control.label}
                {control.key && control.key !== control.label && (
                  <span aria-hidden="true">
                    <kbd>{KEY_NAMES[control.key] ?? control.key}</kbd>
                  </span>
                )}
              </button>
            ))}
        </div>
      ))}
      {send && (
        <button type="button" class="primary" title="Enter" onClick={send}>
          Send move
        </button>
      )}
    </fieldset>
  );
}
