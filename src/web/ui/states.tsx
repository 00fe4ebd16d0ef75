import type { ComponentChildren, VNode } from "preact";
import type { Loaded } from "../app/request.ts";
import { Icon, type IconName } from "./icon.tsx";

export function Loading({ children = "Loading…" }: { children?: ComponentChildren }): VNode {
  return (
    <div class="state loading" role="status">
      <span class="spinner" />
      <p>{children}</p>
    </div>
  );
}

/** Says that there is nothing here, and what to do about it. */
export function Empty(props: { title: string; icon?: IconName; children?: ComponentChildren }): VNode {
  return (
    <div class="state">
      <Icon name={props.icon ?? "board"} />
      <h2>{props.title}</h2>
      <div>{props.children}</div>
    </div>
  );
}

export function Failure({ error, retry }: { error: Error; retry?(): void }): VNode {
  return (
    <div class="state failure" role="alert">
      <Icon name="warning" />
      <h2>This cannot be shown</h2>
      <p>{error.message}</p>
      {retry && (
        <button type="button" onClick={() => retry()}>
          Try again
        </button>
      )}
    </div>
  );
}

export type Tone = "neutral" | "good" | "warn" | "bad" | "accent";

export function Notice({ tone = "warn", children }: { tone?: Tone; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      {children}
    </div>
  );
}

/** Shows a value once it is there, and until then that it loads or why it failed. */
export function Await<Value>(props: {
  loaded: Loaded<Value>;
  children(value: Value): ComponentChildren;
}): ComponentChildren {
  const { value, error, reload } = props.loaded;
  if (value === undefined) return error ? <Failure error={error} retry={reload} /> : <Loading />;
  return (
    <>
      {error && <Notice>{error.message}</Notice>}
      {props.children(value)}
    </>
  );
}
