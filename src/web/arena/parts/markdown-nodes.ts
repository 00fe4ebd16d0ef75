import MarkdownIt, { type Token } from "markdown-it";
import { type ComponentChild, Fragment, h } from "preact";

/** HTML stays text. */
const parser = new MarkdownIt({ html: false });

function element({ tag, hidden, attrs }: Token, children: ComponentChild[]): ComponentChild {
  const { href, start, style } = Object.fromEntries(attrs ?? []) as Record<string, string | undefined>;
  if (hidden) return h(Fragment, null, ...children);
  if (tag === "table") return h("div", { class: "scroll" }, h("table", null, ...children));
  // The page has a title of its own.
  if (tag !== "a") return h(tag === "h1" ? "h2" : tag, { start, style }, ...children);
  // A relative link leads to a file that the arena does not serve.
  return /^(https?:\/\/|mailto:)/i.test(href ?? "")
    ? h("a", { href, rel: "noreferrer" }, ...children)
    : h(Fragment, null, ...children);
}

function leaf({ type, content, children }: Token): ComponentChild[] {
  if (children) return nodesOf(children);
  if (type === "code_inline") return [h("code", null, content)];
  if (type === "fence" || type === "code_block") return [h("pre", null, content.trimEnd())];
  if (type === "hardbreak" || type === "hr") return [h(type === "hr" ? "hr" : "br", null)];
  return [type === "softbreak" ? "\n" : content];
}

function nodesOf(tokens: readonly Token[]): ComponentChild[] {
  const open: { token: Token; siblings: ComponentChild[] }[] = [];
  let nodes: ComponentChild[] = [];
  for (const token of tokens) {
    const closed = token.nesting === -1 ? open.pop() : undefined;
    if (closed) {
      closed.siblings.push(element(closed.token, nodes));
      nodes = closed.siblings;
    } else if (token.nesting === 1) {
      open.push({ token, siblings: nodes });
      nodes = [];
    } else nodes.push(...leaf(token));
  }
  return nodes;
}

/** Elements are made from the parser's tokens, so no text is ever read as HTML. A picture shows as its description. */
export const markdownNodes = (text: string): ComponentChild[] => nodesOf(parser.parse(text, {}));
