import type { ComponentChildren, VNode } from "preact";
import { useEffect } from "preact/hooks";
import { cssColor } from "../board/palette.ts";
import type { Tone } from "./states.tsx";

interface PageHeaderProps {
  /** It names the browser's tab too. */
  title: string;
  badge?: ComponentChildren;
  subtitle?: ComponentChildren;
  /** Buttons and links, at the right. */
  children?: ComponentChildren;
}

export function PageHeader({ title, badge, subtitle, children }: PageHeaderProps): VNode {
  useEffect(() => {
    document.title = `${title} · Sky`;
  }, [title]);
  return (
    <div class="page-header">
      <div>
        <div class="page-title">
          <h1>{title}</h1>
          {badge}
        </div>
        {subtitle && <p class="muted">{subtitle}</p>}
      </div>
      <div class="row">{children}</div>
    </div>
  );
}

interface CardProps {
  title?: string;
  actions?: ComponentChildren;
  class?: string;
  children: ComponentChildren;
}

export function Card(props: CardProps): VNode {
  return (
    <section class={`card ${props.class ?? ""}`} aria-label={props.title}>
      {props.title && (
        <header>
          <h2>{props.title}</h2>
          {props.actions}
        </header>
      )}
      {props.children}
    </section>
  );
}

export function Badge({ tone = "neutral", children }: { tone?: Tone | "live"; children: ComponentChildren }): VNode {
  return <span class={`badge ${tone}`}>{children}</span>;
}

/** A seat's colour. The name beside it, never the colour alone, says whose it is. */
export function SeatDot({ seat }: { seat: number }): VNode {
  return <span class="seat-dot" style={{ background: cssColor(seat) }} />;
}

export function Pager(props: { offset: number; size: number; total: number; go(offset: number): void }): VNode | null {
  const { offset, size, total, go } = props;
  if (total <= size && offset === 0) return null;
  return (
    <div class="pager">
      <span class="muted">
        {offset + 1}–{Math.min(total, offset + size)} of {total.toLocaleString("en")}
      </span>
      <button type="button" disabled={offset === 0} onClick={() => go(Math.max(0, offset - size))}>
        Previous
      </button>
      <button type="button" disabled={offset + size >= total} onClick={() => go(offset + size)}>
        Next
      </button>
    </div>
  );
}
