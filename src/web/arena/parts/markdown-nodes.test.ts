import { expect, test } from "vitest";
import { markdownNodes } from "./markdown-nodes.ts";

/** `tag(children)`, with a link's address. */
function outline(node): string {
  if (Array.isArray(node)) return node.map(outline).join("");
  if (typeof node !== "object") return node ?? "";
  const inside = outline(node.props.children);
  return typeof node.type === "string"
    ? `${node.type}${node.props.href ? `[${node.props.href}]` : ""}(${inside})`
    : inside;
}

test.each([
  ["- a\n  1. b\n  2. **c**\n- d", "ul(li(aol(li(b)li(strong(c))))li(d))"],
  ["<script>alert(1)</script> `<b>`", "p(<script>alert(1)</script> code(<b>))"],
  [
    "[a](https://example.org) [b](SPEC.md) [c](javascript:x) ![d](e.png)",
    "p(a[https://example.org](a) b [c](javascript:x) d)",
  ],
  ["| a |\n|---|\n| `b\\|c` |", "div(table(thead(tr(th(a)))tbody(tr(td(code(b|c))))))"],
  ["```\n  x\n```", "pre(  x)"],
])("%j", (text, expected) => {
  expect(outline(markdownNodes(text))).toBe(expected);
});
