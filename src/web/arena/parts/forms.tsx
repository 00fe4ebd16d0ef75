import type { ComponentChildren, VNode } from "preact";
import { useId, useRef, useState } from "preact/hooks";
import { Notice } from "../../ui/states.tsx";

export interface Action {
  busy: boolean;
  /** Why the last one failed. */
  failure: VNode | undefined;
  /** If a question is given, it runs only once the user confirms. */
  run(work: () => Promise<unknown>, question?: string): void;
}

/** Runs what a button or a form does, and then `after`. */
export function useAction(after?: () => unknown): Action {
  const [state, setState] = useState<{ busy: boolean; error?: Error }>({ busy: false });
  function run(work: () => Promise<unknown>, question?: string): void {
    if (question && !confirm(question)) return;
    setState({ busy: true });
    work()
      .then(() => after?.())
      .then(
        () => setState({ busy: false }),
        (error: Error) => setState({ busy: false, error }),
      );
  }
  return { busy: state.busy, failure: state.error && <Notice tone="bad">{state.error.message}</Notice>, run };
}

interface FormProps {
  action: Action;
  class?: string;
  /** Gets the fields by name. */
  send(fields: Record<string, string>, form: HTMLFormElement): Promise<unknown>;
  children: ComponentChildren;
}

export function Form({ action, send, children, class: classes = "stack" }: FormProps): VNode {
  return (
    <form
      class={classes}
      onSubmit={(event) => {
        event.preventDefault();
        const form = event.currentTarget;
        if (!action.busy)
          action.run(() => send(Object.fromEntries(new FormData(form)) as Record<string, string>, form));
      }}
    >
      {children}
    </form>
  );
}

/** A label over the control that `children` makes with the given id. */
export function Field(props: { label: string; hint?: string; children(id: string): ComponentChildren }): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{props.label}</label>
      {props.children(id)}
      {props.hint && <small class="muted">{props.hint}</small>}
    </div>
  );
}

interface ChoiceProps {
  label: string;
  name?: string;
  /** Values with their labels. */
  choices: readonly (readonly [value: string, words: string])[];
  value?: string;
  onChange?(value: string): void;
}

export function Choice({ label, name, choices, value, onChange }: ChoiceProps): VNode {
  return (
    <Field label={label}>
      {(id) => (
        <select id={id} name={name} value={value} onChange={({ currentTarget }) => onChange?.(currentTarget.value)}>
          {choices.map(([choice, words]) => (
            <option key={choice} value={choice}>
              {words}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export const asChoices = (values: readonly string[]): [string, string][] => values.map((value) => [value, value]);

export function FileButton(props: { label: string; folder?: boolean; onPick(files: File[]): void }): VNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" onClick={() => input.current?.click()}>
        {props.label}
      </button>
      <input
        ref={input}
        type="file"
        hidden
        {...(props.folder && { webkitdirectory: true })}
        onChange={({ currentTarget }) => {
          props.onPick([...(currentTarget.files ?? [])]);
          currentTarget.value = "";
        }}
      />
    </>
  );
}

export function Check(props: {
  label: string;
  name?: string;
  checked?: boolean;
  onChange?(checked: boolean): void;
}): VNode {
  return (
    <label class="check">
      <input
        type="checkbox"
        name={props.name}
        defaultChecked={props.checked}
        onChange={({ currentTarget }) => props.onChange?.(currentTarget.checked)}
      />
      {props.label}
    </label>
  );
}

/** Asks for a new name, and gives it to `rename`. */
export function RenameButton(props: { name: string; action: Action; rename(name: string): Promise<unknown> }): VNode {
  function ask(): void {
    const name = prompt(`A new name for ${props.name}:`, props.name);
    if (name !== null && name !== props.name) props.action.run(() => props.rename(name));
  }
  return (
    <button type="button" onClick={ask}>
      Rename
    </button>
  );
}

export function PasswordField({ label, name, isNew }: { label: string; name: string; isNew: boolean }): VNode {
  return (
    <Field label={label} hint={isNew ? "At least 8 characters." : undefined}>
      {(id) => (
        <input
          id={id}
          name={name}
          type="password"
          required
          autocomplete={isNew ? "new-password" : "current-password"}
        />
      )}
    </Field>
  );
}
