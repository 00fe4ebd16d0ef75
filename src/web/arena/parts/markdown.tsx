import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { markdownNodes } from "./markdown-nodes.ts";

export function Markdown({ text }: { text: string }): VNode {
  return <div class="prose">{useMemo(() => markdownNodes(text), [text])}</div>;
}

/** A game's README, without its title. */
export function Rules({ text }: { text: string }): VNode {
  return <Markdown text={text.replace(/^\s*# .*/, "").trim() || "This game has no README."} />;
}
