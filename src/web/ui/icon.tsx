import type { VNode } from "preact";

/** Strokes on a grid of 24. */
const ICONS = {
  play: "M8 5l11 7-11 7z",
  pause: "M7.5 5h2v14h-2zM14.5 5h2v14h-2z",
  back: "M15 6l-6 6 6 6",
  forward: "M9 6l6 6-6 6",
  first: "M17 6l-6 6 6 6M7 6v12",
  last: "M7 6l6 6-6 6M17 6v12",
  expand: "M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5",
  link: "M9 15l6-6M11 6l1-1a5 5 0 0 1 7 7l-1 1M13 18l-1 1a5 5 0 0 1-7-7l1-1",
  check: "M5 13l4 4L19 7",
  download: "M12 4v11M7 11l5 5 5-5M5 20h14",
  warning: "M12 4l9 16H3zM12 10v4M12 17v.01",
  trophy: "M7 4h10v5a5 5 0 0 1-10 0zM12 14v6M8 20h8M7 6H4a4 4 0 0 0 3.5 5M17 6h3a4 4 0 0 1-3.5 5",
  sliders: "M4 8h16M4 16h16M9 5v6M15 13v6",
  board: "M4 4h16v16H4zM4 12h16M12 4v16",
  light:
    "M12 8a4 4 0 1 0 0 8 4 4 0 0 0 0-8M12 2v2M12 20v2M2 12h2M20 12h2M5 5l1.5 1.5M19 5l-1.5 1.5M5 19l1.5-1.5M19 19l-1.5-1.5",
  dark: "M20 14.5A8 8 0 0 1 9.5 4 8.3 8.3 0 1 0 20 14.5z",
} as const;

export type IconName = keyof typeof ICONS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 24 24" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}

interface IconButtonProps {
  icon: IconName;
  label: string;
  /** The key that does the same. */
  shortcut?: string;
  primary?: boolean;
  onClick(): void;
}

export function IconButton({ icon, label, shortcut, primary, onClick }: IconButtonProps): VNode {
  return (
    <button
      type="button"
      class={`icon-button ${primary ? "primary" : "quiet"}`}
      aria-label={label}
      title={shortcut ? `${label} (${shortcut})` : label}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}
